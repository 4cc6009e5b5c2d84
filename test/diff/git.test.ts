import { spawnSync } from 'node:child_process'
import { describe, expect, test } from 'vitest'
import { sandbox } from '../support/command.js'

const hasGit = spawnSync('git', ['--version']).status === 0

/** What `git diff` prints for a change to a repository of these files. */
function gitDiff(change, { before = ':', flags = '', options = '' } = {}) {
  const commit = 'git add -A && git -c user.name=t -c user.email=t@example.com commit -qm first'
  const diff = `GIT_EXTERNAL_DIFF='lazy-json diff ${flags} --' git ${options} diff --cached -M`
  const files = { 'a.json': '{"a":1}\n', 'b.yaml': 'b: 1 # one\n' }
  return sandbox(files).shell(`git init -q && ${before} && ${commit} && ${change} && git add -A && ${diff}`)
}

describe.skipIf(!hasGit)('under git (skipped without git)', () => {
  test.each([
    ['chmod +x a.json', 'a.json\n  mode 100644 → 100755\n'],
    ['mv a.json c.json', 'a.json → c.json\n  renamed\n'],
    [': > a.json', 'a.json (emptied)\n- .a: 1\n1 difference: 1 removed\n'],
    [': > c.json', 'c.json (added)\n  it holds no data\n'],
    ['echo "b:  1 # two" > b.yaml', 'b.yaml\n  only comments or layout changed\n'],
  ])('%s gets a line', (change, stdout) => {
    expect(gitDiff(change)).toEqual({ status: 0, stdout, stderr: '' })
  })

  test("a link's target is compared as text, whatever the link is called", () => {
    const { stdout, stderr } = gitDiff('ln -sfn new.csv l.csv', { before: 'ln -s old.csv l.csv' })
    expect(stdout).toContain('l.csv\n  symbolic link\n~ .: "old.csv" → "new.csv"\n')
    expect(stderr).toBe('')
  })

  test('a folder named diff does not hide the command', () => {
    expect(gitDiff('echo "b: 2" > b.yaml', { before: 'mkdir diff' }).stdout).toContain('~ .b: 1 → 2')
  })

  test('a file on which the expression fails is compared whole, and one whose change it drops gets no line', () => {
    const result = gitDiff('echo [1] > a.json && echo "b: 2" > b.yaml', { flags: '-e "del(.b)"' })
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining('so the whole file is compared') })
    expect(result.stdout).toContain('a.json')
    expect(result.stdout).not.toContain('b.yaml')
  })

  test.each([
    ['auto', true],
    ['never', false],
  ])("color.ui=%s holds in git's pager", (setting, hasColor) => {
    const change = 'echo "b: 2" > b.yaml && export GIT_PAGER_IN_USE=true'
    expect(gitDiff(change, { options: `-c color.ui=${setting}` }).stdout.includes('\x1b[')).toBe(hasColor)
  })
})
