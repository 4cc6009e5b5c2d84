/** The quick path and oclif's read a command line alike, and run the same commands. */
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DIFF_COMMAND, MAIN_COMMAND, readManifest } from '../../src/cli/startup/manifest.js'
import { quickParse } from '../../src/cli/startup/quick-parse.js'
import { route } from '../../src/cli/startup/route.js'
import { parseWithOclif } from '../../src/commands/base.js'
import { COMMANDS } from '../../src/commands/index.js'
import { ROOT, sandbox } from '../support/command.js'

const manifest = readManifest()
const outcomeOf = async (parse) => {
  try {
    return await parse()
  } catch {
    return undefined
  }
}

test.each([MAIN_COMMAND, DIFF_COMMAND])(
  'for %s, the quick parser takes what oclif takes, with the same meaning',
  async (id) => {
    const spec = manifest.commands[id]
    const flagWords = Object.values(spec.flags).map(({ name, char, type, options, allowNo }) => {
      const long = [`--${name}`, ...(allowNo ? [`--no-${name}`] : [])]
      const spelling = fc.constantFrom(...long, ...(char ? [`-${char}`] : []))
      if (type === 'boolean') return spelling.map((word) => [word])
      const value = fc.constantFrom(...(options ?? ['x', '.a b', 'k=v', '3']), 'other')
      return fc
        .tuple(spelling, value, fc.boolean())
        .map(([word, text, isJoined]) => (isJoined ? [word + (word.startsWith('--') ? '=' : '') + text] : [word, text]))
    })
    const otherWords = fc.constantFrom(
      ['a.json'],
      ['-'],
      ['--nope'],
      ['-cr'],
      ['-o', 'json'],
      ['-o', 'yaml'],
      ['-e', '.'],
    )
    const line = fc.array(fc.oneof(fc.oneof(...flagWords), otherWords), { maxLength: 5 }).map((parts) => parts.flat())
    let taken = 0
    const property = fc.asyncProperty(line, async (argv) => {
      const quick = await outcomeOf(() => quickParse(argv, spec))
      expect(quick).toEqual(await outcomeOf(() => parseWithOclif(argv, COMMANDS[id])))
      if (quick) taken++
    })
    await fc.assert(property, { seed: 13, numRuns: 1000 })
    expect(taken).toBeGreaterThan(400)
  },
)

test.each([
  'a.json -e .a',
  'a.json -o json -o yaml',
  'jq .a a.json',
  'diff a.json a.json -o jq',
  '--version',
  'a.json --snapshot',
])("oclif's class for `%s` prints what the quick path does", (line) => {
  const box = sandbox({ 'a.json': '{"a": [1]}' })
  const script = `
      const { runCommand } = await import(${JSON.stringify(pathToFileURL(join(ROOT, 'dist/commands/run.js')))})
      process.exit(await runCommand(${JSON.stringify(line.split(' '))}))`
  const options = { cwd: box.folder, env: box.env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] }
  const { status, stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', script], options)
  expect({ status, stdout }).toEqual({ status: 0, stdout: box.run(line.split(' ')).stdout })
})

test('every command of the manifest is reached by its words', () => {
  for (const id of Object.keys(manifest.commands).filter((id) => id !== MAIN_COMMAND))
    expect(route([...id.split(':'), 'x'], manifest)).toMatchObject({ id, argv: ['x'] })
  expect(route([MAIN_COMMAND], manifest)).toMatchObject({ id: MAIN_COMMAND, argv: [MAIN_COMMAND] })
})

test("an existing file hides a command's name, unless the command says otherwise", () => {
  const withCommand = (hidesFile) => ({ commands: { ...manifest.commands, src: { id: 'src', hidesFile } } })
  expect([false, true].map((hidesFile) => route(['src'], withCommand(hidesFile)).id)).toEqual([MAIN_COMMAND, 'src'])
})
