import { existsSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { diff, edit, evaluate, toJS } from '../../src/library/index.js'
import { sandbox } from '../support/command.js'

const replayed = (expression, value) => toJS([...evaluate(expression, value)][0])

describe('--ignore', () => {
  const old = { at: 1, pods: [{ uid: 1, n: 1 }], 'a[]': 1, tags: [1, 2] }
  const fresh = { at: 2, pods: [{ uid: 2, n: 2 }], 'a[]': 2, tags: [3, 4] }
  const all = ['.at', '.pods[0].uid', '.pods[0].n', '."a[]"', '.tags[0]', '.tags[1]']
  test.each([
    ['.pods[].uid', ['.pods[0].uid']],
    ['$.pods[*].uid', ['.pods[0].uid']],
    ['.[][].n', ['.pods[0].n']],
    ['."a[]"', ['."a[]"']],
    ['.tags[0]', ['.tags[0]']],
    ['.tags[]', ['.tags[0]', '.tags[1]']],
    ['.at.deeper', []],
  ])('%s', (path, gone) => {
    const paths = diff(old, fresh, { ignore: [path] }).map((difference) => difference.path)
    expect(paths).toEqual(all.filter((one) => !gone.includes(one)))
  })

  test('applies to each document and each row', () => {
    const box = sandbox({ 'a.yaml': 'at: 1\n---\nat: 2\n', 'b.csv': 'at\n3\n4\n' })
    expect(box.run(['diff', 'a.yaml', 'b.csv']).status).toBe(1)
    expect(box.run(['diff', 'a.yaml', 'b.csv', '--ignore', 'at']).status).toBe(0)
  })
})

test('--unordered finds a difference exactly where the sorted values have one, and its jq form mends it', () => {
  const { node } = fc.letrec((tie) => ({
    node: fc.oneof(
      { maxDepth: 3 },
      fc.nat(2),
      fc.array(tie('node'), { maxLength: 4 }),
      fc.record({ id: fc.nat(3), v: tie('node') }),
    ),
  }))
  const mapLists = (value, change) =>
    Array.isArray(value)
      ? change(value.map((item) => mapLists(item, change)))
      : value?.id === undefined
        ? value
        : { id: value.id, v: mapLists(value.v, change) }
  const sorted = (value) =>
    JSON.stringify(mapLists(value, (list) => list.sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1))))
  const property = fc.property(node, node, (old, fresh) => {
    expect(
      diff(
        old,
        mapLists(old, (list) => list.reverse()),
        { unordered: true },
      ),
    ).toEqual([])
    expect(diff(old, fresh, { unordered: true }).length === 0).toBe(sorted(old) === sorted(fresh))
    expect(sorted(replayed(diff(old, fresh, { unordered: true, format: 'jq' }), old))).toBe(sorted(fresh))
  })
  fc.assert(property, { seed: 26, numRuns: 1000 })
})

describe('-o jq on a third file', () => {
  const named = (names) => ({ env: [...names].map((name) => ({ name })) })
  test.each([
    ['ABC', 'AC', 'BXCA', 'XCA'],
    ['AB', 'ANB', 'XBAY', 'XBANY'],
    ['AB', 'ANB', 'XB', 'XBN'],
    ['AB', 'NAB', 'XB', 'NXB'],
    ['ABC', 'BCA', 'AXBCY', 'XBCAY'],
  ])('%s → %s turns %s into %s', (old, fresh, third, expected) => {
    expect(replayed(diff(named(old), named(fresh), { format: 'jq' }), named(third))).toEqual(named(expected))
  })

  test('items that move or stay keep their comments', () => {
    const expression = diff(named('ABC'), named('BXCA'), { format: 'jq' })
    expect(edit('env:\n  - name: A # a\n  - name: B # b\n  - name: C # c\n', expression)).toBe(
      'env:\n  - name: B # b\n  - name: X\n  - name: C # c\n  - name: A # a\n',
    )
  })
})

describe('for reading', () => {
  const object = (kind, rest) => `kind: ${kind}\nmetadata:\n  name: web\n${rest}`
  const files = {
    'a.yaml': `${object('Pod', 'n: 1\n')}---\n${object('Job', '')}`,
    'b.yaml': `${object('Pod', 'n: 2\nports: [80]\n')}---\n${object('Service', 'note: "```"\n')}`,
  }

  test('--full shows whole subtrees under the names of their documents', () => {
    expect(sandbox(files).run(['diff', 'a.yaml', 'b.yaml', '--full']).stdout).toBe(`Pod web
~ .n: 1 → 2
+ .ports:
+     - 80

Job web (removed)
- kind: Job
- metadata:
-   name: web

Service web (added)
+ kind: Service
+ metadata:
+   name: web
+ note: "\`\`\`"
4 differences: 1 changed, 2 added, 1 removed
`)
  })

  test('in Markdown, no data can end its code block', () => {
    const { stdout } = sandbox(files).run(['diff', 'a.yaml', 'b.yaml', '-o', 'markdown', '--color'])
    expect(stdout).toContain('#### `Pod web`\n\n```diff\n~ .n: 1 → 2\n')
    expect(stdout).toMatch(/#### `Service web` \(added\)\n\n````diff\n[^]*\n````\n\n4 differences/)
  })
})

describe('folders', () => {
  const files = {
    ...{ 'a/.github/ci.yml': 'p: 1\n', 'a/.same/x.yml': 'p: 1\n', 'a/x.json': '1', 'a/.git/x': '1' },
    ...{ 'b/.github/ci.yml': 'p: 2\n', 'b/.same/x.yml': 'p: 1\n', 'b/x.json': '1', 'b/.git/x': '2' },
  }
  const shown = '.github/ci.yml\n~ .p: 1 → 2\n1 difference: 1 changed\n'

  test('a note names the hidden folders that differ', () => {
    const { status, stderr } = sandbox(files).run(['diff', 'a', 'b'])
    expect([status, stderr]).toEqual([0, expect.stringContaining('differ: .github; --hidden')])
  })

  test('--hidden and --glob take them', () => {
    const box = sandbox(files)
    expect(box.run(['diff', 'a', 'b', '--hidden']).stdout).toBe(shown)
    box.write('b/x.json', '2')
    expect(box.run(['diff', 'a', 'b', '--glob', '*.yml']).stdout).toBe(shown)
  })
})

describe('revisions', () => {
  function repository() {
    const box = sandbox({
      '~/.gitconfig': '[user]\nname = t\nemail = t@example.test\n',
      '.github/ci.yml': 'p: 1\n',
      'sub/é a.yaml': 'a: 1\n',
      'note.yaml': 'n: 1\n',
      'old.json': '{"long enough to be seen as renamed": 1}\n',
    })
    box.shell('git init -q && ln -s note.yaml link.yaml && git add -A && git commit -qm one')
    box.write('sub/é a.yaml', 'a: 2\n')
    return box
  }

  test('REV:PATH is a source, from the top or from the current folder', () => {
    const box = repository()
    const { stdout } = box.shell(`cd sub; lazy-json -c 'HEAD:sub/é a.yaml' 'HEAD:é a.yaml' HEAD:link.yaml
      lazy-json -nc --argfile o=HEAD:note.yaml -e '$o'; lazy-json grep p HEAD:.github/ci.yml; lazy-json diff HEAD:sub .`)
    expect(stdout).toBe(
      '{"a":1}\n{"a":1}\n{"n":1}\n{"n":1}\nHEAD:.github/ci.yml:1:1: .p = 1\né a.yaml\n~ .a: 1 → 2\n1 difference: 1 changed\n',
    )
    expect(box.run(['HEAD:gone.yaml']).stderr).toContain('gone.yaml is not in HEAD')
    expect(box.run(['HEAD:note.yaml', '--in-place', '-e', '.n = 2']).status).toBe(2)
    box.write('HEAD:note.yaml', 'n: 3\n')
    expect(box.run(['HEAD:note.yaml', '-c']).stdout).toBe('{"n":3}\n')
  })

  test('--git gives each changed file its lines, in the work tree and between revisions', () => {
    const box = repository()
    box.shell(
      `echo 'p: 2' >.github/ci.yml; echo '# why' >>note.yaml; git mv old.json new.json; ln -sf x link.yaml; chmod +x sub/*`,
    )
    const expected = `.github/ci.yml
~ .p: 1 → 2

link.yaml
  symbolic link
~ .: "note.yaml" → "x"

old.json → new.json
  renamed

note.yaml
  only comments or layout changed

sub/é a.yaml
  mode 100644 → 100755
~ .a: 1 → 2

3 differences in 5 files: 3 changed
`
    expect(box.shell('cd sub; lazy-json diff --git HEAD')).toEqual({ status: 1, stdout: expected, stderr: '' })
    expect(box.shell('git commit -qam two; lazy-json diff --git HEAD~..HEAD').stdout).toBe(expected)
    expect(box.run(['diff', '--git', 'HEAD'])).toEqual({ status: 0, stdout: '', stderr: '' })
    expect(box.run(['diff', '--git', 'HEAD~', 'sub', '-o', 'jq']).stdout).toBe('.a = 2\n')
    expect(box.run(['diff', '--git', 'HEAD~', '--glob', '*.yml', '-o', 'jq']).stdout).toBe('.p = 2\n')
  })

  test('an untracked file is counted', () => {
    const box = repository()
    box.write('fresh.yaml', 'a: 1\n')
    expect(box.run(['diff', '--git', 'HEAD']).stderr).toContain('1 untracked file: fresh.yaml')
  })

  test.each([[['--git=--output=made']], [['--git', 'nothing']], [['--git', 'HEAD', 'mistyped']]])(
    'diff %j is trouble',
    (words) => {
      const box = repository()
      expect(box.run(['diff', ...words]).status).toBe(2)
      expect(existsSync(join(box.folder, 'made'))).toBe(false)
    },
  )
})
