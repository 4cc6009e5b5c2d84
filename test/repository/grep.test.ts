import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { grep as grepOfLibrary } from '../../src/library/index.js'
import { sandbox } from '../support/command.js'

const FILES = {
  'web/values.yaml': 'image:\n  name: Kettle\n  tag: latest\nmode: 0644\n---\nport: 80\nnote: null\n',
  'db/app.json': '{\n  "image": "teapot",\n  "list": [1, {"kettle": true}]\n}\n',
  'pom.xml': '<project>\n  <name>kettle</name>\n</project>\n',
  'rows.csv': 'id,name\n1,cup\n2,kettle\n',
  '.env': '# kettle\nTOOL=kettle\n',
}
const grep = (words, files = FILES, options = {}) => sandbox(files).run(['grep', ...words], options)

test('a text is found in the keys and values of every format, and not in comments', () => {
  expect(grep(['kettle'])).toEqual({
    status: 0,
    stderr: '',
    stdout: `.env:2:1: .TOOL = "kettle"
db/app.json:3:16: .list[1].kettle = true
pom.xml:2:3: .project.name = "kettle"
rows.csv:3:3: .[1].name = "kettle"
web/values.yaml:2:3: .image.name = "Kettle"
`,
  })
})

test.each([
  [['Kettle'], 'web/values.yaml:2:3: .image.name = "Kettle"\n'],
  [['0644'], 'web/values.yaml:4:1: .mode = 0644\n'],
  [['--regex', '^te.*t$'], 'db/app.json:2:3: .image = "teapot"\n'],
  [['-l', 'image'], 'db/app.json\nweb/values.yaml\n'],
  [['kettle', '--limit', '1'], '.env:2:1: .TOOL = "kettle"\n'],
  [['-e', '.port, .note', 'web'], 'web/values.yaml:6:1: .port = 80\nweb/values.yaml:7:1: .note = null\n'],
  [['-e', '_.list[0]', 'db'], 'db/app.json:3:12: .list[0] = 1\n'],
  [['-e', '.list | length', 'db'], 'db/app.json:1:1: 2\n'],
  [['-w', '.tag == "latest"'], 'web/values.yaml:1:1: .image = {"name":"Kettle","tag":"latest"}\n'],
  [['-w', 'test("^tea")'], 'db/app.json:2:3: .image = "teapot"\n'],
  [['-w', '.tag', '-e', '.name'], 'web/values.yaml:2:3: .image.name = "Kettle"\n'],
  [['teapot', '-o', 'csv'], 'file,line,column,path,value\ndb/app.json,2,3,.image,teapot\n'],
  [['teapot', '-c'], '[{"file":"db/app.json","line":2,"column":3,"path":".image","value":"teapot"}]\n'],
])('grep %j', (words, stdout) => {
  expect(grep(words)).toEqual({ status: 0, stdout, stderr: '' })
})

test("a variable's node is not passed off as the file's", () => {
  const { stdout } = grep(['-e', '$other.image', '--argfile', 'other=db/app.json', 'pom.xml'])
  expect(stdout).toBe('pom.xml:1:1: "teapot"\n')
})

test('a pipe takes the place of the current folder', () => {
  const { stdout } = grep(['kettle'], FILES, { stdin: '{"a":1}\n{"a":"kettle"}\n' })
  expect(stdout).toBe('stdin:2:2: .a = "kettle"\n')
})

test.each([
  [['samovar'], 1],
  [['-e', '.missing', 'web'], 1],
  [[], 2],
  [['x', 'gone'], 2],
  [['--regex', '('], 2],
  [['-e', '.['], 2],
  [['-e', '.image.tag'], 2],
  [['-w', 'error("no")'], 2],
])('grep %j has status %i', (words, status) => {
  expect(grep(words).status).toBe(status)
})

test('a broken file gets one line, and the others are still searched', () => {
  const { status, stdout, stderr } = grep(['kettle'], { 'a.json': '{"kettle": ', 'b.yaml': 'a: kettle\n' })
  expect([status, stdout]).toEqual([2, 'b.yaml:1:1: .a = "kettle"\n'])
  expect(stderr).toMatch(/^lazy-json: a\.json:1:\d+: .*\n$/)
})

test('control characters in names and data stay text', () => {
  const { stdout } = grep(['kettle'], { 'a\x1b[2J\n.json': '{"\\u009b":"kettle\\u001b[2J\\n"}' })
  expect(stdout).toMatch(/^\P{Cc}*kettle\P{Cc}*\n$/u)
})

test('a folder named grep is a source, and a note leads to the command', () => {
  const box = sandbox({ 'grep/a.json': '{"a":"kettle"}' })
  const { stdout, stderr } = box.run(['grep', '-c'])
  expect(stdout).toBe('{"a":"kettle"}\n')
  expect(box.shell(`${/lazy-json .*/.exec(stderr)[0]} kettle`).stdout).toBe('grep/a.json:1:2: .a = "kettle"\n')
})

test('--search on several files points to grep', () => {
  const box = sandbox(FILES)
  expect(box.run(['pom.xml', 'rows.csv', '--search', 'kettle']).stderr).toContain('lazy-json grep')
  expect(box.run(['pom.xml', '--search', 'kettle']).stderr).toBe('')
})

test('a file whose bytes cannot hold the text is not parsed, but one that may spell it otherwise is', () => {
  const files = {
    'a.json': '"k\\u0065ttle"',
    'b.yaml': 'a: "ket\\\n  tle"\n',
    'c.yaml': 'a: "\\x6bettle"\n',
    'd.json': Buffer.from('\ufeff"kettle"', 'utf16le'),
    'e.json.gz': gzipSync('"kettle kettle kettle"'),
    'f.xml': '<a>ket&#116;le</a>',
    'g.toml': 'a = "\u212aettle"\n',
    'h.json5': "'\\kettl\\e'",
  }
  expect(grep(['-l', 'kettle'], { ...files, 'broken.json': '{' })).toEqual({
    status: 0,
    stdout: `${Object.keys(files).join('\n')}\n`,
    stderr: '',
  })
})

test.each([
  ['16', 'a: 0x10'],
  ['null', 'a: ~'],
  ['tea pot', 'a: tea\n  pot'],
  ["it's", "a: 'it''s'"],
])('%j is found in %j', (text, yaml) => {
  expect(grep([text], { 'a.yaml': yaml }).status).toBe(0)
})

test('the library gives the same rows', async () => {
  const { folder } = sandbox({ ...FILES, 'db/broken.json': '{"teapot"' })
  const errors = []
  const hits = await grepOfLibrary({ where: '. == "teapot"' }, folder, {
    globs: ['db'],
    onError: (error) => errors.push(error),
  })
  expect(hits).toEqual([{ file: join(folder, 'db/app.json'), line: 2, column: 3, path: '.image', value: 'teapot' }])
  expect(errors).toHaveLength(1)
  await expect(grepOfLibrary('teapot', folder)).rejects.toThrow(errors[0].message)
})
