import { expect, test } from 'vitest'
import { results } from './support.js'

const DATA = '{"2": 12.50, "1": 17293822569102704641, "n": 7, "x": 2.0, "none": null, "rows": [{"a": 1}, {"b": 2}]}'

test.each([
  ['[_["2"], _["1"]]', '[12.50,17293822569102704641]'],
  ['_.map(key, key).slice(0, 2)', '["2","1"]'],
  ['{"2": 1, "1": 2}', '{"2":1,"1":2}'],
  ['[type(_.n), type(_.x)]', '["int","double"]'],
  ['[_.n / 2, _.n / _.x, -_.n % 2]', '[3,3.5,-1]'],
  ['_.n == 7.0 && _.n < 7.5', 'true'],
  ['_.rows.map(r, r.?a.orValue(0))', '[1,0]'],
  ['_.rows.map(r, has(r.b), r.b)', '[2]'],
  ['_.rows.exists(r, r.b == 2)', 'true'],
  ['_.missing > 1 || true', 'true'],
  ['_.?none.deeper.hasValue()', 'false'],
  ['[?_.?missing, ?optional.of(_.n)]', '[7]'],
  ['{?"a": _.?missing, "b": r"\\n"}', '{"b":"\\\\n"}'],
  ['"é😀a".indexOf("a") + size("😀")', '3'],
  ['timestamp("2031-03-09T06:15:00+01:00") + duration("1.5h")', '"2031-03-09T06:45:00Z"'],
  ['9223372036854775806 + 1', '9223372036854775807'],
])('%s gives %s', (expression, expected) => {
  expect(results(expression, DATA, { language: 'cel' })).toBe(expected)
})

test.each([
  ['9223372036854775807 + 1', 'overflow'],
  ['_.n / 0', 'division by zero'],
  ['_.n + "a"', 'no such overload'],
  ['_.rows[2]', 'out of range'],
  ['{"a": 1, "a": 2}', 'repeats the key'],
  ['"a".matches("(?=a)")', 'regexp'],
])('%s fails with %s', (expression, message) => {
  expect(() => results(expression, DATA, { language: 'cel' })).toThrow(message)
})

test('custom functions get and give plain data', () => {
  const functions = [
    { signature: 'list.count(string): int', handler: (rows, key) => rows.filter((row) => key in row).length },
  ]
  expect(results('_.rows.count("a")', DATA, { functions })).toBe('1')
})
