import { describe, expect, test } from 'vitest'
import { compileQuery } from '../../src/query/compile.js'
import { sandbox } from '../support/command.js'

const FILES = {
  'list.json': '[{"name": "Ann", "age": 30}, {"name": "bob"}, {"name": "Cy", "age": 5}]',
  'log.ndjson': '{"n": 1}\n{"n": 2}\n{"n": 3}\n',
}

test.each([
  ['.a', 'jq'],
  ['1 / 2', 'jq'],
  ['{_: ._, b: "_"}', 'jq'],
  ['. as $_ | 1', 'jq'],
  ['_', 'cel'],
  ['true ? _ : 1', 'cel'],
  ['size([1])', 'cel'],
])('%s is %s', (text, language) => {
  expect(compileQuery(text).language).toBe(language)
})

describe('the steps', () => {
  test.each([
    [`list.json -w '_.age > 9'`, '[{"name":"Ann","age":30}]'],
    [`list.json -w '.nick | test("a")'`, '[]'],
    [`log.ndjson -w '.n != 2' -e .n`, '1 3'],
    [`list.json -w .age --select 1 -e '{a: .age, b: .name}' --sort descending --limit 1`, '{"b":"Cy"}'],
    ['list.json --search ann', '[{"path":".[0].name","value":"Ann"}]'],
    ['list.json --search Bob', '[]'],
    [`list.json -e '.[].name' --offset 1 --limit 1`, '"bob"'],
    [`list.json -e 'map(.name)' --tail 2`, '["bob","Cy"]'],
    ['log.ndjson --tail 1 --offset 5', '{"n":3}'],
    [`-n -e 'repeat(1)' --limit 2`, '1 1'],
    [`-n --arg a=1 --argjson b=1.0 -e '[$a, $b]'`, '["1",1.0]'],
    [`-n --arg a=1 --argjson b=1.0 -e '[a, b]'`, '["1",1.0]'],
  ])('%s', (words, expected) => {
    const { status, stdout } = sandbox(FILES).shell(`lazy-json -c ${words}`)
    expect([status, stdout.trim().replaceAll('\n', ' ')]).toEqual([0, expected])
  })
})

test.each([
  ['.last-name', 3, '."last-name"'],
  ['lenght', 3, 'did you mean length?'],
  ['.a && .b', 3, '    .a && .b\n       ^\n'],
  ['_.fitler(x, x)', 3, 'did you mean .filter()?'],
  ['_[0].nmae', 5, 'did you mean name?'],
])('the error in %s helps', (expression, expectedStatus, help) => {
  const { status, stderr } = sandbox(FILES).run(['list.json', '-e', expression])
  expect(stderr).toContain(help)
  expect(status).toBe(expectedStatus)
})
