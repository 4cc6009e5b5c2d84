import { describe, expect, test } from 'vitest'
import { commentOf, evaluate, load, render, toJS } from '../../src/library/index.js'
import { sandbox } from '../support/command.js'
import { exploreHere } from '../support/in-process.js'

const YAML = '# why\nname: web # short\nimage:\n  # where\n  repo: a # which\n  tag: b\n'
const printed = (flags, text = YAML) => exploreHere(sandbox({ 'a.yaml': text }), ['a.yaml'], flags)

describe('a comment that was set', () => {
  test.each([
    ['yaml', 'a: x # one\n# two\nb: z\n'],
    ['toml', 'a = "x" # one\n# two\nb = "z"\n'],
    ['json5', '{\n  a: "x", // one\n  // two\n  b: "z"\n}\n'],
    ['ini', '# one\na = x\n# two\nb = z\n'],
    ['env', 'a=x # one\n# two\nb=z\n'],
    ['properties', '# one\na=x\n# two\nb=z\n'],
  ])('is printed in %s', (format, text) => {
    const [built] = evaluate('{a: ("x" | commented("one")), b: ("z" | commented_above("two"))}', null)
    expect(render(built, { format })).toBe(text)
  })

  test('replaces the one that a printed part had', async () => {
    const { stdout } = await printed({ output: 'yaml', expression: '.image | .repo |= commented_above("new")' })
    expect(stdout).toBe('# new\nrepo: a # which\ntag: b\n')
  })

  test('stands beside a lone scalar, and in the text of toyaml', async () => {
    const expression = '.name | commented("x") | ., ({a: .} | toyaml)'
    expect((await printed({ output: 'yaml', expression })).stdout).toBe('web # x\n---\n"a: web # x\\n"\n')
  })
})

describe('--comments', () => {
  test.each(['toml', 'json5', 'xml'])("brings a source's comments into %s, with the same data", (format) => {
    const [value] = evaluate('{root: .}', load(YAML))
    const read = load(render(value, { format, comments: true }), { format })
    expect(toJS(read)).toEqual(toJS(value))
    expect(commentOf(read, '.root.image.repo')).toEqual({ above: 'where', beside: 'which' })
    expect(render(value, { format })).not.toContain('which')
  })

  test('loses no heading, example or comment between entries, and repeats none', async () => {
    const text = '# c1\n---\n# c2\na: 1\n\n# c3\n\nb: []\n# - c4\n\n# c5\n'
    const { stdout } = await printed({ output: 'toml', comments: true }, text)
    expect(stdout.match(/c\d/g)).toEqual(['c1', 'c2', 'c3', 'c4', 'c5'])
  })

  test('follows a scalar into a new object', async () => {
    const { stdout } = await printed({ output: 'toml', comments: true, expression: '{r: .image.repo}' })
    expect(stdout).toBe('# where\nr = "a" # which\n')
  })

  test('adds nothing to a part that has its own text', async () => {
    const flags = { output: 'yaml', expression: '.image' }
    expect((await printed({ ...flags, comments: true })).stdout).toBe((await printed(flags)).stdout)
  })

  test('goes with --flatten', async () => {
    const { stdout } = await printed({ output: 'env', comments: true, flatten: true })
    expect(stdout).toContain('# where\nIMAGE_REPO=a # which\n')
  })

  test('says so when the output has none', async () => {
    expect((await printed({ output: 'json', comments: true })).stderr).toContain('--comments has no effect')
  })
})

test("yq's names for comments get a hint", async () => {
  expect((await printed({ expression: '.name headComment = "x"' })).stderr).toContain('|= commented_above("x")')
})
