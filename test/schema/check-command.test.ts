import { describe, expect, test } from 'vitest'
import { sandbox } from '../support/command.js'

const wants = (type) => JSON.stringify({ properties: { a: { type } } })
const CONFIG = '~/.config/lazy-json/config.yaml'

test('faults go to stdout in the order of the text, and a last note counts the files', () => {
  const schema = { required: ['z'], additionalProperties: { type: 'integer' } }
  const { run } = sandbox({
    'a.yaml': 'b: x\n1: y\n---\nz: 1.5\n---\n',
    'a.schema.json': JSON.stringify(schema),
    'b.toml': 'a = 1\n',
  })
  const { status, stdout, stderr } = run(['check'])
  expect(stdout).toBe(
    'a.yaml:1:1: .: is missing the required key z\n' +
      'a.yaml:1:1: .b: must be an integer, not "x"\n' +
      'a.yaml:2:1: ."1": must be an integer, not "y"\n' +
      'a.yaml:4:1: .z: must be an integer, not 1.5\n',
  )
  expect(stderr).toMatch(/note: checked 3 files, 1 with a schema: 4 faults\n$/)
  expect(status).toBe(1)
})

test('every repeated key is a fault, with its path', () => {
  const { run } = sandbox({
    'a.json': '{"o":{"k":1,"k":2},"a":1,\n"a":2}',
    'b.yaml': 'o:\n  k: 1\n  k: 2\n  k: 3\n',
    'c.toml': '[o]\nk = 1\nk = 2\nj = 1\nj = 2\n',
    'd.ini': '[o]\nk = 1\nk = 2\nk = 3\n',
    'e.json5': '{k: 1, k: 2,\nk: 3}',
    'f.ndjson': '{"k":1,"k":2}\n{}\n{"k":1,"k":2}\n',
  })
  expect(
    run(['check'])
      .stdout.match(/^\S+ \S+ duplicate key/gm)
      .map((line) => line.replace(': duplicate key', '')),
  ).toEqual([
    ...[
      'a.json:1:13: .o.k',
      'a.json:2:1: .a',
      'b.yaml:3:3: .o.k',
      'b.yaml:4:3: .o.k',
      'c.toml:3:1: .o.k',
      'c.toml:5:1: .o.j',
    ],
    ...[
      'd.ini:3:1: .o.k',
      'd.ini:4:1: .o.k',
      'e.json5:1:8: .k',
      'e.json5:2:1: .k',
      'f.ndjson:1:8: .k',
      'f.ndjson:3:8: .k',
    ],
  ])
})

test('a file that does not parse is a fault, and a file or a schema that cannot be read is trouble', () => {
  const { run } = sandbox({ 'bad.json': '{"a":\n}', 'a.json': '{"$schema":"gone.json"}', 'ok.json': '1' })
  expect(run(['check', 'bad.json'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^bad.json:2:1: [^\n]*\n$/),
  })
  expect(run(['check', 'gone.json', 'ok.json'])).toMatchObject({ status: 2, stdout: '' })
  expect(run(['check', 'a.json', 'bad.json'])).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('bad.json'),
    stderr: expect.stringContaining('a.json: cannot read the schema gone.json: no such file'),
  })
})

test('the schema is the first of the flag, the file, the config, the neighbour and the catalogue', () => {
  const { run, write, shell } = sandbox({
    'a.yaml': '# yaml-language-server: $schema=own.json\na: 1.5\n',
    'flag.json': wants('null'),
    'own.json': wants('boolean'),
    '~/.config/lazy-json/configured.json': wants('array'),
    'a.schema.json': wants('object'),
    'listed.json': wants('string'),
    'catalog.json':
      '{"schemas":[{"fileMatch":["*.yaml"],"url":"flag.json"},{"fileMatch":["work/a.yaml"],"url":"listed.json"}]}',
    [CONFIG]: 'schemas:\n  catalog: catalog.json\n  files:\n    "*.{yml,yaml}": configured.json\n',
  })
  const wanted = (...words) => /must be (.*),/.exec(run(['check', 'a.yaml', ...words]).stdout)[1]
  expect([wanted('--schema', 'flag.json'), wanted()]).toEqual(['null', 'a boolean'])
  write('a.yaml', 'a: 1.5\n')
  expect(wanted()).toBe('a list')
  write(CONFIG, 'schemas:\n  catalog: catalog.json\n')
  expect(wanted()).toBe('an object')
  shell('rm a.schema.json')
  expect(wanted()).toBe('a string')
})

test('each document may name its schema, or a part of one, and $schema is no unknown key', () => {
  const { run } = sandbox({
    's.yaml': '$defs:\n  closed: {additionalProperties: false}\n  other: {$ref: parts/text.json}\n',
    'parts/text.json': wants('string'),
    'd/a.ndjson': '{"$schema":"../s.yaml#/$defs/closed"}\n{"$schema":"../s.yaml#/$defs/other","a":1}\n',
    'd/b.yaml':
      '# yaml-language-server: $schema=../parts/text.json\n---\na: 1\n---\na: 2\n---\n# yaml-language-server: $schema=none\na: 3\n',
  })
  expect(run(['check', 'd']).stdout.match(/^\S+/gm)).toEqual(['d/a.ndjson:2:37:', 'd/b.yaml:3:1:', 'd/b.yaml:5:1:'])
})

describe('text may stand for what the schema wants', () => {
  const properties = {
    port: { type: 'integer', maximum: 9000 },
    version: { type: 'string', pattern: '^1\\.10$' },
    on: { type: 'boolean' },
  }
  const texts = {
    'a.ini': (port, on) => `port = ${port}\nversion = 1.10\non = ${on}\n`,
    'a.env': (port, on) => `port="${port}"\nversion=1.10\non=${on}\n`,
    'a.xml': (port, on) => `<r><port>${port}</port><version>1.10</version><on>${on}</on></r>`,
    'a.csv': (port, on) => `port,version,on\n${port},1.10,${on}\n`,
  }
  test.each(Object.keys(texts))('in %s', (name) => {
    const { run, write } = sandbox({
      's.json': JSON.stringify({ type: 'object', properties: { ...properties, r: { properties } } }),
    })
    const messages = (port, on) => {
      write(name, texts[name](port, on))
      return JSON.parse(run(['check', name, '--schema', 's.json', '-o', 'json']).stdout).map(({ message }) => message)
    }
    expect(messages(80, 'yes')).toEqual([])
    expect(messages(9001, 'maybe')).toEqual(['must be at most 9000, not 9001', 'must be a boolean, not "maybe"'])
  })

  test('but not in TOML, where a date is its text', () => {
    const schema = { properties: { a: { type: 'integer' }, day: { type: 'string', const: '2031-03-09' } } }
    const { run } = sandbox({ 'a.toml': 'a = "1"\nday = 2031-03-09\n', 'a.schema.json': JSON.stringify(schema) })
    expect(run(['check', 'a.toml']).stdout).toBe('a.toml:1:1: .a: must be an integer, not "1"\n')
  })
})

test("a schema's text, and a file's name, stay text", () => {
  const schema = { properties: { a: { pattern: '\x1b[2J]\n::warning::%' } } }
  const { run } = sandbox({ 'x,y:z.json': '{"a":"b"}', 's.json': JSON.stringify(schema) })
  const words = ['check', 'x,y:z.json', '--schema', 's.json']
  expect(run(words).stdout).toMatch(/^[^\x1b\n]*\n$/)
  expect(run([...words, '-o', 'github']).stdout).toMatch(
    /^::error file=x%2Cy%3Az.json,line=1,col=2::\.a: [^\x1b\n]*::warning::%25, not "b"\n$/,
  )
})

test('a data file cannot make us wait on a pipe, or quote a file', () => {
  const { run, shell } = sandbox({
    'a.json': '{"$schema":"pipe"}',
    'b.json': '{"$schema":"secret.json"}',
    'secret.json': '{"a": 1 hunter2}',
  })
  shell('mkfifo pipe')
  const { status, stderr } = run(['check', 'a.json', 'b.json'])
  expect(stderr).toContain('pipe: it is no regular file')
  expect(stderr).toContain('secret.json:1:')
  expect(stderr).not.toContain('hunter2')
  expect(status).toBe(2)
})

test('a broken record is a fault, an empty file lacks its keys, and an expression is not judged', () => {
  const { run } = sandbox({
    's.json': '{"type":"object","required":["a"],"properties":{"a":{"type":"integer"}}}',
    'a.ndjson': '{"a":1}\n{"a":\n{"a":2}\n',
    'b.yaml': '# nothing yet\n',
    'c.tf': 'a = var.count\n',
  })
  expect(run(['check', '--schema', 's.json']).stdout).toBe(
    'a.ndjson:2:1: invalid NDJSON: this line does not parse\nb.yaml:1:1: .: is missing the required key a\n',
  )
})

describe('--in-place --validate', () => {
  const TEXT = '- 1\n- old\n- 3\n'
  const edit = (expression, ...words) => {
    const { run, read } = sandbox({ 'a.yaml': TEXT, 'a.schema.json': '{"items":{"type":"integer"}}' })
    return { ...run(['a.yaml', '--in-place', '--validate', '-e', expression, ...words]), text: read('a.yaml') }
  }

  test.each(['.[2] = "new"', '. + ["old"]', '.[1] = 2 | .[0] = "new"'])('refuses %s', (expression) => {
    expect(edit(expression)).toMatchObject({
      status: 1,
      text: TEXT,
      stderr: expect.stringContaining('would add 1 fault'),
    })
  })

  test.each(['.[0] = 5', 'del(.[0])', '.[1] = "other"'])('takes %s, which leaves the old fault', (expression) => {
    const { status, text } = edit(expression)
    expect([status, text === TEXT]).toEqual([0, false])
  })

  test('holds a dry run to the same rule', () => {
    expect(edit('.[2] = "new"', '--dry-run')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('a.yaml:3:3: .[2]:'),
    })
  })

  test('warns of a file that has no schema', () => {
    const { run } = sandbox({ 'b.json': '{}' })
    expect(run(['b.json', '--in-place', '--validate', '-e', '.a = 1']).stderr).toContain(
      'warning: b.json has no schema',
    )
  })
})
