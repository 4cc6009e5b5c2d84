import { spawnSync } from 'node:child_process'
import { parse } from '@cdktf/hcl2json'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { evaluate, load, toJS } from '../../src/library/index.js'
import { formatPath } from '../../src/tree/path.js'
import { Choices, RUNS, tapes } from '../edit/random/choices.js'
import { edited } from '../edit/support.js'
import { sandbox } from '../support/command.js'

const LEAVES = [
  '1',
  '-2.5',
  'true',
  'null',
  '"a b"',
  '"x-${var.y}"',
  'var.z',
  'f(1, [2])',
  '[1, "b"]',
  '{ k = 1 }',
  '[]',
  '{}',
]
const VALUES = [
  7,
  null,
  'say "hi" \\ é',
  'one\n  two\n',
  '${var.n}',
  'a-${b}',
  '$${no}',
  [1, 2],
  { k: { 'l m': [{ n: 1 }] } },
  [],
  {},
]

/** Attributes are named `a…`, blocks `b…`, and blocks with a label `l…`. The text is as `terraform fmt` leaves it. */
function body(choices: Choices, indent: string): string {
  const name = (letter: string) => `${letter}${'x'.repeat(choices.below(4))}${choices.id()}`
  const run = (inner: string) => {
    const names = Array.from({ length: 1 + choices.below(3) }, () => name('a'))
    const width = Math.max(...names.map(({ length }) => length))
    const comment = (at) => (at === 0 && choices.oneIn(4) ? ' # beside' : '')
    return names.map((one, at) => `${inner}${one.padEnd(width)} = ${choices.pick(LEAVES)}${comment(at)}\n`).join('')
  }
  const block = (header: string) => `${indent}${header} {\n${body(choices, `${indent}  `)}${indent}}\n`
  const kinds = [
    () => run(indent),
    () => `${indent}# above\n${run(indent)}`,
    () => `${indent}${name('a')} = {\n${run(`${indent}  `)}${indent}}\n`,
    () => `${indent}${name('a')} = [\n${indent}  1, # one\n${indent}  var.x,\n${indent}]\n`,
    () => `${indent}${name('a')} = <<-END\n${indent}  text\n${indent}END\n`,
    () => block(name('b')),
    () => [name('b')].flatMap((type) => [block(type), block(type)]).join('\n'),
    () => [name('l')].flatMap((type) => [block(`${type} "${name('n')}"`), block(`${type} "${name('n')}"`)]).join('\n'),
  ]
  return Array.from({ length: 1 + choices.below(3) }, () =>
    choices.pick(kinds.slice(0, indent.length < 4 ? 8 : 5))(),
  ).join('\n')
}

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value)
const nodesIn = (value, path = []) => [
  { value, path },
  ...(typeof value === 'object' && value
    ? Object.entries(value).flatMap(([key, child]) => nodesIn(child, [...path, Array.isArray(value) ? +key : key]))
    : []),
]

function randomEdit(choices: Choices, data): string {
  const nodes = nodesIn(data)
  const at = ({ path }) => formatPath(path)
  const isLabels = ({ path }) => /^l/.test(path.at(-1))
  const attributes = nodes.filter(({ path }) => /^a/.test(path.at(-1)))
  const homes = nodes.filter((node) => isObject(node.value) && !isLabels(node))
  const [node, attribute, home] = [choices.pick(nodes.slice(1)), choices.pick(attributes), choices.pick(homes)]
  const value = JSON.stringify(choices.pick(VALUES))
  const name = `a${'y'.repeat(choices.below(9))}`
  const isOutside = !attribute.path.every((step, depth) => home.path[depth] === step)
  const key = node.path.at(-1)
  return choices.pick([
    `${at(attribute)} = ${value}`,
    `${formatPath([...home.path, name])} = ${value}`,
    `del(${at(node)})`,
    `${at(home)} |= (to_entries | reverse | from_entries)`,
    `${at(node)} |= commented("new")`,
    `${at(node)} |= commented_above("new\\nlines")`,
    isOutside
      ? `${formatPath([...home.path, attribute.path.at(-1)])} = ${at(attribute)} | ${home.path.join() === attribute.path.slice(0, -1).join() ? '.' : `del(${at(attribute)})`}`
      : '.',
    typeof key === 'string'
      ? `${formatPath(node.path.slice(0, -1))} |= with_entries(.key |= if . == "${key}" then . + "_renamed" end)`
      : '.',
    Array.isArray(node.value) ? `${at(node)} |= reverse + .[:1]` : '.',
  ])
}

/** hcl2json has every block in a list, and the text has no trace of a type or a label that has no block left. */
function normalised(value, key = '') {
  const isBlock = /^[bn](?:x*\d|.*renamed)/.test(key)
  if (isBlock) return [value].flat().map((one) => normalised(one))
  if (Array.isArray(value)) return value.map((item) => normalised(item))
  if (!isObject(value)) return value
  const entries = Object.entries(value).map(([name, child]) => [name, normalised(child, name)])
  return Object.fromEntries(
    entries.filter(([name, child]) => !/^[bln]x*\d/.test(name) || Object.keys(child).length > 0),
  )
}

const cases = fc.sample(tapes, RUNS).map((tape) => {
  const choices = new Choices(tape)
  const text = body(choices, '')
  const expression = randomEdit(choices, toJS(load(text, { format: 'hcl' })))
  return { text, expression, story: `${expression}\non:\n${text}` }
})

test('an outside reader finds the right data after a random edit', async () => {
  for (const { text, expression, story } of cases) {
    const [wanted] = evaluate(expression, load(text, { format: 'hcl' }))
    const after = edited('hcl', text, expression)
    expect(normalised(await parse('a.hcl', after)), `${story}\ngave:\n${after}`).toEqual(normalised(toJS(wanted)))
  }
})

test('a formatted file is still formatted after a random edit', ({ skip }) => {
  if (spawnSync('tofu', ['version']).error) skip('OpenTofu is not installed')
  const { folder } = sandbox(
    Object.fromEntries(cases.map(({ text, expression }, at) => [`${at}.tf`, edited('hcl', text, expression)])),
  )
  const { status, stdout, stderr } = spawnSync('tofu', ['fmt', '-check', '-diff', '-no-color'], {
    cwd: folder,
    encoding: 'utf8',
  })
  const stories = stdout.replace(/^(\d+)\.tf$/gm, (_, at) => cases[at].expression)
  expect(status, stories + stderr).toBe(0)
})
