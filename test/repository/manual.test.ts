import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { ROOT, sandbox } from '../support/command.js'

const page = readFileSync(join(ROOT, 'docs/repository.md'), 'utf8')
const blockIn = (language) => new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'm').exec(page)[1]
const values = (tag) => `image:\n  tag: ${tag}\n`

function repository() {
  const box = sandbox({
    '~/.gitconfig': '[user]\nname = t\nemail = t@example.test\n',
    VERSION: '1.0.0\n',
    'charts/my web/Chart.yaml': 'version: 1.0.0\n',
    'charts/my web/values.yaml': values('v1'),
  })
  box.shell('git init -q && git add -A && git commit -qm one && git update-ref refs/remotes/origin/main HEAD')
  return box
}

test("the manual's CI step passes a clean branch, and fails each fault", () => {
  const box = repository()
  const [{ run }] = parse(blockIn('yaml'))
  const step = () => box.shell(`set -e\n${run}`, { env: { GITHUB_STEP_SUMMARY: join(box.home, 'summary') } }).status
  box.write('charts/my web/values.yaml', values('v2'))
  box.shell('git commit -qam two')
  expect(step()).toBe(0)
  expect(box.read('~/summary')).toContain('~ .image.tag: "v1" → "v2"')
  for (const [name, text] of [
    ['charts/my web/values.yaml', values('latest')],
    ['charts/my web/values.yaml', 'a: ['],
    ['VERSION', '2.0.0'],
  ]) {
    box.write(name, text)
    expect(step(), text).toBe(1)
    box.shell('git checkout -q .')
  }
})

test("the manual's hook judges what is staged", () => {
  const box = repository()
  box.write('.git/hooks/pre-commit', blockIn('sh'))
  box.write('charts/my web/values.yaml', values('latest'))
  const refused = box.shell('chmod +x .git/hooks/pre-commit; git commit -qam two')
  expect([refused.status, refused.stderr]).toEqual([1, 'charts/my web/values.yaml: pin the image\n'])
  box.write('charts/my web/values.yaml', values('v2'))
  box.shell('git add -A')
  box.write('charts/my web/values.yaml', values('latest'))
  expect(box.shell('git commit -qm two').status).toBe(0)
})
