import fc from 'fast-check'
import { expect, test } from 'vitest'
import { withRemarks } from '../../src/loaders/jwt/claims.js'
import type { PrintOptions } from '../../src/printing/options.js'
import { outputNamed, outputNames, renderText, type OutputFormat } from '../../src/run/outputs.js'
import { fromJS, toJS } from '../../src/tree/convert.js'
import { dictOfValues, filledScalar, hostileText, runs, treeOf } from '../tree/arbitraries.js'

const DATA = { a: [1, 2], 'b c': [{ d: 'x|y' }], e: {} }

test.each<[OutputFormat, PrintOptions, unknown, string]>([
  ['tree', {}, DATA, '.\n├── a: [1, 2]\n├── b c\n│   └── [0]\n│       └── d: x|y\n└── e: {}\n'],
  ['tree', { treeDepth: 1 }, DATA, '.\n├── a: [… 2 items]\n├── b c: [… 1 item]\n└── e: {}\n'],
  ['tree', { treeNoValues: true, treeExpandArrays: true }, { a: [1] }, '.\n└── a\n    └── [0]\n'],
  ['list', { arrayStyle: 'numbered' }, [{ a: 1 }, 2], '1.\n  a: 1\n2.\n  value: 2\n'],
  ['paths', {}, DATA, '.a[0] = 1\n.a[1] = 2\n."b c"[0].d = "x|y"\n.e = {}\n'],
  ['markdown', {}, [{ a: '<b>|\n*', n: 1 }], '| a | n |\n| --- | ---: |\n| &lt;b&gt;\\|<br>\\* | 1 |\n'],
  ['csv', { columns: ['b', 'a'] }, [{ a: [1, 2], c: 3 }, { b: null }], 'b,a\n,"[1,2]"\n,\n'],
  ['raw', {}, ['a', 1], 'a\n1\n'],
  ['ndjson', {}, [[1], { a: 2 }], '[1]\n{"a":2}\n'],
  ['json', { indent: 'tab' }, { a: [] }, '{\n\t"a": []\n}\n'],
])('%s with %j', (format, options, data, expected) =>
  expect(renderText([fromJS(data)], format, options)).toBe(expected),
)

/** Some formats hold only an object of scalars, and refuse characters that they cannot write. */
const flatObjects = fc.dictionary(fc.constantFrom('a', 'b'), hostileText, { minKeys: 1 }).map(fromJS)

/** A binary output is refused at a terminal. */
const textOutputs = outputNames().filter((name) => !outputNamed(name).format?.binary)

test.each(textOutputs)('no control character reaches a terminal through %s', (format) => {
  let printed = 0
  const results = fc.oneof(treeOf(filledScalar), dictOfValues(treeOf(filledScalar)), flatObjects)
  fc.assert(
    fc.property(results, hostileText, (value, title) => {
      let text
      try {
        text = renderText([value], format, { forTerminal: true, title, caption: title })
      } catch (error) {
        if (error.name === 'OutputError') return
        throw error
      }
      printed++
      expect(text).not.toMatch(/[\0-\x08\x0b-\x1f\x7f-\x9f]/)
    }),
    runs(200),
  )
  expect(printed).toBeGreaterThan(0)
})

function shapePaths(data: unknown): string[] {
  const rows = renderText([fromJS(data)], 'shape', { bordered: false }).split('\n')
  return rows.slice(2, -1).map((row) => row.split('  ', 1)[0])
}

const keyed = (keys: string[], value: unknown): object => Object.fromEntries(keys.map((key) => [key, value]))

test.each([
  ['dates', keyed(['2031-01-01', '2031-01-02', '2031-01-03'], { n: 1 }), ['.[]', '.[].n']],
  ['names of like things', keyed(['ann', 'bob', 'cy', 'di', 'ed'], { age: 1 }), ['.[]', '.[].age']],
  ['scattered names', [...'abcdefghijklmnopqrst'].map((name) => ({ [name]: '1.0' })), ['.[]', '.[][]']],
])('shape folds keys that are %s', (_, data, paths) => expect(shapePaths(data)).toEqual(paths))

test('shape keeps fields that only start like data', () => {
  const keys = ['line_1', 'line_2', 'line_3', 'town', 'zip']
  expect(shapePaths(keyed(keys, 'x'))).toEqual(keys.map((key) => `.${key}`))
})

test('shape gives types, counts and an example', () => {
  const text = renderText([fromJS([{ a: null }, { a: 7 }, { a: 8 }, {}])], 'shape', { bordered: false })
  expect(text).toMatch(/^\.\[\]\.a +number \| null +3\/4 +7$/m)
})

test("a token's times are shown as dates, and its signature as not verified", () => {
  const token = fromJS({ header: {}, payload: { iat: 0, exp: 60, nbf: 86400 }, signature: 'c2ln' })
  expect(toJS(withRemarks(token, 100_000, true))).toEqual({
    header: {},
    'payload.iat': '0 (1970-01-01 00:00:00 UTC)',
    'payload.exp': '60 (expired 1970-01-01 00:01:00 UTC)',
    'payload.nbf': '86400 (not yet valid, until 1970-01-02 00:00:00 UTC)',
    signature: '(not verified) c2ln',
  })
})
