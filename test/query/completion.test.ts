import fc from 'fast-check'
import { expect, test } from 'vitest'
import { likelyLanguage } from '../../src/query/compile.js'
import { completeQuery, type CompletionOptions } from '../../src/query/completion.js'
import { LANGUAGES, type Language } from '../../src/query/query.js'
import { List, type Value } from '../../src/tree/value.js'
import { json } from './support.js'

const DATA = json(`{"name": "shop", "my field": {"x": 1}, "Total": 3, "items": [
  {"id": 1, "tags": ["a"], "owner": {"email": "e"}}, {"id": 2, "price": 5}]}`)

/** The whole text after each completion. */
function completed(text: string, options?: CompletionOptions, language: Language = likelyLanguage(text)): string[] {
  return completeQuery(text, language, [DATA], options).map((found) => text.slice(0, found.start) + found.text)
}

// What is typed, and after the ¦ what the first completion adds to it.
test.each([
  '¦.name',
  '.na¦me',
  '."my f¦ield"',
  '."na¦me"',
  '.["my¦ field"]',
  '."my field".¦x',
  '.items[¦]',
  '.items[0]¦.id',
  '.items[].p¦rice',
  '.items[-1].p¦rice',
  '.items[1:][]?.owner?.e¦mail',
  '.items | .¦[]',
  '.items[] | ¦.id',
  '.items[] | select(.id > 1 and .pr¦ice',
  '.items[] | select(.id > 1) | .ow¦ner',
  '.items | map(.owner) | first | .e¦mail',
  '.items | sort_by(.pr¦ice',
  '.items | group_by(.id)[] | max_by(.t¦ags',
  '.items[] | {a: .owner | .email, b: .t¦ags',
  '.items[] | {id, ow¦ner',
  '.items[] | {who: .owner} | .who.e¦mail',
  '[.items[].owner] | .[0].e¦mail',
  '.items[0].id + .To¦tal',
  '.items[] as $item | .na¦me',
  '.items[] as $item | $item.ow¦ner',
  '.items[] as $item | $i¦tem',
  '.items[] |= .ow¦ner',
  '.items[].id = 1 | .na¦me',
  'any(.items[]; .pr¦ice',
  'to_entries[] | .v¦alue',
  '.. | .em¦ail',
  'if .name then .items[0] else . end | .ow¦ner',
  '.items[] | "\\(.id): \\(.ow¦ner',
  '.items | sort_b¦y(',
  '.name | ascii_d¦owncase',
  '.name | @ba¦se64',
  '_¦.name',
  '_.na¦me',
  '_.?na¦me',
  '_["my¦ field"]',
  '_["my field"].¦x',
  '_.items[¦0]',
  '_.items.ma¦p(',
  '_.items.si¦ze()',
  '_.items.map(i, ¦i.id',
  '_.items.map(i, i.ow¦ner',
  '_.items.filter(i, i.id > 1 && _.na¦me',
  '_.items.filter(i, i.id > 1).map(j, j.owner)[0].e¦mail',
  '_.items.all(at, item, item.pr¦ice',
  '_.items.map(i, {"who": i.owner})[0].who.e¦mail',
  'cel.bind(o, _.items[0].owner, o.e¦mail',
  '_.Total + math.sq¦rt(',
  'has(_.items[0].ow¦ner',
])('%s', (example) => {
  const [typed, added] = example.split('¦')
  expect(completed(typed)[0]).toBe(typed + added)
})

test.each([
  ['.my', '."my field"'],
  ['_.my', '_["my field"]'],
  ['.tot', '.Total'],
  ['.items.', '.items[]'],
])('%s is respelled as %s', (typed, expected) => {
  expect(completed(typed)[0]).toBe(expected)
})

test.each(['.nothing.', '.ame', '.name == "na', '.name # .', '.name '])('nothing follows %s', (typed) => {
  expect(completed(typed)).toEqual([])
})

test('keys come first, with a summary of their values', () => {
  const found = completeQuery('', 'cel', [DATA]).map(({ text, detail }) => `${text} ${detail}`)
  expect(found.slice(0, 4)).toEqual(['_.name string', '_["my field"] 1 key', '_.Total number', '_.items 2 items'])
})

test('functions suit the type of the node', () => {
  expect(completed('.name | s')).toContain('.name | split(')
  expect(completed('.name | s')).not.toContain('.name | sort')
  expect(completed('_.items.s')).toContain('_.items.sort()')
  expect(completed('_.items.s')).not.toContain('_.items.split(')
})

test('a path has no functions and no iteration', () => {
  expect(completed('.items', { pathsOnly: true })).toEqual(['.items', '.items[0]'])
  expect(completed('_.name.', { pathsOnly: true })).toEqual([])
})

test('a custom function shows its hint', () => {
  const functions = [{ signature: 'string.shout(): string', handler: () => '', hint: 'In capitals' }]
  expect(completeQuery('_.name.sh', 'cel', [DATA], { functions })).toEqual([
    { start: 6, text: '.shout()', label: 'string.shout(): string', detail: 'In capitals', isFunction: true },
  ])
})

test('only a sample of an endless list is read', () => {
  class Endless extends List {
    readonly size = Number.MAX_SAFE_INTEGER
    at(): Value {
      return DATA
    }
  }
  expect(completeQuery('repeat(1), map(.items[].ow', 'jq', [new Endless()])[0].text).toBe('.owner')
})

test('any text can be completed', () => {
  const pieces = fc.constantFrom(
    ...'. .. [ ] ( ) { } " \' \\ \\( | , ; : ? _ items map any as $x if end 0 # é'.split(' '),
    ' ',
  )
  const property = fc.property(
    fc.array(pieces, { maxLength: 12 }),
    fc.constantFrom(...LANGUAGES),
    (parts, language) => {
      const text = parts.join('')
      return completeQuery(text, language, [DATA]).every(({ start }) => start <= text.length)
    },
  )
  fc.assert(property, { seed: 1, numRuns: 3000 })
})
