import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'

const filesNamed = (...names) => Object.fromEntries(names.map((name) => [name, '{"a": 1}\n']))
const listing = (box, ...words) => box.run([...words, '-r', '-e', 'input_filename'])
const lines = (text) => text.split('\n').filter(Boolean)

test('the walk takes every format and hidden folders, but no README, .git or node_modules', () => {
  const box = sandbox({
    ...filesNamed('.github/ci.yml', '.git/x.json', 'node_modules/x/package.json', 'notes.txt'),
    'pom.xml': '<a/>',
    'README.md': '# Title\n',
    'post.md': '---\na: 1\n---\n',
  })
  expect(listing(box, '--glob', '*')).toEqual({ status: 0, stdout: '.github/ci.yml\npom.xml\npost.md\n', stderr: '' })
})

test('the walk leaves out what git does', () => {
  const names = [
    'a',
    'keep',
    'build/a',
    'sub/a',
    'sub/top',
    'sub/build/a',
    'sub/build/x.tmp',
    'sub/deep/own',
    'top',
    'TOP',
    'private',
  ]
  const box = sandbox({
    ...filesNamed(...names.map((name) => `${name}.json`)),
    '.gitignore': 'build/\r\n/top.json\n*.tmp.json\nk*\n!keep.json\n',
    'sub/.gitignore': '!build/\ndeep/own.json\n',
  })
  box.shell('git init -q && mkdir -p .git/info && echo private.json >>.git/info/exclude')
  for (const folder of ['.', 'sub']) {
    const ofGit = box.shell(`git ls-files --others --exclude-standard ${folder} | grep json`).stdout
    expect(lines(ofGit)).toContain('sub/build/a.json')
    expect(listing(box, folder, '--glob', '*').stdout).toBe(ofGit)
  }
  expect(listing(box, 'build', '--glob', '*').stdout).toBe('build/a.json\n')
})

test.each([
  [['*.yaml'], 'a.yaml db/a.yaml web/a.yaml'],
  [['*.{yaml,yml}', '!db'], 'a.yaml web/a.yaml web/b.yml'],
  [['!db', 'a.yaml'], 'a.yaml web/a.yaml'],
  [['/a.yaml'], 'a.yaml'],
  [['web'], 'web/a.yaml web/b.yml'],
  [['top/web/**'], 'web/a.yaml web/b.yml'],
  [['!a.*'], 'web/b.yml'],
  [['*.data'], 'web/c.data'],
])('--glob %j', (globs, expected) => {
  const box = sandbox(filesNamed('top/a.yaml', 'top/db/a.yaml', 'top/web/a.yaml', 'top/web/b.yml', 'top/web/c.data'))
  const { stdout } = listing(box, 'top', ...globs.flatMap((glob) => ['--glob', glob]))
  expect(lines(stdout.replaceAll('top/', '')).join(' ')).toBe(expected)
})

test('an empty match says so', () => {
  const { stderr } = listing(sandbox(filesNamed('a.json')), '.', '--glob', '*.yaml', '-q')
  expect(stderr).toBe("warning: no file in this folder matches --glob '*.yaml'\n")
})

test('templates are counted, and a broken file is no template', () => {
  const box = sandbox({
    'a.yaml': '{{- if .Values.a }}\na: 1\n{{- end }}\n',
    'b.json': '{"port": {{ port }}}',
    'c.toml.j2': 'a = 1',
    'd.yaml': 'a: "{{ quoted }}"\n',
    'e.yaml': 'a: ${{ github.ref }}\nb: [\n',
  })
  const { status, stdout, stderr } = listing(box, '--glob', '*')
  expect([status, stdout]).toEqual([1, 'd.yaml\n'])
  expect(stderr).toContain('note: passed over 3 templates, such as a.yaml\n')
  expect(stderr).toContain('lazy-json: e.yaml:')
})

test('no link leads out of the folder, in a loop, or to a file for a second time', () => {
  const box = sandbox({ ...filesNamed('top/sub/a.json', 'top/real.txt', 'top-secret/a.json') })
  const links = {
    out: '../top-secret',
    'out.json': '../top-secret/a.json',
    'sub/up': '..',
    self: 'self',
    'again.json': 'sub/a.json',
    'only.json': 'real.txt',
  }
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(box.folder, 'top', name))
  const { stderr } = box.run(['top', '--glob', '*', '--in-place', '-e', '.a += 1'])
  expect(stderr).toContain('did not follow 2 links')
  const values = ['top/sub/a.json', 'top/real.txt', 'top-secret/a.json'].map((name) => JSON.parse(box.read(name)).a)
  expect(values).toEqual([2, 2, 1])
})

test('a plain folder counts what it passed over', () => {
  const box = sandbox({
    ...filesNamed('top/a.json', 'top/.github/ci.yml'),
    'top/pom.xml': '<a/>',
    'top/README.md': 'x',
  })
  const { stdout, stderr } = listing(box, 'top')
  expect(stdout).toBe('top/a.json\n')
  expect(stderr).toMatch(/^note: passed over 2 files .*--glob.*\n$/)
})
