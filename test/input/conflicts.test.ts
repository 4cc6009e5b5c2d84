/** Git's conflict markers. */
import { expect, test } from 'vitest'
import { read, readChunks, refusal } from './read.js'

const conflict = (ours, theirs) => `<<<<<<< HEAD\n${ours}\n=======\n${theirs}\n>>>>>>> topic\n`

const FILES = [
  ['json', `{\n${conflict('"a": 1', '"a": 2')}}\n`],
  ['json5', `{\n${conflict('a: 1', 'a: 2')}}\n`],
  ['yaml', `b: 1\n${conflict('a: 1', 'a: 2')}`],
  ['toml', `b = 1\n${conflict('a = 1', 'a = 2')}`],
  ['xml', `<r>\n${conflict('<a/>', '<b/>')}</r>\n`],
  ['csv', `a,b\n${conflict('1,2', '1,3')}`],
  ['tsv', `a\tb\n${conflict('1\t2', '1\t3')}`],
  ['ini', `[s]\n${conflict('a = x y', 'a = z')}`],
  ['env', `B=1\n${conflict('A=1', 'A=2')}`],
  ['properties', `b=1\n${conflict('a=1', 'a=2')}`],
  ['markdown', `---\n${conflict('a: 1', 'a: 2')}---\n`],
]

test.each(FILES)('are named in %s', (format, text) => {
  for (const eol of ['\n', '\r\n'])
    expect(refusal(text.replaceAll('\n', eol), { format })).toMatch(/^2:1: git's conflict/)
})

test.each(FILES.slice(0, 4))('are named when %s has to be guessed', (_, text) =>
  expect(refusal(text)).toContain("git's conflict"),
)

test('are found however the bytes arrive', () => {
  const chunks = Array.from(Buffer.from(`B=1\n${conflict('A=1', 'A=2')}`), (byte) => Buffer.from([byte]))
  expect(() => readChunks(chunks, { format: 'env' })).toThrow("git's conflict")
})

test('one that was overlooked is named too', () => {
  expect(refusal('{\n"a": 1\n>>>>>>> topic\n}', { format: 'json' })).toMatch(/^3:1: git's conflict/)
})

test.each([
  ['ndjson', `{"a":1}\n${conflict('{"a":2}', '{"a":3}')}`],
  ['csv', `a,b\n1,"\n${conflict('x', 'y')}"\n`],
  ['toml', `a = '''\n${conflict('x', 'y')}'''\n`],
])('get a warning in %s where they may be data', (format, text) =>
  expect(read(text, { format }).remarks).toContain("git's conflict markers"),
)

test("are not looked for in Markdown's body", () => {
  expect(read(`---\na: 1\n---\n${conflict('x', 'y')}`, { format: 'markdown' })).toMatchObject({
    json: '{"a":1}',
    remarks: '',
  })
})
