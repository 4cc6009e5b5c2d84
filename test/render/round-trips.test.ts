import { parse as parseCsv } from 'csv-parse/sync'
import fc from 'fast-check'
import { parse as parseToml } from 'smol-toml'
import { expect, test } from 'vitest'
import { parse as parseYaml } from 'yaml'
import { renderText } from '../../src/run/outputs.js'
import { fromJS, toJS } from '../../src/tree/convert.js'
import { jsonText } from '../../src/tree/json/writer.js'
import { parsed, read } from '../input/read.js'
import { dictOfValues, filledScalar, hostileText, runs, tree, treeOf } from '../tree/arbitraries.js'

/** Data with no prototypes to differ in, and no negative zero or big integer. */
function plain(data: unknown): unknown {
  return JSON.parse(JSON.stringify(data, (_, value) => (typeof value === 'bigint' ? Number(value) : value)))
}

test('YAML reads back as the same data, in 1.2 and in 1.1', () => {
  fc.assert(
    fc.property(tree, fc.constantFrom(2, 4), fc.boolean(), (value, indent, literalBlockStrings) => {
      const text = renderText([value], 'yaml', { indent, literalBlockStrings })
      const expected = plain(toJS(value))
      expect(plain(toJS(read(text, { format: 'yaml' }).values[0]))).toEqual(expected)
      for (const version of ['1.1', '1.2'] as const) {
        expect(plain(parseYaml(text, { version, logLevel: 'error' }))).toEqual(expected)
      }
    }),
    runs(1000),
  )
})

test('TOML reads back as the same data', () => {
  fc.assert(
    fc.property(dictOfValues(treeOf(filledScalar)), (value) => {
      const text = renderText([value], 'toml', {})
      const expected = plain(toJS(value))
      expect(plain(toJS(read(text, { format: 'toml', strict: true }).values[0]))).toEqual(expected)
      expect(plain(parseToml(text, { integersAsBigInt: 'asNeeded' }))).toEqual(expected)
    }),
    runs(1000),
  )
})

test.each(['yaml', 'toml'] as const)('%s keeps order and digits', (format) => {
  const json = '{"2":9007199254740993,"1":[12.50,1.0,3e-9]}'
  expect(jsonText(read(renderText([parsed(json)], format, {}), { format }).values[0])).toBe(json)
})

test.each([
  ['{"a":[1,null]}', 'null, at .a[1]'],
  ['[1]', 'a list as its root'],
  ['{"a":17293822569102704641}', 'more than 64 bits, at .a'],
])('TOML refuses %s', (json, reason) => expect(() => renderText([parsed(json)], 'toml', {})).toThrow(reason))

test.each([
  ['csv', ','],
  ['tsv', '\t'],
] as const)('%s reads back as the same cells', (format, delimiter) => {
  const rows = fc.array(fc.tuple(hostileText, hostileText), { minLength: 1, maxLength: 4 })
  fc.assert(
    fc.property(hostileText, rows, (suffix, cells) => {
      const records = cells.map(([a, b]) => ({ a, [`b${suffix}`]: b }))
      const text = renderText([fromJS(records)], format, { formulaGuard: false })
      expect(parseCsv(text, { delimiter })).toEqual([['a', `b${suffix}`], ...cells])
      expect(toJS(read(text, { format, strict: true, strings: true }).values[0])).toEqual(records)
    }),
    runs(500),
  )
})

test('CSV guards formulas, in names too, and leaves numbers alone', () => {
  const text = renderText([fromJS([{ '=a': '@x', b: ' =1', c: -5, d: '-5' }])], 'csv', {})
  expect(text).toBe("'=a,b,c,d\n'@x,' =1,-5,-5\n")
})
