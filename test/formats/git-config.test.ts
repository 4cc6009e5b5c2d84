/** Git's config files, held to git itself. */
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'
import { exploreHere } from '../support/in-process.js'

const CONFIG = String.raw`[s]
flush = a
	deeper = b#comment
	quoted = "log --pretty=\"%h\" # x" ; why
	mixed = a" ; "b\\c
	long = one \
two
	empty = ; nothing
`

function readByGit(box, name: string) {
  const listed = execFileSync('git', ['config', '-f', join(box.folder, name), '-z', '-l'], { encoding: 'utf8' })
  return Object.fromEntries([...listed.matchAll(/s\.(.+)\n([^\0]*)\0/g)].map(([, key, value]) => [key, value]))
}

test.each(['.gitconfig', '.gitmodules', 'work.gitconfig'])('%s is read as git reads it', async (name) => {
  for (const text of [CONFIG, CONFIG.replaceAll('\n', '\r\n')]) {
    const box = sandbox({ [name]: text })
    const { stdout } = await exploreHere(box, [name], { expression: '.s' })
    expect(JSON.parse(stdout)).toEqual(readByGit(box, name))
  }
})

test('git reads back any text that an edit writes', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a1 ;#"\'\\\n\té='), maxLength: 6 })
  const values = Object.fromEntries(fc.sample(text, { numRuns: 300, seed: 1 }).map((value, at) => [`k${at}`, value]))
  const changes = { ...values, deeper: 'C:\\a', long: 'a; b', empty: 'x' }
  const box = sandbox({ '.gitconfig': CONFIG })
  const before = readByGit(box, '.gitconfig')
  await exploreHere(box, ['.gitconfig'], { 'in-place': true, expression: `.s += ${JSON.stringify(changes)}` })
  expect(readByGit(box, '.gitconfig')).toEqual({ ...before, ...changes })
})

test.each(['.s.a_b = 1', '.["a b"].c = 1'])('%s is refused, since git would refuse the file', async (expression) => {
  const box = sandbox({ '.gitconfig': CONFIG })
  const { stderr } = await exploreHere(box, ['.gitconfig'], { 'in-place': true, expression })
  expect(stderr).toContain("git's config cannot hold")
  expect(readFileSync(join(box.folder, '.gitconfig'), 'utf8')).toBe(CONFIG)
})
