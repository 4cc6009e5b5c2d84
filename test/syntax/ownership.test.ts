import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { loadSourceSync } from '../../src/loaders/input.js'
import { compileQuery } from '../../src/query/compile.js'
import { editedFile } from '../../src/run/edit-file.js'
import { memorySource } from '../../src/sources/source.js'
import { commentsOf, entryAtPath, pathOnLine, placeOf, writtenComments } from '../../src/syntax/entries.js'
import { toJS } from '../../src/tree/convert.js'
import { formatPath, stepAt, valueAtPath } from '../../src/tree/path.js'
import { childAt, Dict, isContainer } from '../../src/tree/value.js'
import { Choices, RUNS, tapes } from '../edit/random/choices.js'
import { SAMPLES } from './samples.js'

const pathsIn = (value, path = []) =>
  isContainer(value)
    ? Array.from({ length: value.size }, (_, at) => [...path, stepAt(value, at)]).flatMap((inner, at) => [
        inner,
        ...pathsIn(childAt(value, at), inner),
      ])
    : []
const wordsIn = (text: string, letters = 'c') => (text.match(new RegExp(`[${letters}]\\d+x`, 'g')) ?? []).sort()

const HOSTILE = [
  'plain',
  '# hash',
  'a: 1',
  '- b',
  '*/',
  '/*',
  '-->',
  '--',
  '<x/>',
  '"',
  "'",
  '\\',
  '[t]',
  'k=v',
  '---',
  '&#45;',
  'é☃😀',
  '',
  '  deep',
]

describe.each(SAMPLES)('$name', ({ name, textOf, read }) => {
  const load = (text: string) => loadSourceSync({ ...memorySource(Buffer.from(text), name), fileName: name }, {})
  const rootOf = (text: string) => load(text).documents[0].value
  const edit = (text: string, expression: string) =>
    editedFile(load(text), { steps: { expression: compileQuery(expression) }, force: true }, {}).text.toString()
  const shownFor = (root, path) => wordsIn(Object.values(writtenComments(entryAtPath(root, path))).join())
  const check = (holds) =>
    fc.assert(
      fc.asyncProperty(tapes, async (tape) => {
        const choices = new Choices(tape)
        const text = textOf(choices)
        const root = rootOf(text)
        // XML cannot lose its root element.
        const paths = pathsIn(root).filter((path) => formatPath(path) !== '.r')
        const path = choices.pick(paths)
        try {
          await holds({ text, root, paths, path, choices })
        } catch (error) {
          error.message += `\nat ${formatPath(path)} of:\n${text}`
          throw error
        }
      }),
      // Shrinking a long tape takes minutes, and the message shows the text.
      { ...RUNS, numRuns: RUNS.numRuns / 2, endOnFailure: true },
    )

  test("an entry's span holds its key and its value, and no other, and its place is where that starts", () =>
    check(({ text, root, paths }) => {
      for (const path of paths) {
        const entry = entryAtPath(root, path)
        const own = wordsIn(JSON.stringify([path.at(-1), toJS(valueAtPath(root, path))]), 'kv')
        const written = entry.source.slice(entry.start, entry.end)
        expect([...new Set(wordsIn(written, 'kv'))]).toEqual(own)
        const { line, column } = placeOf(entry)
        const fromThere = text.split('\n')[line - 1].slice(column - 1)
        expect(fromThere.trimEnd()).toContain(written.replace(/^- +(?=[^#])/, '').split(/\r?\n/)[0])
        expect(placeOf(entryAtPath(root, pathOnLine(root, line))).line).toBe(line)
      }
    }))

  test('the comments that are shown for an entry, and those inside it, are the ones that go with it', () =>
    check(({ text, root, path }) => {
      const { source, start, end } = entryAtPath(root, path)
      const own = new Set([...shownFor(root, path), ...wordsIn(source.slice(start, end))])
      const below = pathsIn(valueAtPath(root, path), path).flatMap((inner) => shownFor(root, inner))
      const kept = wordsIn(text).filter((word) => !own.has(word) && !below.includes(word))
      expect(wordsIn(edit(text, `del(${formatPath(path)})`))).toEqual(kept)
    }))

  test('they arrive where it is moved', () =>
    check(({ text, root, paths, path, choices }) => {
      const isApart = (home) =>
        formatPath(home) !== formatPath(path.slice(0, -1)) && !path.every((step, at) => home[at] === step)
      const isHome = (home) =>
        valueAtPath(root, home) instanceof Dict && valueAtPath(root, home).size > 0 && isApart(home)
      const homes = paths.filter(isHome)
      const isSection = name === 'a.ini' && path.length === 1
      // Without a second object, an entry moves by going last in its own.
      const home = homes.length === 0 || isSection ? path.slice(0, -1) : homes[choices.below(homes.length)]
      if (typeof path.at(-1) !== 'string') return
      const [from, to] = [path, [...home, path.at(-1)]]
      const moved = edit(text, `${formatPath(from)} as $v | del(${formatPath(from)}) | ${formatPath(to)} = $v`)
      const now = rootOf(moved)
      const { source, start, end } = entryAtPath(now, to)
      // Prose that ends an example is taken for the next entry's, once the move has put that entry directly below it.
      const below = /^.*\r?\n(?: *#.*\r?\n)*/.exec(source.slice(end, source.length))?.[0] ?? ''
      const hadExample = writtenComments(entryAtPath(root, from)).example.length > 0
      const arrived = [...shownFor(now, to), ...wordsIn(source.slice(start, end) + (hadExample ? below : ''))]
      expect(arrived).toEqual(expect.arrayContaining(shownFor(root, from)))
      expect(new Set(wordsIn(moved)).size).toBe(wordsIn(moved).length)
    }))

  test('a comment that is set reads back as its text, and an outside reader finds the same data', () =>
    check(async ({ text, root, path, choices }) => {
      const line = () => `${HOSTILE[choices.below(HOSTILE.length)]} ${HOSTILE[choices.below(HOSTILE.length)]}`.trimEnd()
      const comment = Array.from({ length: 1 + choices.below(3) }, line).join('\n')
      const side = choices.oneIn(2) ? 'above' : 'beside'
      const setter = side === 'above' ? 'commented_above' : 'commented'
      const edited = edit(text, `${formatPath(path)} |= ${setter}(${JSON.stringify(comment)})`)
      expect(await read(edited)).toEqual(await read(text))
      const [before, entry] = [entryAtPath(root, path), entryAtPath(rootOf(edited), path)]
      const found = commentsOf(entry)
      const opensFile = before.follows === 'nothing' && before.source.raw(before.floor, before.start).trim() === ''
      const standsBeside = before.besideAt.length > 0 && (!comment.includes('\n') || before.besideAt[0] === before.end)
      if (side === 'beside' && (standsBeside || name === 'a.xml')) expect(found.beside).toBe(comment)
      else if (opensFile) expect(commentsOf(entryAtPath(rootOf(edited), [])).above).toBe(comment)
      else expect(side === 'above' ? found.above : found.above?.slice(-comment.length || Infinity)).toBe(comment)
      const cleared = edit(edited, `${formatPath(path)} |= (commented(null) | commented_above(null))`)
      expect(commentsOf(entryAtPath(rootOf(cleared), path))).toEqual({ above: null, beside: null })
      expect(await read(cleared)).toEqual(await read(text))
    }))
})
