import { spawnSync } from 'node:child_process'
import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT, sandbox } from './support/command.js'

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
)

/** In a `console` block, a line that starts with `$ ` is a command, and the lines after it are its stdout. */
function examplesOf(page) {
  const blocks = readFileSync(join(ROOT, page), 'utf8').matchAll(/^```console\n([^]*?)^```$/gm)
  return [...blocks].flatMap(([, block]) => [...block.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)])
}

test.each(PAGES.filter((page) => examplesOf(page).length > 0))('the examples of %s', (page) => {
  const { shell, folder } = sandbox()
  cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true })
  const trimmed = (text) => text.replace(/[ \t]+$/gm, '')
  for (const [, command, stdout] of examplesOf(page))
    expect(trimmed(shell(command).stdout), command).toBe(trimmed(stdout))
})

test('the generated tables and the picture are up to date (npm run docs)', () => {
  const { status, stderr } = spawnSync(process.execPath, ['scripts/docs.js', '--check'], {
    cwd: ROOT,
    encoding: 'utf8',
  })
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' })
})
