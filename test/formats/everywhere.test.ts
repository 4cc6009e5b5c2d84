/** The configuration formats at the command line, in the TUI and in completion. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { offerFor } from '../../src/cli/completion/candidates.js'
import { sandbox } from '../support/command.js'
import { exploreHere } from '../support/in-process.js'
import { open } from '../tui/support.js'

/** Each has a comment on the value at the path, which is `old`. */
const SAMPLES = [
  ['a.xml', '.r.k', '<r>\n  <!-- why -->\n  <k>old</k>\n</r>\n'],
  ['a.ini', '.s.k', '[s]\n; why\nk = old\n'],
  ['.env.local', '.k', 'k=old # why\n'],
  ['a.properties', '.k', 'j=1\n! why\nk=old\n'],
  ['a.md', '.k', '---\nk: old # why\n---\nText\n'],
  ['a.json5', '.k', "{\n  k: 'old', // why\n}\n"],
]

describe.each(SAMPLES)('%s', (name, select, text) => {
  test('shows its comments in the TUI, and is saved', async () => {
    const tui = await open(name, { files: { [name]: text }, select })
    expect(tui.frame()).toMatch(/k.*old.*why/)
    await tui.press('e<C-u>"new"<Enter>:w<Enter>')
    expect(tui.read(name)).toBe(text.replace('old', 'new'))
  })

  test('keeps its encoding, its byte-order mark and its line ends', async () => {
    const encoded = (plain) => Buffer.from(`\ufeff${plain.replaceAll('\n', '\r')}`, 'utf16le')
    const box = sandbox({ [name]: encoded(text) })
    await exploreHere(box, [name], { 'in-place': true, expression: `${select} = "new"` })
    expect(readFileSync(join(box.folder, name))).toEqual(encoded(text.replace('old', 'new')))
  })

  test('is read by its content if it is plainly JSON', async () => {
    const printed = await exploreHere(sandbox({ [name]: '{"a": [1]}' }), [name], { compact: true })
    expect(printed.stdout).toBe('{"a":[1]}\n')
  })
})

test('a Markdown file is the data in its fence only if that is all of it', async () => {
  const fence = '```json\n{"a": 1}\n```\n'
  const box = sandbox({ 'one.md': fence, 'two.md': `${fence}\nText\n\n${fence}` })
  expect((await exploreHere(box, ['one.md', 'two.md'], { compact: true })).stdout).toBe('{"a":1}\n{}\n')
})

test('a folder means these formats only when -f names one', async () => {
  const box = sandbox({ 'd/a.json': '1', 'd/b.xml': '<r/>', 'd/.env.local': 'A=1', 'd/composer.lock': '2' })
  const printed = async (format) => (await exploreHere(box, ['d'], { compact: true, format })).stdout
  expect([await printed(), await printed('xml'), await printed('env')]).toEqual(['1\n', '{"r":null}\n', '{"A":1}\n'])
})

test('-o xml prints an edit with its comments, and declares the UTF-8 that it prints', async () => {
  const text = '<?xml version="1.0" encoding="ISO-8859-1"?>\n<!-- é -->\n<r>1</r>\n'
  const box = sandbox({ 'a.xml': Buffer.from(text, 'latin1') })
  const { stdout } = await exploreHere(box, ['a.xml'], { output: 'xml', expression: '.r = 2' })
  expect(stdout).toBe(text.replace('ISO-8859-1', 'UTF-8').replace('>1<', '>2<'))
})

test('-o env quotes what its source left for a shell to run', async () => {
  const { stdout } = await exploreHere(sandbox({ '.env': 'A=$(date)\n' }), ['.env'], { output: 'env' })
  expect(stdout).toBe("A='$(date)'\n")
})

test('fromxml and toxml edit a string in place', async () => {
  const box = sandbox({ 'a.json': '"<r><!-- c --><a>1</a></r>"' })
  const { stdout } = await exploreHere(box, ['a.json'], { raw: true, expression: 'fromxml | .r.a = 2 | toxml' })
  expect(stdout).toBe('<r><!-- c --><a>2</a></r>\n')
})

test('completion offers the elements for --xml-list, and heeds it in paths', () => {
  const file = join(sandbox({ 'a.xml': '<r k="1"><dep><name>x</name></dep></r>' }).folder, 'a.xml')
  const offered = (before, current) => offerFor([file, ...before], current, []).candidates.map(({ text }) => text)
  expect(offered(['--xml-list'], 'name,')).toEqual(['name,dep'])
  expect(offered(['--xml-list', 'dep', '--columns'], 'n')).toEqual(['name'])
  expect(offered(['--xml-list', 'dep', '-e'], '.r.dep[0].na')).toEqual(['.r.dep[0].name'])
})

test.each([
  ['a.env', 'db:\n  host: x\n', '{"db":{"host":"x"}}'],
  ['a.properties', 'hosts:\n- x\n', '{"hosts":["x"]}'],
  ['a.ini', '[s]\nhosts = ["x"]\n', '{"s":{"hosts":["x"]}}'],
  ['a.ini', '[[s]]\na = 1\n[[s]]\na = 2\n', '{"s":[{"a":1},{"a":2}]}'],
  ['a.ini', '[s]\nhosts = ["x"]\nname = x\n', '{"s":{"hosts":"[\\"x\\"]","name":"x"}}'],
  ['a.ini', '[s]\nhosts:\n  - x\n', '{"s":{"hosts":"\\n- x"}}'],
])('%s is read by its content only if that is YAML or TOML with a structure: %j', async (name, text, json) => {
  const printed = await exploreHere(sandbox({ [name]: text }), [name], { compact: true })
  expect(printed.stdout).toBe(`${json}\n`)
})

test('properties in a legacy code page get escapes beyond Latin-1', async () => {
  const box = sandbox({ 'a.properties': Buffer.from('a=caf\xe9\n', 'latin1') })
  await exploreHere(box, ['a.properties'], { 'in-place': true, expression: '.b = "é€"' })
  expect(readFileSync(join(box.folder, 'a.properties'), 'latin1')).toBe('a=caf\xe9\nb=\xe9\\u20ac\n')
})
