import fc from 'fast-check'
import { expect, test } from 'vitest'
import { quickRoots } from '../../src/loaders/yaml/quick-parser.js'
import { Choices, RUNS, tapes } from '../edit/random/choices.js'
import { randomNode } from '../edit/random/model.js'
import { Page } from '../edit/random/page.js'
import { writeYaml } from '../edit/random/writers.js'
import { read, refusal } from './read.js'

function outcome(text: string, keepsSyntax: boolean) {
  const options = { format: 'yaml', keepsSyntax } as const
  const said = refusal(text, options)
  if (!said.startsWith('accepted')) return said
  const { json, lines, remarks } = read(text, options)
  return { json, lines, remarks }
}

const expectOneReading = (text: string) => expect(outcome(text, false)).toEqual(outcome(text, true))

test('YAML means the same whether it is read to print or to edit', () => {
  let quickCount = 0
  const property = fc.property(tapes, (tape) => {
    const choices = new Choices(tape)
    const page = new Page(choices, '#')
    writeYaml(page, randomNode(choices, 3, choices.oneIn(3) ? 'list' : 'object'))
    const at = choices.below(page.text.length)
    const typo = choices.pick(['', ' ', '\n', '\t', ': ', '- ', '"', '#', '|', '*a'])
    if (quickRoots(page.text)) quickCount++
    expectOneReading(page.text)
    expectOneReading(page.text.slice(0, at) + typo + page.text.slice(at + 1))
  })
  fc.assert(property, RUNS)
  expect(quickCount).toBeGreaterThan(RUNS.numRuns / 2)
})

test.each([
  'a: &x {k: 1}\nb:\n  <<: *x\n  t: !Ref 12\n  s: !!str 12\n---\n# next\n- 1.50\n',
  'a: 1\n"a": 2\n',
  'a: *missing\n',
  'a: &x [*x]\n',
  'a:\n  <<: 1\n',
  'a: {{ .Values.x }}\n',
  'a: !x b: c\n',
  'a:\n- {}b: 1\n',
  'a: \rb: 1\n',
  'a: |\n  x\n\t  \n',
  '- |+\n \n ',
  '- |2\n   \n',
  ' ---\na: 1\n',
  'a: "x\\\n\n  y"\n',
  '%TAG !e! tag:yaml.org,2002:\n---\na: !e!str 1\n',
  '---\n---\na: 1\n...\n',
])('also where the parsers could differ: %j', expectOneReading)
