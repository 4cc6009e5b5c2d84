import { loadJq } from 'jq-wasm'
import { describe, expect, test } from 'vitest'
import { allOverloads } from '../../src/query/cel/functions/table.js'
import { MACROS } from '../../src/query/cel/macros.js'
import { functionDocs } from '../../src/query/function-docs.js'
import { ADDITIONS } from '../../src/query/jq/builtins/additions.js'
import { builtinNames } from '../../src/query/jq/builtins/table.js'
import { LANGUAGES } from '../../src/query/query.js'
import { results } from './support.js'

describe.each(LANGUAGES)('the examples of %s', (language) => {
  test.each(functionDocs(language))('$signature', ({ name, example: [expression, expected] }) => {
    expect(expression).toContain(name)
    expect(results(expression, 'null', { language })).toBe(expected)
  })
})

test('every builtin of real jq is defined', async () => {
  const real: string[] = JSON.parse((await loadJq()).raw('null', 'builtins').stdout)
  expect(builtinNames().sort()).toEqual([...real, ...Object.keys(ADDITIONS)].sort())
})

test('every jq builtin has one row', () => {
  const rows = functionDocs('jq')
    .filter(({ name }) => !name.startsWith('@'))
    .map(({ name, signature }) => `${name}/${signature.includes('(') ? signature.split(';').length : 0}`)
  expect(rows.sort()).toEqual(builtinNames().sort())
})

test('every CEL function and macro has a row', () => {
  const rows = functionDocs('cel').map(({ name, suits }) => (suits ? `.${name}` : name))
  const macros = [...MACROS.keys()].map((name) => `.${name}`)
  const special = ['has', 'cel.bind', 'math.greatest', 'math.least']
  expect(new Set(rows)).toEqual(new Set([...allOverloads().map(({ name }) => name), ...macros, ...special]))
})
