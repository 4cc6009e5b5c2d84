import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fromJS } from '../../src/tree/convert.js'
import { runs } from '../tree/arbitraries.js'
import { ownOutcome, realOutcome } from './jq-oracle.js'
import { json, results } from './support.js'

const step = fc.constantFrom(
  ...[
    '.a',
    '.b',
    '.a?',
    '.[0]',
    '.[0]?',
    '.[-1]?',
    '.[2]?',
    '.[]',
    '.[]?',
    '.[]?',
    '.[1:]?',
    '.[.k // "a"]?',
    '.',
    'empty',
  ],
  ...['select(. != 1)', 'objects', 'numbers', '(.a, .b)?', '(.a.b, .b[]?)', '(.a, .a.b)', '(.a)?', '..'],
  'if type == "array" then .[] else .a? end',
)
const target = fc.array(step, { minLength: 1, maxLength: 3 }).map((steps) => `(${steps.join(' | ')})`)
const form = fc.constantFrom(
  ...['del(§)', '§ = 7', '§ = [7, 8]', '§ |= .', '§ |= empty', '§ |= select(. != 2)', '§ |= [.]', '§ += 1', '§ //= 0'],
)
const data = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, fc.constantFrom(null, 1, 2, 'b'), tie('container'), tie('container')),
  container: fc.oneof(
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('a', 'b', 'k'), tie('value')),
  ),
})).container

/** Where paths overlap and several are faulty, jq may meet another fault first. */
const withoutMessage = (outcome) => outcome.replace(/^\{"failed":.*/, 'failed')

test('random updates give what real jq gives, on views and on built values', () => {
  const property = fc.property(form, target, data, (shape, path, value) => {
    const text = shape.replace('§', () => path)
    const expected = withoutMessage(realOutcome(text, JSON.stringify(value)))
    expect(withoutMessage(ownOutcome(text, json(JSON.stringify(value))))).toBe(expected)
    expect(withoutMessage(ownOutcome(text, fromJS(value)))).toBe(expected)
  })
  fc.assert(property, runs(800))
})

test.each([
  '[range(40)] | (.[] | select(. % 3 > 0)) |= (select(. % 2 == 0) | -.)',
  '[range(40) | {key: "k\\(.)", value: .}] | from_entries | (.[] | select(. % 3 > 0)) |= (select(. % 2 == 0) | -.)',
  '[range(300)] | .[range(0; 300; 7) | {start: ., end: (. + 2)}] = ["x"]',
  '[[1], null, [2, 3], []] | add, (try (. + [{}] | add) catch .)',
  '[{a: 1, b: 2}, null, {c: 3, a: 4}] | add, (try (. + [1] | add) catch .)',
  '[range(2500) | tostring] + [null, "x"] | add, (try (. + [1] | add) catch .), join("-")',
  '[range(1500) | {a: .}] | (.. | numbers) |= (select(. % 3 > 0) | -.)',
  '[range(1500)] | try ((.[], .[0])? |= if . == 1200 then error("late") end) catch .',
  '[range(120) | {b: (. % 7), a: (. % 3)}] | sort, unique, group_by(.b, .a)',
  '[1, -1] | map(try (if . < 0 then error({at: .}) else . end) catch .at), [.[] | try (. + 1 | error) catch .]',
  '([], [[1, 2], [], 3], [[1], [2, 3]], [[1], 2], null, {a: [1]}) | try [combinations] catch .',
  '(-3e10, 0, 1e10) | gmtime | [., mktime, strftime("%V %U %d %e %b %I%p %z %%")]',
])('%s is as in real jq', (text) => {
  expect(ownOutcome(text, null)).toBe(realOutcome(text, 'null'))
})

test('a year before 100 is not taken for one after 1900', () => {
  expect(results('-60000000000 | gmtime | [., mktime]')).toBe('[[68,8,3,13,20,0,1,246],-60000000000]')
})

// With a copy for each slice, or a visit to each path through shared branches, these would not end in time.
test.each([
  ['[range(200000)] | .[range(length) | {start: ., end: (. + 1)}] = [1] | add', '200000'],
  ['[range(200000)] | .[range(100000) | {start: ., end: (. + 1)}] = [] | length', '100000'],
  ['reduce range(60) as $_ ("leaf"; {a: ., b: [.]}) | contains(.)', 'true'],
])('%s is linear', (text, result) => {
  expect(results(text)).toBe(result)
})
