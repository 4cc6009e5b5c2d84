import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { withTag } from '../../src/loaders/yaml/marks.js'
import { compileQuery } from '../../src/query/compile.js'
import { Failure } from '../../src/support/errors.js'
import { dictFromEntries, listOf } from '../../src/tree/built.js'
import { fromJS } from '../../src/tree/convert.js'
import { jsonText } from '../../src/tree/json/writer.js'
import { Marked, tagOf } from '../../src/tree/marks.js'
import { Dict, isContainer, List } from '../../src/tree/value.js'
import { Walker } from '../../src/tree/walk.js'
import { runs } from '../tree/arbitraries.js'
import { CEL_INPUT, celProgram } from './cel-programs.js'
import { input, program } from './jq-programs.js'
import { results } from './support.js'

/** Every scalar and key gets a tag that names it. */
function marked(value) {
  if (value instanceof List) return listOf(value.items().map(marked))
  if (value instanceof Dict)
    return dictFromEntries([...value.entries()].map(([key, field]) => [marked(key), marked(field)]))
  return withTag(value, `!${encodeURIComponent(String(value))}_`)
}

function outcome(text, language, value) {
  const texts: string[] = []
  try {
    compileQuery(text, { language }).run(value, (result) => texts.push(jsonText(result)))
  } catch (error) {
    if (!(error instanceof Failure)) throw error
    texts.push(`error: ${error.message}`)
  }
  return texts
}

describe('to a query, marked values are plain ones', () => {
  test('in jq', () => {
    const property = fc.property(program, input, (text, data) => {
      const throughM = text.replace(/\((null|true|false|-?[\d.]*\d|"[a,b]*")\)/g, '($1 | m)')
      expect(outcome(`def m: tagged("!t"); ${throughM}`, 'jq', marked(fromJS(data)))).toEqual(
        outcome(`def m: tojson | fromjson; ${throughM}`, 'jq', fromJS(data)),
      )
    })
    fc.assert(property, runs(3000))
  })

  test('in CEL', () => {
    const [plain, boxed] = [fromJS(CEL_INPUT), marked(fromJS(CEL_INPUT))]
    const property = fc.property(celProgram, (text) => {
      expect(outcome(text, 'cel', boxed)).toEqual(outcome(text, 'cel', plain))
    })
    fc.assert(property, runs(3000))
  })
})

const LONG = Array.from({ length: 70 }, (_, at) => `item${at}`)
const DATA = {
  a: 'x',
  list: ['c', 'b', 'c'],
  map: { k: 'v', l: 'w' },
  long: LONG,
  wide: Object.fromEntries(LONG.map((key) => [key, key])),
}

function tagsIn(text) {
  const tags: unknown[] = []
  compileQuery(text).run(marked(fromJS(DATA)), (result, withMarks) => {
    if (!isContainer(result)) return void tags.push([result, tagOf(withMarks)])
    for (const walker = new Walker(result); walker.next();)
      if (typeof walker.value === 'string') tags.push([walker.value, tagOf(walker.marked)])
  })
  return tags
}

test.each(
  `.a  ..  .b = .a  {a}  [.list[]]  .list[1:]  .long[1:]  .long + [.a]  .long[3] = .a  del(.long[3], .wide.item3)  .wide.z = .a
  .list | sort, unique, reverse, min, max, first, last, group_by(.), sort_by(.), unique_by(.), max_by(.), map(.), flatten
  .list - ["b"]  .map + .wide  .map * .map  null + .a  [.a] | add  .nope // .a  .a as $x | [$x]  .list as [$x] | $x
  .map | to_entries, with_entries(.), map_values(.), walk(.), keys  reduce .list[] as $x ([]; . + [$x])
  getpath(["a"])  setpath(["z"]; .a)  pick(.map.k)  fromstream(tostream)  [.list, .list] | transpose  def f(g): g; f(.a)
  _.a  [_.a]  {"z": _.a}  _.list[0]  _.list.map(x, x)  _.list.filter(x, true)  _.list.sort()  _.list.distinct()  _.list + [_.a]
  _.map.transformMap(k, v, v)  true ? _.a : 1  _.?a.orValue(1)  _.list.first().value()  cel.bind(x, _.a, x)`.split(
    /\s{2,}/,
  ),
)('%s keeps the marks of what it passes along', (text) => {
  const tags = tagsIn(text)
  expect(tags).not.toHaveLength(0)
  expect(tags).toEqual(tags.map(([value]) => [value, `!${value}_`]))
})

test.each(['"x"', '.a + ""', '.a | ascii_downcase', '"\\(.a)"', '_.a + ""'])('%s has no marks', (text) =>
  expect(tagsIn(text)).toEqual([['x', undefined]]),
)

test.each(['with_entries(.)', '{} + .', '{z: 1} * .', 'del(.l)', '.z = 1', '_.transformMapEntry(k, v, {k: 1})'])(
  '%s keeps the marks of a key',
  (text) =>
    compileQuery(text).run(marked(fromJS(DATA.map)), (result) => expect(result.markedKey('k')).toBeInstanceOf(Marked)),
)

test('a variable wins over an added function of its name', () => {
  const variables = new Map([['tag', 'v1']])
  expect(results('tag + "!"', 'null', { variables })).toBe('"v1!"')
  expect(results('[$tag, tag]', 'null', { variables })).toBe('["v1",null]')
  expect(results('def tag: 1; tag')).toBe('1')
})

test('a tag cannot smuggle YAML in', () => expect(() => results('tagged("!a b: c")')).toThrow('takes a YAML tag'))

test.each([
  ['{z: 0} + .', 'z: 0\na: 1 # one\n'],
  ['{a: 0, z: 0} * .', 'a: 1 # one\nz: 0\n'],
  ['{a: 1, z: 0}', 'a: 1\nz: 0\n'],
])('toyaml knows the text behind an object by its entries, and not by equal ones: %s', (change, text) =>
  expect(results(`"a: 1 # one\\n" | fromyaml | ${change} | toyaml`)).toBe(JSON.stringify(text)),
)

test('text that does not parse is an error that try catches', () =>
  expect(results('try ("a = " | fromtoml) catch .')).toMatch(/^"fromtoml: invalid TOML.*line 1/))

test.each([
  ['.a = strenv(HOST)', '$ENV.HOST'],
  ['env(PORT)', '$ENV.PORT'],
  ['. * load("b.yaml")', '--argfile other=b.yaml'],
  ['.[] as $x ireduce (0; . + $x)', 'reduce .[] as $x'],
  ['.a | from_yaml', 'fromyaml'],
  ['explode(.)', 'not needed'],
  ['sort_keys(..)', 'sort_by(.key)'],
  ['sort_keys(..)', '--sort ascending'],
  ['filename', 'input_filename'],
  ['load_str("a.pem")', '--rawfile text=a.pem'],
  ['select(fileIndex == 0)', 'mergepatch'],
])("yq's %s gets our spelling", (text, hint) =>
  expect(() => compileQuery(text)).toThrow(expect.objectContaining({ hint: expect.stringContaining(hint) })),
)
