import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Choices, RUNS, tapes } from '../edit/random/choices.js'
import { randomNode } from '../edit/random/model.js'
import { Page } from '../edit/random/page.js'
import { writeYaml } from '../edit/random/writers.js'
import { runs } from '../tree/arbitraries.js'
import { read, refusal } from './read.js'
import { EVERYDAY, isValidToPackage, mutated, reading } from './yaml-oracle.js'

function expectOneReading(text: string): boolean | undefined {
  const { said, count, isScanned } = reading(text, false)
  expect(said, JSON.stringify(text)).toBe(reading(text, true).said)
  if (count !== undefined) expect(isValidToPackage(text), JSON.stringify(text)).toBe(true)
  return isScanned
}

describe('under --strict, the index has the nodes, places and errors of the yaml package', () => {
  test('for generated text', () => {
    let scannedCount = 0
    const property = fc.property(tapes, (tape) => {
      const choices = new Choices(tape)
      const page = new Page(choices, '#')
      writeYaml(page, randomNode(choices, 3, choices.oneIn(3) ? 'list' : 'object'))
      if (expectOneReading(page.text)) scannedCount++
      expectOneReading(mutated(page.text, (limit) => choices.below(limit)))
    })
    fc.assert(property, RUNS)
    expect(scannedCount).toBeGreaterThan(RUNS.numRuns / 2)
  })

  test('for mutated text', () => {
    const property = fc.property(
      fc.constantFrom(...EVERYDAY),
      fc.noBias(fc.infiniteStream(fc.noBias(fc.nat()))),
      (text, numbers) => {
        expectOneReading(mutated(text, (limit) => numbers.next().value % limit))
      },
    )
    fc.assert(property, runs(2000))
  })

  test.each([
    ...EVERYDAY,
    'a: 1\n"a": 2\n',
    ': 1\n: 2\n',
    'a: &x [*x]\n',
    'a:\n  <<: 1\n',
    'a: !x b: c\n',
    'a: \rb: 1\n',
    'a: |\n  x\n\t  \n',
    '- |+\n \n ',
    ' ---\na: 1\n',
    'a: "x\\\n\n  y"\n',
    '%TAG !e! tag:yaml.org,2002:\n---\na: !e!str 1\n',
    '---\n---\na: 1\n...\n',
    '[a, !t \n',
    '?}key: 1\n',
  ])('for %j', (text) => void expectOneReading(text))
})

test('an unusual entry is left to the package, and its neighbours are not', () => {
  const { tree } = read('a: "x"\nb:\n  ? c\n  : d\n  e: \'y\'\n', { format: 'yaml' }).file.documents[0]
  expect([...tree.table.decoded.values()]).toEqual(['c', 'd'])
})

test('a repeated key is found among many', () => {
  const keys = Array.from({ length: 100 }, (_, at) => `key${at}: ${at}\n`).join('')
  expect(refusal(`${keys}"key7": 0\n`, { format: 'yaml', strict: true })).toContain('duplicate key "key7"')
  expect(read(keys, { format: 'yaml' }).file.documents[0].value.get('key77')).toBe(77)
})

test('a fault in a long document is found at its line', () => {
  const filler = Array.from({ length: 30_000 }, (_, at) => `key${at}: value\n`).join('')
  expect(refusal(`${filler}bad: a: b\nmore: 1\n`, { format: 'yaml' })).toContain('30001:6:')
})

describe('what PyYAML and go-yaml take', () => {
  test.each([
    ['a:\n  b: "one\ntwo"\n  c: 1\n', '{"a":{"b":"one two","c":1}}'],
    ["a:\n  b: 'one\n\n'\n", '{"a":{"b":"one\\n"}}'],
    ['a:\n  b: [\n  1,\n2\n]\n', '{"a":{"b":[1,2]}}'],
    ['%YAML 1.1\n%TAG !u! tag:u,2011:\n--- !u!4 &12 stripped\nT:\n  m: 3\n', '{"T":{"m":3}}'],
  ])('%j is read, but not under --strict', (text, json) => {
    expect(read(text, { format: 'yaml' }).json).toBe(json)
    expect(refusal(text, { format: 'yaml', strict: true })).toContain('invalid YAML')
  })

  test('a quote that was never closed is still named as the cause', () =>
    expect(refusal('a: "one\nb: "two"\n', { format: 'yaml' })).toMatch(/^1:.*missing closing/))

  test('a repeated merge key warns', () =>
    expect(read('a: &a {x: 1}\nb:\n  <<: *a\n  <<: {x: 2}\n', { format: 'yaml' }).remarks).toContain(
      'duplicate merge key',
    ))
})

test.each(['? a\n- b\nc: 1\n', '? a\n# note\n b\nc: 1\n'])(
  'the value that the yaml package drops from %j is an error',
  (text) => {
    expect(refusal(text, { format: 'yaml' })).toMatch(/^[23]:\d: .*has no : before it/)
  },
)
