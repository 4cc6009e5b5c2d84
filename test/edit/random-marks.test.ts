/** Scalars are copied, moved and rebuilt, and a second reader must find each with the type and tag that it had. */
import fc from 'fast-check'
import { parse as parseToml, TomlDate } from 'smol-toml'
import { expect, test } from 'vitest'
import { isMap, isSeq, parseDocument } from 'yaml'
import { edit, evaluate, load, render, toJS } from '../../src/library/index.js'
import { runs } from '../tree/arbitraries.js'

/** Each § is the path of a scalar, and each ¶ that of a table. */
const STEPS = [
  ...['§ = §', '§ = §', '¶.new = §', '.list += [§]', '§ as $x | § = § | § = $x', '¶.pair = [§, §]', '¶.inner = {k: §}'],
  ...[
    '.list |= reverse',
    '.list |= .[1:] + .[:1]',
    '¶ |= with_entries(.)',
    '¶ |= (to_entries | reverse | from_entries)',
  ],
  ...[
    '¶ += ¶',
    '¶ = ¶',
    '. * {a: ¶}',
    '¶ |= {x: .y, y: .x}',
    '¶.renamed = § | del(¶.z)',
    '{list, b: .a, a: .b}',
    '.copy = .list',
  ],
]
const SCALAR_PATHS = ['.a.x', '.a.y', '.b.x', '.b.y', '.list[0]', '.list[1]', '.list[2]']

const program = fc
  .array(fc.tuple(fc.constantFrom(...STEPS), fc.noBias(fc.infiniteStream(fc.noBias(fc.nat())))), {
    minLength: 1,
    maxLength: 3,
  })
  .map((steps) =>
    steps
      .map(([step, numbers]) =>
        step.replace(/[§¶]/g, (hole) =>
          hole === '§' ? SCALAR_PATHS[numbers.next().value % 7] : ['.a', '.b'][numbers.next().value % 2],
        ),
      )
      .join(' | '),
  )

/** The same program on the scalars' numbers says where each of them must be found. */
function wanted(expression, before) {
  const numbered = { a: { x: 0, y: 1, z: 2 }, b: { x: 3, y: 4 }, list: [5, 6, 7] }
  const scalars = [before.a.x, before.a.y, before.a.z, before.b.x, before.b.y, ...before.list]
  const [result] = evaluate(expression, numbered)
  return JSON.parse(JSON.stringify(toJS(result)), (_, value) => (typeof value === 'number' ? scalars[value] : value))
}

function check(format, spellings, textOf, typesIn) {
  const scalars = fc.array(fc.constantFrom(...spellings), { minLength: 8, maxLength: 8 })
  const property = fc.property(scalars, fc.boolean(), program, (chosen, isInline, expression) => {
    const text = textOf(chosen, isInline)
    const expected = wanted(expression, typesIn(text))
    expect(typesIn(edit(text, expression, { format, force: true })), `${expression} on\n${text}`).toEqual(expected)
    const [part] = evaluate(`${expression} | {part: .}`, load(text, { format }))
    expect(typesIn(render(part, { format })), `printing ${expression} on\n${text}`).toEqual({ part: expected })
  })
  fc.assert(property, runs(400))
}

test('YAML, as a reader of 1.1 sees it', () => {
  const spellings = [
    ...[
      '!Ref Size',
      'Size',
      '"Size"',
      "!Sub 'a b'",
      '!secret 12',
      '!!str 12',
      '12',
      '"12"',
      '012',
      '0644',
      '644',
      '0x1F',
      '31',
    ],
    ...[
      'yes',
      '"yes"',
      'no',
      'true',
      '2031-03-09',
      "'2031-03-09'",
      '~',
      'null',
      '1.50',
      '1_000',
      '12:30',
      '.inf',
      '1e3',
      '0b11',
    ],
  ]
  const textOf = ([ax, ay, az, bx, by, ...items], isInline) =>
    `a:\n  x: ${ax} # one\n  y: ${ay}\n  z: ${az}\n` +
    (isInline
      ? `b: {x: ${bx}, y: ${by}}\nlist: [${items.join(', ')}]\n`
      : `b:\n  x: ${bx}\n  y: ${by}\nlist:\n- ${items.join('\n- ')}\n`)
  const typed = (node) => {
    if (isMap(node)) return Object.fromEntries(node.items.map(({ key, value }) => [key.source, typed(value)]))
    return isSeq(node) ? node.items.map(typed) : `${node.tag} ${typeof node.value} ${String(node.value)}`
  }
  check('yaml', spellings, textOf, (text) => typed(parseDocument(text, { schema: 'yaml-1.1' }).contents))
})

test('TOML, as smol-toml sees it', () => {
  const spellings = [
    '2031-03-09',
    '"2031-03-09"',
    '07:32:00',
    '"07:32:00"',
    '2031-03-09T07:32:00Z',
    '2',
    '2.0',
    '2e0',
    '0x2',
    'inf',
    '"a"',
    "'a\\b'",
    'true',
    '"""\na\nb"""',
  ]
  const textOf = ([ax, ay, az, bx, by, ...items], isInline) =>
    `list = [${items.join(', ')}]\n` +
    (isInline ? `b = { x = ${bx}, y = ${by} }\n` : `[b]\nx = ${bx}\ny = ${by}\n`) +
    `[a]\nx = ${ax} # one\ny = ${ay}\nz = ${az}\n`
  const typed = (value) => {
    if (value instanceof TomlDate) return `date ${value.toISOString()}`
    if (typeof value !== 'object') return `${typeof value} ${value}`
    return Array.isArray(value)
      ? value.map(typed)
      : Object.fromEntries(Object.entries(value).map(([key, field]) => [key, typed(field)]))
  }
  check('toml', spellings, textOf, (text) => typed(parseToml(text, { integersAsBigInt: true })))
})
