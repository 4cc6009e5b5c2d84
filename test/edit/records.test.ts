/** Edits of loaded records, whose untouched entries are copied and read back as bytes. */
import { describe, expect, test } from 'vitest'
import { misreadPath } from '../../src/edit/difference.js'
import { loadText } from '../../src/loaders/input.js'
import { compileQuery } from '../../src/query/compile.js'
import { editedFile } from '../../src/run/edit-file.js'
import { silentReporter } from '../../src/support/reporter.js'
import { withEntry, withoutKey } from '../../src/tree/update.js'
import { json } from '../query/support.js'
import { edited, examples } from './support.js'

describe('a record', () => {
  examples('json', [
    ['with two changes', '.a = 0 | .c.d = 0', '{"a": «1→0», "b" : 1.0, "c": {"d": «1→0» } }'],
    ['with a key added and deleted again', '.c = 1 | .b = 0 | del(.c)', '{"a": 1, "b": «2→0»}'],
    ['with a key deleted and set again', 'del(.a) | .a = 1', '{«"a": 1, →»"b": 2«→, "a": 1»}'],
    ['with a key renamed', '.c = .b | del(.b)', '{"a": 1, "«b→c»": 2.0}'],
  ])
})

describe('the read-back of a changed record', () => {
  const wanted = withEntry(withoutKey(json('{"a": 1, "b": 2, "c": 3, "d": 4, "e": 5}'), 'b'), 'd', 0)

  test.each(['{"a": 1, "c": 3, "d": 0, "e": 5}', '{"e":5,"d":0,"c":3,"a":1}'])('takes %s', (text) => {
    expect(misreadPath(wanted, json(text))).toBeUndefined()
  })

  test.each([
    ['{"a": 7, "c": 3, "d": 0, "e": 5}', 'a'],
    ['{"a": 1, "c": 33, "d": 0, "e": 5}', 'c'],
    ['{"a": 1, "c": 3, "d": 4, "e": 5}', 'd'],
    ['{"a": 1, "c": 3, "x": 0, "e": 5}', 'd'],
    ['{"a": 1, "c": 3, "d": 0, "e": 55}', 'e'],
    ['{"a": 1, "c": 3, "d": 0, "x": 5}', 'e'],
  ])('refuses %s', (text, key) => {
    expect(misreadPath(wanted, json(text))).toEqual([key])
  })
})

test('every record of a large file is changed, and nothing else', () => {
  const textOf = (step) =>
    `{"items": [\n${Array.from({ length: 5000 }, (_, at) => `  {"n": ${at + step}, "text" : "${'é'.repeat(at % 300)}"}`).join(',\n')}\n]}\n`
  expect(edited('json', textOf(0), '.items[].n += 1') === textOf(1)).toBe(true)
})

test.each([
  ['.n = 9007199254740992 + 2', 1],
  ['.n = 1e20 * 3', 1],
  ['.n = 1 / 3', 0],
])('%s gives %i warnings of rounding', (expression, count) => {
  const warnings = []
  const file = loadText('{"third": 0.3333333333333333, "n": 1}', { format: 'json' })
  const reporter = { ...silentReporter, warn: (warning) => warnings.push(warning) }
  editedFile(file, { steps: { expression: compileQuery(expression) } }, {}, reporter)
  expect(warnings).toHaveLength(count)
})
