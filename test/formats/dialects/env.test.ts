/** .env files, held to sh, Docker Compose and dotenv. */
import { spawnSync } from 'node:child_process'
import { parse } from 'dotenv'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { render } from '../../../src/library/index.js'
import { RUNS } from '../../edit/random/choices.js'
import { sandbox } from '../../support/command.js'
import { fileExamples, opened, outputOf, saved } from './support.js'

/** The first version, which was written in Python, has other rules. */
const COMPOSE = [['docker-compose'], ['docker', 'compose']].find(([command, ...words]) =>
  spawnSync(command, [...words, 'config', '--help']).stdout?.includes('--format'),
)

function readByShell(text: string, names: string[]) {
  const script = `. ./.env; printf '%s\\0' ${names.map((name) => `"$${name}"`).join(' ')}`
  const values = outputOf(sandbox({ '.env': text }).folder, ['sh', '-c', script]).split('\0')
  return Object.fromEntries(names.map((name, at) => [name, values[at]]))
}

function readByCompose(text: string) {
  const { folder } = sandbox({ 'a.env': text, 'compose.yaml': 'services: {a: {image: x, env_file: a.env}}' })
  const { environment } = JSON.parse(outputOf(folder, [...COMPOSE!, 'config', '--format', 'json'])).services.a
  return Object.fromEntries(
    Object.entries<string>(environment).map(([name, value]) => [name, value.replaceAll('$$', '$')]),
  )
}

const OLD_VALUES = [
  'x',
  'a#1',
  'a b # why',
  "'a'",
  '"a"#why',
  '"a\\$b"',
  '"\\"a\\""',
  '"a\\nb"',
  '',
  ' # why',
  '"a\nb"',
]
const texts = fc.string({ unit: fc.constantFrom(...'aX1n #"\'\\$`~{}(é\n=;*', '${X}'), maxLength: 5 })

/** A file with one random edit on each line, and the values that it should have. `noted` are those that got a note. */
function randomlyEdited(dialect: string) {
  const rows = fc.sample(fc.tuple(fc.constantFrom(...OLD_VALUES), texts), RUNS).map(([old, value], at) => {
    const options = { dialect, strings: true }
    const [name, before] = [`K${at}`, `K${at}=${old}\n`]
    const isKept = opened('.env', before, options).documents[0]![name] === value
    const { text, remarks } = saved('.env', before, `.${name} = ${JSON.stringify(value)}`, options)
    return { name, value, text, isKept, note: remarks.join() }
  })
  /** The lines that a reader is said to take. */
  return (reader: string) => {
    const taken = rows.filter(
      ({ isKept, note }) => !isKept && !note.split(': ').at(-1)!.split('will')[0].includes(reader),
    )
    expect(taken.length).toBeGreaterThan(rows.length * 0.8)
    const values = Object.fromEntries(taken.map(({ name, value }) => [name, value]))
    return { lines: taken.map(({ text }) => text), values }
  }
}

for (const dialect of ['dotenv', 'compose']) {
  test(`dotenv reads back random edits in ${dialect}, but for those with a note`, () => {
    const { lines, values } = randomlyEdited(dialect)('dotenv')
    expect(Object.assign({}, ...lines.map((line) => parse(line)))).toEqual(values)
  })

  test.skipIf(process.platform === 'win32')(`sh reads back random edits in ${dialect}`, () => {
    const { lines, values } = randomlyEdited(dialect)('a shell')
    expect(readByShell(lines.join(''), Object.keys(values))).toEqual(values)
  })

  test.skipIf(!COMPOSE)(`Docker Compose reads back random edits in ${dialect}`, () => {
    const { lines, values } = randomlyEdited(dialect)('Docker Compose')
    expect(readByCompose(lines.join(''))).toEqual(values)
  })
}

test.skipIf(!COMPOSE)('the compose dialect reads as Docker Compose does', () => {
  const text = String.raw`A=abc#123
B="C:\\tools\\node \"q\" \$5\t\x"
C='a\\b\'c'
D=a\b c # why
E=#x
`
  expect(opened('.env', text, { dialect: 'compose' })).toMatchObject({ documents: [readByCompose(text)], remarks: [] })
})

test.each([
  ['A=abc#123\n', 'abc', '.env:1:3: dotenv ends this value at its #'],
  ['A="a\\\\b"\n', 'a\\\\b', '.env:1:3: dotenv keeps both backslashes'],
])('dotenv warns of %j, and names the flag', (text, value, warning) => {
  const { documents, remarks } = opened('.env', text)
  expect(documents).toEqual([{ A: value }])
  expect(remarks).toEqual([expect.stringMatching(`${warning}.*--dialect compose`)])
  expect(opened('.env', 'A=abc # 1\nB="a#b"\nC=\'a\\\\b\'\n').remarks).toEqual([])
})

test('-o env takes double quotes for an apostrophe, unless a shell would expand them', () => {
  expect(render({ A: "it's", B: "it's $5" }, { format: 'env' })).toBe(`A="it's"\nB='it'\\''s $5'\n`)
})

test('a lone carriage return ends a line, as it does for dotenv', () => {
  const text = 'A=x\r\r\n# why\rB=y\rC=z\n'
  expect(opened('.env', text).documents).toEqual([parse(text)])
})

fileExamples([
  ['nothing of a value with a # is left', '.env', '.A = "new"', 'A=«old#1→new» # why\n'],
  ['a comment stays out of a bare value', '.env', '.A = 1', 'A=«"a"→1 »#why\n'],
  ['a reference may change its name', '.env', '.A = "${PEER}/y"', 'A=«${HOST}/x→${PEER}/y»\n'],
  ['a reference gets double quotes', '.env', '.A += " y"', 'A=«$HOST→"$HOST y"»\n'],
  ["a password's dollar is no reference", '.env', '.A = "pa$word"', 'A=«"$HOST"→\'pa$word\'»\n'],
  ['a home folder stays one', '.env', '.A = "~/b"', 'A=~/«a→b»\n'],
  ['lone carriage returns stay', '.env', '.B = 2', 'A=x\r\r\nB=«1→2»\rC=z\n'],
])
