import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'

test.each([
  ['false, 1', 0],
  ['1, false', 1],
  ['.gone', 1],
  ['empty', 4],
  ['true, error("no")', 5],
  ['halt', 0],
])('--exit-status of %s is %i', (expression, status) => {
  expect(sandbox({ 'a.yaml': 'a: 1\n' }).run(['a.yaml', '--exit-status', '-e', expression]).status).toBe(status)
})

test('--check names the files that would change, and writes none', () => {
  const { run, read } = sandbox({ 'a.yaml': 'v: 1\n', 'b.toml': 'v = 2\n' })
  const check = (...files) => run([...files, '--in-place', '--check', '-e', '.v = 2'])
  expect(check('a.yaml', 'b.toml')).toEqual({
    status: 1,
    stdout: 'a.yaml\n',
    stderr: 'note: 1 of 2 files would change\n',
  })
  expect(check('b.toml')).toMatchObject({ status: 0, stdout: '' })
  expect(read('a.yaml')).toBe('v: 1\n')
})

test('--in-place counts several files, and says when nothing changed', () => {
  const { run } = sandbox({ 'a.yaml': 'v: 1\n', 'b.yaml': 'v: 2\n', 'bad.yaml': 'v: [\n' })
  const noteOf = (version, ...files) => run([...files, '--in-place', '-e', `.v = ${version}`]).stderr
  expect(noteOf(2, 'a.yaml', 'b.yaml', 'bad.yaml')).toContain('note: 1 of 3 files changed; 1 failed\n')
  expect(noteOf(2, 'a.yaml')).toBe('note: nothing changed\n')
  expect(noteOf(3, 'a.yaml')).toBe('')
})

test('--rawfile gives every character, and refuses what is no text', () => {
  const { run } = sandbox({ 'a.txt': 'é\r\n\n', 'a.bin': Buffer.from([0xff, 0]) })
  expect(run(['-n', '--rawfile', 't=a.txt', '-e', '$t']).stdout).toBe('"é\\r\\n\\n"\n')
  expect(run(['-n', '--rawfile', 't=a.bin', '-e', '$t'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('not UTF-8'),
  })
})

test('--from-file takes its language from the extension, and names the file in an error', () => {
  const { run } = sandbox({ 'a.cel': '7 / 2\n', 'a.jq': '# half\n7 / 2\n', 'bad.jq': '1 |\n  lenght\n' })
  expect(['a.cel', 'a.jq'].map((file) => run(['-n', '--from-file', file]).stdout)).toEqual(['3\n', '3.5\n'])
  expect(run(['-n', '--from-file', 'bad.jq']).stderr).toContain('bad.jq:2:3')
  expect(run(['-n', '--from-file', 'a.jq', '-e', '.']).status).toBe(2)
})

test.each([
  ['', '{}'],
  ['---\n# nothing\n', '{}'],
  ['--- # nothing\n...\n', '{}'],
  ['null\n', 'null'],
  ['--- ~\n', 'null'],
])('an --argfile of the YAML %j is %s', (text, json) => {
  expect(sandbox({ 'o.yaml': text }).run(['-n', '-c', '--argfile', 'o=o.yaml', '-e', '$o']).stdout).toBe(`${json}\n`)
})

test('--flatten names nested keys, and refuses two paths of one name', () => {
  const { run } = sandbox({ 'a.yaml': 'db: {max-age: 1, hosts: [a b], tls: null}\n', 'b.yaml': 'a: {b: 1}\na.b: 2\n' })
  expect(run(['a.yaml', '--flatten', '-o', 'env'])).toMatchObject({
    stdout: "DB_MAX_AGE=1\nDB_HOSTS_0='a b'\nDB_TLS=\n",
    stderr: expect.stringContaining('.db.tls is written as empty text'),
  })
  expect(run(['a.yaml', '--flatten', '-o', 'properties']).stdout).toBe('db.max-age=1\ndb.hosts[0]=a b\ndb.tls=\n')
  for (const output of ['env', 'properties'])
    expect(run(['b.yaml', '--flatten', '-o', output])).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('.a.b and ."a.b"'),
    })
})

test('the two expressions that -w with --in-place suggests make the edit', () => {
  const { run, read, shell } = sandbox({ 'a.yaml': 'k: a\n---\nk: b\n', 'b.yaml': '- k: a\n- k: b\n' })
  const { stderr } = run(['a.yaml', '--in-place', '-w', '.k == "b"', '-e', '.v = 1'])
  const [forDocuments, forItems] = stderr.match(/-e '[^']*'/g)!
  shell(`lazy-json a.yaml --in-place ${forDocuments}; lazy-json b.yaml --in-place ${forItems}`)
  expect([read('a.yaml'), read('b.yaml')]).toEqual(['k: a\n---\nk: b\nv: 1\n', '- k: a\n- k: b\n  v: 1\n'])
})

test("the command that yq's -s gets as a hint splits the file", () => {
  const { run, read, shell } = sandbox({ 'a.yaml': 'k: one\n---\nk: two\n' })
  shell(`lazy-json a.yaml ${/--split .*/.exec(run(['-s', '.k', 'a.yaml']).stderr)![0]}`)
  expect(read('two.yaml')).toBe('k: two\n')
})

test('a single XML element that is used as a list names --list', () => {
  const { run } = sandbox({
    'one.xml': '<r><d><id>a</id></d></r>',
    'two.xml': '<r><d><id>a</id></d><d><id>b</id></d></r>',
  })
  for (const expression of ['.r.d[].id', '.r.d[]', '_.r.d.map(d, d.id)'])
    expect(run(['one.xml', '-e', expression]).stderr).toContain('--list d ')
  expect(run(['one.xml', '--list', 'd', '-e', '.r.d[].id'])).toEqual({ status: 0, stdout: '"a"\n', stderr: '' })
  expect(run(['two.xml', '-e', '.r.d[].id']).stderr).toBe('')
})
