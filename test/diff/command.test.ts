import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'
import { runInTerminal } from '../support/terminal.js'

const FILES = { 'a.yaml': 'n: 1 # one\nat: 1\n', 'b.json': '{"at": 2, "n": 1.0}', 'bad.json': '{', 'd/a.yaml': 'n: 1' }

test.each([
  ['a.yaml b.json', 1, '~ .at: 1 → 2\n1 difference: 1 changed\n'],
  ['a.yaml b.json -e del(.at)', 0, ''],
  ['a.yaml b.json --select n -o json', 0, '[]\n'],
  ['a.yaml b.json -o patch -c', 1, '[{"op":"replace","path":"/at","value":2}]\n'],
  ['a.yaml d -o jq', 1, 'del(.at)\n'],
])('diff %s', (line, status, stdout) => {
  expect(sandbox(FILES).run(['diff', ...line.split(' ')])).toEqual({ status, stdout, stderr: '' })
})

test.each([
  ['a.yaml', 'two files'],
  ['a.yaml gone.json', 'gone.json'],
  ['a.yaml bad.json', 'bad.json:1'],
  ['- -', 'only one side'],
  ['a.yaml b.json -e .[', '^'],
  ['a.yaml b.json -e .n.x', 'a.yaml:1'],
  ['a.yaml b.json -e halt', 'halted'],
  ['a.yaml b.json -o yaml', 'patch'],
  ['a.yaml b.json --in-place', 'unknown flag'],
  ['a.yaml b.json -o jq --width 9', '--width has no effect'],
  ['a.yaml b.json --keymap vim', 'add -i'],
  ['a.yaml b.json -i -o json', '--output cannot'],
  ['d d -o patch', 'folders'],
])('diff %s is trouble', (line, message) => {
  const result = sandbox(FILES).run(['diff', ...line.split(' ')])
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) })
})

test('a file named diff is still a source', () => {
  expect(sandbox({ diff: '[1]' }).run(['diff', '-c']).stdout).toBe('[1]\n')
  const box = sandbox({ diff: '[3]', 'x/a.json': '[1]', 'y/a.json': '[2]' })
  expect(box.run(['x', 'y', 'diff', '-c']).stdout).toBe('[1]\n[2]\n[3]\n')
})

test('a reader that stops early leaves the status alone', () => {
  const script = "lazy-json diff <(echo []) <(lazy-json -n -e '[range(50000)]') | head -n 1; echo ${PIPESTATUS[0]}"
  expect(sandbox().shell(script)).toMatchObject({ stdout: '+ .[0]: 0\n1\n', stderr: '' })
})

test("a table's rows meet a stream's records, even if there is one", () => {
  const { run } = sandbox({ 'a.csv': 'id,n\n7,1\n', 'b.ndjson': '{"id":7,"n":2}\n' })
  expect(run(['diff', 'a.csv', 'b.ndjson']).stdout).toContain('~ .[0].n: 1 → 2  (id: 7)')
})

test('a key that repeats, or that no item has, gets a warning', () => {
  const { run } = sandbox({ 'a.csv': 'sku,n\na,1\na,2\n', 'b.csv': 'sku,n\na,3\na,4\n' })
  expect(run(['diff', 'a.csv', 'b.csv', '--key', 'sku']).stderr).toContain('several items have sku: "a"')
  expect(run(['diff', 'a.csv', 'b.csv', '--key', 'sky']).stderr).toContain('did you mean "sku"?')
  expect(run(['diff', 'a.csv', 'b.csv', '--key', 'n']).stderr).toBe('')
})

test('a column that is text on one side only gets a note', () => {
  const { run } = sandbox({ 'a.csv': 'id,n\n1,5\n2,6\n', 'b.csv': 'id,n\n1,5\n2,six\n' })
  expect(run(['diff', 'a.csv', 'b.csv']).stderr).toContain('"n" is numbers in a.csv and text in b.csv; --strings')
  expect(run(['diff', 'a.csv', 'b.csv', '--strings']).stdout).toContain('1 difference')
})

test.each([
  ['lazy-json diff a.csv b.csv --key s', 'words\nsku\n'],
  ['lazy-json diff a.csv b.csv -o p', 'words\npatch\n'],
  ['lazy-json diff a.csv ', 'files\n'],
])('completion of `%s`', (line, offer) => {
  const env = { LAZY_JSON_BEFORE: line, LAZY_JSON_WORD: line.split(' ').at(-1) }
  expect(sandbox({ 'a.csv': 'sku,n\ntea,5\n' }).run(['__complete', 'bash'], { env }).stdout).toBe(offer)
})

const object = (kind, n) => `kind: ${kind} # ${kind}\nmetadata: {name: web}\nn: ${n}\n`
const stream = (...documents) => documents.join('---\n')

test('the jq form edits each of several documents in place', () => {
  const fresh = stream(object('A', 1), object('B', 5), object('C', 6))
  const box = sandbox({ 'a.yaml': stream(object('A', 1), object('B', 1), object('C', 1)), 'b.yaml': fresh })
  box.shell('lazy-json a.yaml --in-place -e "$(lazy-json diff a.yaml b.yaml -o jq)"')
  expect(box.read('a.yaml')).toBe(fresh)
})

test.each([
  [
    'reordered and fewer',
    stream(object('A', 1), object('B', 2), object('C', 3)),
    stream(object('C', 3), object('A', 1)),
  ],
  ['more', object('A', 1), stream(object('B', 2), object('A', 1))],
  ['no objects', stream('[1]\n', '2\n', 'a: 1\n'), stream('[1, 2]\n', '2\n', 'a: 2\n', '4\n')],
])('the jq form gives documents that are %s', (_, old, fresh) => {
  const script = 'lazy-json a.yaml -e "$(lazy-json diff a.yaml b.yaml -o jq)" | lazy-json diff - b.yaml'
  expect(sandbox({ 'a.yaml': old, 'b.yaml': fresh }).shell(script)).toMatchObject({ status: 0, stdout: '' })
})

test('the jq form is refused for a document that has a twin', () => {
  const { run } = sandbox({ 'a.ndjson': '{"n":1}\n{"n":1}\n', 'b.ndjson': '{"n":1}\n{"n":2}\n' })
  const words = ['diff', 'a.ndjson', 'b.ndjson', '-o', 'jq']
  expect(run(words)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('document 2') })
  expect(run([...words, '-s']).stdout).toBe('.[1].n = 2\n')
})

test('folders are compared file by file, past one that is broken', () => {
  const { run } = sandbox({
    ...{ 'x/bad.json': '{', 'y/bad.json': '{}', 'x/same.json': '{', 'y/same.json': '{' },
    ...{ 'x/sub/c.toml': 'n = 1', 'y/sub/c.toml': 'n = 2', 'x/gone': 'a: 1', 'x/logo': '\0\x01', 'y/logo': '\0\x02' },
    ...{ 'x/notes': 'Dear all\nhello\n', 'y/notes': 'Dear all\ngoodbye\n' },
  })
  const { status, stdout, stderr } = run(['diff', 'x', 'y'])
  expect(status).toBe(2)
  expect(stderr).toMatch(/^lazy-json: x\/bad\.json/)
  expect(stderr).not.toContain('same.json')
  expect(stdout).toMatch(/^gone \(removed\)\n- \.a: 1\n\nlogo\n.*SHA-256[^]*\+ goodbye\n\nsub\/c\.toml\n~ \.n: 1 → 2\n/)
  expect(stdout).toContain('4 differences in 4 files')
  const records = JSON.parse(run(['diff', 'x', 'y', '-o', 'json']).stdout)
  expect(records.at(-1)).toEqual({ file: 'sub/c.toml', op: 'change', path: '.n', old: 1, new: 2 })
})

test('in folders, Markdown is compared as text, and with an expression by its front matter', () => {
  const { run } = sandbox({
    ...{ 'x/a.md': '---\nn: 1\n---\nold\n', 'y/a.md': '---\nn: 2\n---\nnew\n' },
    ...{ 'x/b.md': '# Title\nbefore\n', 'y/b.md': '# Title\nafter\n', 'x/c.json': '{}', 'y/c.json': '{ }' },
  })
  expect(run(['diff', 'x', 'y']).stdout).toMatch(/\+ n: 2[^]*\+ new\n\nb\.md\n[^]*\+ after\n\n2 differences/)
  expect(run(['diff', 'x', 'y', '-e', '.']).stdout).toMatch(/^a\.md\n~ \.n: 1 → 2\n1 difference/)
})

test('-i shows the results of the expression with their differences marked, and takes no edit', () => {
  const { run } = sandbox({ 'a.yaml': 'spec: {n: 1, gone: 2}', 'b.json': '{"spec": {"n": 5, "fresh": 3}}' })
  const words = ['diff', 'a.yaml', 'b.json', '-e', '.spec', '-i', '--snapshot']
  const { status, stdout } = run(words)
  expect(status).toBe(1)
  for (const row of [/~.* n: 1 → 5/, /-.* gone: 2/, /\+.* fresh: 3/, /a\.yaml → b\.json/]) expect(stdout).toMatch(row)
  expect(run([...words, '--press', ']cd']).stdout).toContain('read-only')
})

test('-i shows the files of folders that differ', () => {
  const { run } = sandbox({ 'x/a.json': '[1]', 'y/a.json': '[2]', 'x/gone.json': '7', 'x/same': '1', 'y/same': '1' })
  const { stdout } = run(['diff', 'x', 'y', '--snapshot'])
  expect(stdout).toMatch(/a\.json[^]*1 → 2[^]*-.*gone\.json/)
  expect(stdout).not.toContain('same')
})

test('kubectl puts the command after its folders, whose files are YAML or empty', () => {
  const [live, merged] = ['LIVE-1/v1.ConfigMap.default', 'MERGED-2/v1.ConfigMap.default']
  const files = { [`${live}.a.json`]: 'n: 1', [`${merged}.a.json`]: 'n: 2', [`${live}.b`]: '', [`${merged}.b`]: 'n: 3' }
  const { stdout, ...rest } = sandbox(files).run(['LIVE-1', 'MERGED-2', 'diff', '--no-color'])
  expect(rest).toEqual({ status: 1, stderr: '' })
  expect(stdout).toMatch(/a\.json\n~ \.n: 1 → 2\n\n.*\.b \(added\)\n\+ \.n: 3\n/)
})

test('as a driver of git, through added, broken, removed and renamed files', () => {
  const many = Array.from({ length: 30 }, (_, n) => `key${n}: 1\n`).join('')
  const box = sandbox({
    'bad.json': '[\n1]\n',
    'gone.toml': 'g = 1',
    'old.yaml': many,
    '.gitattributes': '* diff=data',
  })
  const { status, stdout, stderr } = box.shell(`
    git init -q; git config diff.data.command 'lazy-json diff --'; git add .
    git -c user.name=a -c user.email=a@example.com commit -qm first
    echo '<<<' >>bad.json; rm gone.toml; mv old.yaml renamed.yaml; echo 'z: 2' >>renamed.yaml; echo [5] >./-new.json
    git add .; git diff --cached`)
  expect(status).toBe(0)
  expect(stderr).toMatch(/bad\.json:3.*compared as text/)
  for (const part of [
    '-new.json (added)\n+ .[0]: 5',
    '+ <<<',
    '(removed)\n- .g: 1',
    'old.yaml → renamed.yaml\n+ .z: 2',
  ])
    expect(stdout).toContain(part)
})

test("git's one argument is a file with a conflict", () => {
  const result = sandbox().run(['diff', 'a.json'], { env: { GIT_DIFF_PATH_TOTAL: '1' } })
  expect(result).toMatchObject({ status: 0, stdout: 'a.json (unmerged)\n' })
})

test('at a terminal the text is in colour, and can be paged', async () => {
  const terminal = runInTerminal(sandbox(FILES), "PAGER='cat -v' lazy-json diff a.yaml b.json --pager")
  expect(await terminal.shows('status')).toMatch(/\^\[\[31m1[^]*status 1/)
})

test('-o jq says that it cannot move a document', () => {
  const { run } = sandbox({ 'a.yaml': 'name: a\n---\nname: b\n', 'b.yaml': 'name: b\n---\nname: a\n' })
  expect(run(['diff', 'a.yaml', 'b.yaml', '-o', 'jq']).stderr).toContain('cannot move a document')
})
