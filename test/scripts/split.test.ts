import { chmodSync, existsSync, readdirSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'

const STREAM = '---\n# a pod\nkind: Pod # first\n---\nkind: Job\nn: 0x10 # tries\n---\nkind: Pod\n'

test('results of one name share a file, and keep their text', () => {
  const { run, read } = sandbox({ 'all.yaml': STREAM })
  expect(run(['all.yaml', '--split', '"out/\\(.kind).yaml"'])).toEqual({
    status: 0,
    stdout: '',
    stderr: 'note: wrote 3 results to 2 files\n',
  })
  expect(read('out/Pod.yaml')).toBe('# a pod\nkind: Pod # first\n---\nkind: Pod\n')
  expect(read('out/Job.yaml')).toBe('kind: Job\nn: 0x10 # tries\n')
})

test('the extension tells the format, and comments come along', () => {
  const { run, read } = sandbox({ 'all.yaml': STREAM })
  run(['all.yaml', '--split', '"\\($index).toml"'])
  expect(read('1.toml')).toBe('kind = "Job"\nn = 16 # tries\n')
})

test.each([
  ['yaml', '# the web\n\nname: web # public\n'],
  ['jsonc', '// the web\n\n{\n  "name": "web" // public\n}\n'],
  ['json', '{\n  "name": "web"\n}\n'],
  ['csv', 'name\nweb\n'],
])('an item of a list as .%s', (extension, text) => {
  const { run, read } = sandbox({ 'all.yaml': 'items:\n  # the web\n  - name: web # public\n' })
  run(['all.yaml', '-e', '.items[]', '--split', `.name + ".${extension}"`])
  expect(read(`web.${extension}`)).toBe(text)
})

test('the empty documents that Helm prints get no file', () => {
  const { run, folder } = sandbox()
  run(['--split', '"\\(.kind).yaml"'], { stdin: '---\n# Source: a\n---\n# Source: b\nkind: Job\n' })
  expect(readdirSync(folder)).toEqual(['Job.yaml'])
})

test('a file is overwritten only with --force', () => {
  const { run, read, folder } = sandbox({ 'all.yaml': STREAM, 'Job.yaml': 'mine\n' })
  const words = ['all.yaml', '--split', '.kind + ".yaml"']
  expect(run(words)).toMatchObject({ status: 1, stderr: expect.stringContaining('--force') })
  expect([read('Job.yaml'), existsSync(join(folder, 'Pod.yaml'))]).toEqual(['mine\n', false])
  expect(run([...words, '--force']).status).toBe(0)
  expect(read('Job.yaml')).toContain('kind: Job')
})

test.each([
  ['../home/x.json', 'outside the current folder'],
  ['HOME/x.json', 'outside the current folder'],
  ['away/new/x.json', 'through a link'],
  ['link.json', 'through a link'],
  ['dangling.json', 'a link to nothing'],
  ['.git/x.json', "git's own folder"],
  ['a\nb.json', 'control character'],
  ['out/', "no file's name"],
  ['ok.json/x.json', 'both as a file and as a folder'],
])('the name %j is refused, and nothing is written', (name, reason) => {
  const { run, read, folder, home } = sandbox({ '~/kept.json': '1' })
  symlinkSync(home, join(folder, 'away'))
  symlinkSync(join(home, 'kept.json'), join(folder, 'link.json'))
  symlinkSync(join(home, 'gone.json'), join(folder, 'dangling.json'))
  const stdin = ['ok.json', name.replace('HOME', home)].map((file) => JSON.stringify({ file })).join('\n')
  expect(run(['--split', '.file', '--force'], { stdin })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(reason),
  })
  expect([readdirSync(folder).length, readdirSync(home), read('~/kept.json')]).toEqual([3, ['kept.json'], '1'])
})

test.each([
  ['a format that cannot hold a result', ['--split', '.kind + ".toml"'], 1],
  ['a name that is no string', ['--split', '.n // "a.yaml"'], 5],
  ['a failure on one document', ['-e', '.n + 1 | if . > 1 then error else {} end', '--split', '"a.yaml"'], 5],
])('%s leaves no file', (_, words, status) => {
  const { run, folder } = sandbox({ 'all.yaml': STREAM })
  expect(run(['all.yaml', ...words]).status).toBe(status)
  expect(readdirSync(folder)).toEqual(['all.yaml'])
})

test('a part of a private file is private', () => {
  const { run, folder } = sandbox({ 'all.yaml': STREAM })
  chmodSync(join(folder, 'all.yaml'), 0o600)
  run(['all.yaml', '--split', '.kind + ".yaml"'])
  expect(statSync(join(folder, 'Job.yaml')).mode & 0o777).toBe(0o600)
})
