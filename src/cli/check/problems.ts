/** Everything that is wrong with one source, with its place: it does not parse, repeats a key, or breaks its schema. */
import { Input } from '../../loaders/input.js'
import type { Document, LoadOptions } from '../../loaders/loader.js'
import { isUnparsedLine, type DocumentsCheck } from '../../schema/documents-check.js'
import type { Source } from '../../sources/source.js'
import { InputError } from '../../support/errors.js'
import type { Reporter } from '../../support/reporter.js'
import { quoted } from '../../support/words.js'
import { cellPlace } from '../../syntax/cell-places.js'
import { entryAt, entryAtPath, placeOf } from '../../syntax/entries.js'
import { stepAt, type Path } from '../../tree/path.js'
import { childAt, isContainer, type Value } from '../../tree/value.js'
import type { LineAndColumn } from '../../tree/written.js'

export interface Problem extends LineAndColumn {
  /** Missing where no node is to blame, as in a file that does not parse. */
  readonly path?: Path
  readonly message: string
}

interface Repeat extends LineAndColumn {
  readonly key: string | undefined
}

const byPlace = (a: LineAndColumn, b: LineAndColumn): number => a.line - b.line || a.column - b.column

/** In the order of the text, a batch of documents at a time. Throws an `InputError` if the source cannot be read at all. */
export async function* problemsIn(
  source: Source,
  options: LoadOptions,
  check: DocumentsCheck,
  reporter: Reporter,
): AsyncGenerator<Problem[]> {
  const repeats: Repeat[] = []
  let input: Input | undefined
  let isEmpty = true
  try {
    input = new Input(source, options, {
      ...reporter,
      repeatedKey: (key, { line, column }) => repeats.push({ line, column, key }),
    })
    for (let documents; (documents = await input.next());) {
      const faults = await check.faultsOf(documents, input.context!.format)
      const problems = repeatProblems(repeats.splice(0), documents)
      for (const [position, document] of documents.entries())
        for (const { path, message } of faults[position]!)
          problems.push({ ...placeOfPath(document, path), path, message })
      for (const { line } of documents.filter(isUnparsedLine))
        problems.push({
          line,
          column: 1,
          message: `invalid ${input.context!.format.title}: this line does not parse`,
        })
      isEmpty &&= documents.length === 0
      yield problems.sort(byPlace)
    }
    if (isEmpty)
      yield (await check.faultsOfNothing(input.context!.format)).map(({ path, message }) => ({
        line: 1,
        column: 1,
        path,
        message,
      }))
  } catch (error) {
    if (!(error instanceof InputError) || !isAboutText(error, source, input)) throw error
    const { line = 1, column = 1 } = error.place ?? {}
    const message = error.message.replace(`cannot read ${source.name}: `, '').replace(`${source.name}: `, '')
    yield [
      ...repeatProblems(repeats, []),
      { line, column, message: error.hint ? `${message}; ${error.hint}` : message },
    ]
  } finally {
    input?.close()
  }
}

/** As opposed to an error of the disk, the network or the memory, which has a cause or comes before any text. */
function isAboutText({ place, cause }: InputError, source: Source, input: Input | undefined): boolean {
  return place !== undefined || (input !== undefined && cause === undefined && !source.isRemote)
}

/** A node that has no text of its own, such as one that a merge key brings, is at the nearest node above it that has. */
export function placeOfPath({ value, line }: Document, path: Path): LineAndColumn {
  const inSheet = cellPlace(value, () => path)
  if (inSheet) return inSheet
  for (let length = path.length; length >= 0; length--) {
    const entry = entryAtPath(value, path.slice(0, length))
    if (entry) return placeOf(entry)
  }
  return { line, column: 1 }
}

/** The last of a key's entries is the one in the tree, so a repeat belongs to the first entry of its name at or after it. */
function repeatProblems(repeats: readonly Repeat[], documents: readonly Document[]): Problem[] {
  if (repeats.length === 0) return []
  const entries = new Map(repeats.map(({ key }) => [key, [] as (LineAndColumn & { path: Path })[]]))
  for (const { value } of documents) {
    entryAtPath(value, [])
    const pending: [Value, Path][] = [[value, []]]
    for (let next; (next = pending.pop());) {
      const [container, path] = next
      for (let position = 0; isContainer(container) && position < container.size; position++) {
        const [step, child] = [stepAt(container, position), childAt(container, position)]
        const entry = typeof step === 'string' && entries.has(step) ? entryAt(container, position) : undefined
        if (entry) entries.get(step as string)!.push({ ...placeOf(entry), path: [...path, step] })
        if (isContainer(child)) pending.push([child, [...path, step]])
      }
    }
  }
  // Both are gone through from the start of the text, so each entry is passed once.
  for (const named of entries.values()) named.sort((a, b) => byPlace(b, a))
  return repeats.toSorted(byPlace).map(({ key, ...place }) => {
    const named = entries.get(key)!
    while (named.length > 1 && byPlace(named.at(-1)!, place) < 0) named.pop()
    const message = `duplicate key${key === undefined ? '' : ` ${quoted(key)}`}; it is repeated here, and only the last one counts`
    return { ...place, path: named.at(-1)?.path, message }
  })
}
