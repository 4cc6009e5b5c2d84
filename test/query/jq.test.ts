import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fromJS } from '../../src/tree/convert.js'
import { ownOutcome, realOutcome } from './jq-oracle.js'
import { input, program } from './jq-programs.js'
import { json, results } from './support.js'

test('random programs give what real jq gives, on views and on built values', () => {
  const property = fc.property(program, input, (text, data) => {
    const expected = realOutcome(text, JSON.stringify(data))
    expect(ownOutcome(text, json(JSON.stringify(data)))).toBe(expected)
    expect(ownOutcome(text, fromJS(data))).toBe(expected)
  })
  fc.assert(property, { seed: 1, numRuns: 1000 })
})

test.each([
  '[1, 2] as [$x, $x] | {a: 3, b: 4} as {a: $y, b: $y} | [$x, $y]',
  'label $out | (try break $out catch "caught"), 2',
  'label $out | (try break $out catch error), 2',
  '1 | paths(.a)',
  '"b" | capture("(?<x>a?)?b")',
  String.raw`"a{,2}h" | test("^a{,2}\\h$")`,
  '"a" | test("[")',
  '"é😀a" | [match("a").offset, .[1:2], length]',
  '[range(200)] | .[1:] as $rest | .[5] = 0 | [$rest[1:][3], ($rest | .[4] = 9 | .[3:6]), $rest[4], .[5], $rest[199]]',
  '[100000000000000000001, 1.10, 1e2] | tojson',
  '1425599621 | gmtime | [., mktime, strftime("%A %j")]',
  '$ARGS',
])('%s is as in real jq', (text) => {
  expect(ownOutcome(text, null)).toBe(realOutcome(text, 'null'))
})

// At these sizes a copy for each step would not end within the time limit, and a stack frame for each would overflow.
test.each([
  'reduce range(200000) as $i ({}; .["k\\($i)"] = $i) | length',
  'reduce range(200000) as $i ({a: []}; .a += [$i]) | .a | length',
  '[range(200000)] | .[] += 1 | last',
  '{rest: [range(200000)], n: 0} | until(.rest == []; {rest: .rest[1:], n: (.n + 1)}) | .n',
  'reduce range(200001) as $i ([range(70)]; .[1:] + [$i]) | last',
  'def up: if . < 200000 then . + 1 | up end; 0 | up',
  'def up: if . < 200000 then ., (. + 1 | up) else empty end; [0 | up] | length',
  '0 | last(recurse(. + 1; . <= 200000))',
])('%s is linear, in constant stack', (text) => {
  expect(results(text)).toBe('200000')
})

test('an update leaves alone what something else holds', () => {
  expect(results('[foreach range(3) as $i ([]; .[$i] = $i)]')).toBe('[[0],[0,1],[0,1,2]]')
  expect(results('[range(99)] | .[0] = 1 | . as $old | .[0] = 2 | [$old[0], .[0]]')).toBe('[1,2]')
})

test('endless recursion is an ordinary error', () => {
  expect(() => results('def f: 1 + f; f')).toThrow('ran out of stack')
})
