import { expect, test } from 'vitest'
import { namedKeys } from '../../src/query/predicate/named-keys.js'
import { sandbox } from '../support/command.js'

test.each([
  ['.a.b == 1 and (.c | not)', 'jq', 'a a.b c'],
  ['.tags[] | select(.on) | .["x y"]', 'jq', 'tags tags.*.on tags.*.x y'],
  ['any(.items[]; .n > 1)', 'jq', 'items items.*.n'],
  ['.body | fromjson | .n', 'jq', 'body'],
  ['to_entries | any(.key == "a")', 'jq', ''],
  ['_.a.b == 1 || has(_.c) || _["d e"].size() > 0', 'cel', 'a a.b c d e'],
  ['_.items.exists(x, x.n > _.least)', 'cel', 'items items.*.n least'],
] as const)('%s names its keys', (text, language, keys) => {
  const paths = namedKeys(text, language).map((path) => path.map((step) => step ?? '*').join('.'))
  expect(paths.join(' ')).toBe(keys)
})

const FILES = {
  'z.csv': 'name,zip\nHolt,00501\nNome,99762\n',
  'e.json': '{"items": [{"n": 5}, {"n": 9}]}',
  'log.ndjson': '{"a": 1}\nplain\n{"a": 2, "late": true}\n',
}

test.each([
  [`z.csv -w '.zip > 99000'`, 'compares the text "00501" with the number 99000'],
  [`z.csv -w '_.zip == 99762'`, 'compares the text "00501" with the number 99762'],
  [`z.csv -w '.nme == "Holt"'`, 'names .nme, which no row has; did you mean .name?'],
  [`z.csv -w '_.nme == "Holt"'`, 'names _.nme, which no row has; did you mean _.name?'],
  [`z.csv -w '.name == "Ely" and .state.code == 1'`, 'names .state, which no row has\n'],
  [`e.json -w '.n > 6' -e .items`, '--where runs before -e'],
  [`diff z.csv z.csv -w .nme`, 'names .nme'],
  ['diff e.json e.json -e .itms', 'no data was compared'],
])('%s says why', (words, remark) => {
  expect(sandbox(FILES).shell(`lazy-json ${words}`)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(remark),
  })
})

test.each([`z.csv -w '(.zip | tonumber) > 99000'`, `z.csv -w '.name == "Ely"'`, 'log.ndjson -w .late'])(
  '%s gets no remark',
  (words) => expect(sandbox(FILES).shell(`lazy-json ${words}`).stderr).not.toContain('--where'),
)

test.each(['.n > 6', '_.n > 6'])('beside --select, the note on %s gives a command that works', (predicate) => {
  const box = sandbox(FILES)
  const { stderr } = box.run(['e.json', '--select', '.items', '-w', predicate, '-o', 'csv'])
  expect(box.shell(/write: (.*)/.exec(stderr)![1]).stdout).toBe('n\n9\n')
})

test('a file that is printed in blocks has its keys looked for in all of them', () => {
  const row = `{"name":"${'x'.repeat(1000)}"}\n`
  const box = sandbox({ 'big.ndjson': `${row.repeat(9000)}{"rare":1}\n${row.repeat(9000)}` })
  expect(box.run(['big.ndjson', '-c', '-w', '.rare or .nme'])).toMatchObject({
    stdout: '{"rare":1}\n',
    stderr: 'warning: --where names .nme, which no row has; did you mean .name?\n',
  })
})
