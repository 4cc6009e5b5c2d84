import fc from 'fast-check'
import { expect, test } from 'vitest'
import { jsonText } from '../../src/tree/json/writer.js'
import { parsePath, resolvePath } from '../../src/tree/path-parser.js'
import { formatPath, PATH_STYLES, valueAtPath } from '../../src/tree/path.js'
import { setIn, withAppended, withEntry, withItem, withoutItem, withoutKey } from '../../src/tree/update.js'
import type { Dict, List } from '../../src/tree/value.js'
import { Walker } from '../../src/tree/walk.js'
import { parsed } from '../input/read.js'
import { runs, tree } from './arbitraries.js'

/** Small containers are copied and large ones keep a journal, so both sizes are tried. */
const size = fc.constantFrom(0, 3, 31, 40)
/** `from` picks any earlier version to update, as undo does. */
const steps = fc.array(fc.record({ from: fc.nat(3), action: fc.nat(2), at: fc.nat(45) }), {
  maxLength: 30,
  size: 'max',
})

test('every version of an object stays equal to a Map that had the same updates', () => {
  fc.assert(
    fc.property(size, steps, (count, updates) => {
      const start = new Map(Array.from({ length: count }, (_, at) => [`k${at}`, at]))
      const versions: [Dict, Map<string, number>][] = [[parsed(JSON.stringify(Object.fromEntries(start))), start]]
      for (const [value, { from, action, at }] of updates.entries()) {
        const [dict, before] = versions.at(-1 - (from % versions.length))
        const model = new Map(before)
        if (action === 0) model.delete(`k${at}`)
        else model.set(`k${at}`, -value - 1)
        versions.push([action === 0 ? withoutKey(dict, `k${at}`) : withEntry(dict, `k${at}`, -value - 1), model])
      }
      for (const [dict, model] of versions) {
        expect([...dict.entries()]).toEqual([...model])
        expect(updates.map(({ at }) => dict.get(`k${at}`))).toEqual(updates.map(({ at }) => model.get(`k${at}`)))
        expect([...model.keys()].every((key, at) => dict.positionOf(key) === at)).toBe(true)
      }
    }),
    runs(200),
  )
})

test('every version of a list stays equal to an array that had the same updates', () => {
  fc.assert(
    fc.property(size, steps, (count, updates) => {
      const start = Array.from({ length: count }, (_, at) => at)
      const versions: [List, number[]][] = [[parsed(JSON.stringify(start)), start]]
      for (const [value, { from, action, at }] of updates.entries()) {
        const [list, model] = versions.at(-1 - (from % versions.length))
        const position = at % (model.length + 1)
        if (action === 0) versions.push([withItem(list, position, value), model.toSpliced(position, 1, value)])
        else if (action === 1) versions.push([withAppended(list, [value, at]), [...model, value, at]])
        else if (position < model.length) versions.push([withoutItem(list, position), model.toSpliced(position, 1)])
      }
      for (const [list, model] of versions) expect(jsonText(list)).toBe(JSON.stringify(model))
    }),
    runs(200),
  )
})

test('setting a path changes that node, and leaves the old tree whole', () => {
  fc.assert(
    fc.property(tree, (built) => {
      const text = jsonText(built)
      const root = parsed(text)
      for (const walker = new Walker(root); walker.next();) {
        const changed = setIn(root, walker.path(), 'new')
        expect(valueAtPath(changed, walker.path())).toBe('new')
        expect(jsonText(setIn(changed, walker.path(), walker.value))).toBe(text)
      }
      expect(jsonText(root)).toBe(text)
    }),
    runs(200),
  )
})

test.each(PATH_STYLES)('every printed %s path parses back and finds its node', (style) => {
  fc.assert(
    fc.property(tree, (root) => {
      const walker = new Walker(root)
      do {
        const found = resolvePath(root, parsePath(formatPath(walker.path(), style)))
        expect(found.path).toEqual(walker.path())
        expect(found.value).toBe(walker.value)
      } while (walker.next())
    }),
    runs(300),
  )
})

test.each(['.items[0]."a b"', '_.items[0]["a b"]', "$.items[0]['a b']", 'items.0.a b', 'items[-1]."a b"'])(
  'the spelling %s is a path',
  (spelling) => expect(resolvePath(parsed('{"items":[{"a b":7}]}'), parsePath(spelling)).value).toBe(7),
)
