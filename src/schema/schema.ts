/** A JSON Schema that is ready to judge values, and the faults that it finds. */
import { isStackOverflow } from '../support/errors.js'
import { nearest } from '../support/nearest.js'
import { unmarked, type MarkedValue } from '../tree/marks.js'
import { ExactNumber } from '../tree/number.js'
import { valueAtPath, type Path, type Step } from '../tree/path.js'
import type { List, Value } from '../tree/value.js'
import { childOf, dataOf, isObject, type Data, type Reading } from './judging/data.js'
import { SchemaDocument, SchemaError } from './judging/documents.js'
import { watchingPatterns } from './judging/patterns.js'
import type { Run } from './judging/run.js'
import { loadValidator, newRun } from './judging/validator.js'
import { mistakesIn } from './meant.js'
import { wordsFor } from './messages.js'

export interface Fault {
  readonly path: Path
  /** Such as `must be an integer, not "three"`. It has no line break. */
  readonly message: string
  /** The start of the message, which does not depend on the value: `must be an integer`. */
  readonly rule: string
}

/** Judging takes far less than this for each value, so that the watch on patterns seldom interrupts honest work. */
const MS_PER_VALUE = 0.05

export class Schema {
  /** The addresses of the parts that were needed so far and have not been fetched. What they describe is not judged. */
  readonly unfetched = new Set<string>()

  /** `root` is the document's root, or a part of it. */
  constructor(
    private readonly document: SchemaDocument,
    readonly root: Data = document.root,
  ) {
    const documents = new Set([document])
    for (const { links } of documents)
      for (const { target } of links.values()) if (target instanceof SchemaDocument) documents.add(target)
    loadValidator([...documents].flatMap(({ formats }) => [...formats]))
    loadSpelling()
  }

  get name(): string {
    return this.document.name
  }

  /** The faults of each value. */
  faultsOf(values: readonly MarkedValue[], reading: Reading = {}): Fault[][] {
    return this.using(values, reading, (run, all) =>
      all.map((data, position) => {
        const tree = unmarked(values[position]!)
        if (!this.describesRows(run, data, reading)) return faultsIn(run, this.root, data, tree)
        const faultsOfRow = (row: Data, at: number): Fault[] =>
          faultsIn(run, this.root, row, (tree as List).at(at)!).map((fault) => ({
            ...fault,
            path: [at, ...fault.path],
          }))
        return (data as Data[]).flatMap(faultsOfRow)
      }),
    )
  }

  /** A table is always a list, so a schema for an object can only mean each of its rows. */
  describesRows(run: Run, data: Data, { isTable }: Reading): boolean {
    return (
      isTable === true &&
      Array.isArray(data) &&
      run.judge(this.root, [], '#').some((found) => found.data.expected?.types?.includes('object'))
    )
  }

  /** Does work that consults the schema about some values. It may be started more than once. */
  using<Result>(values: readonly MarkedValue[], reading: Reading, work: (run: Run, all: Data[]) => Result): Result {
    try {
      const all = values.map((value) => dataOf(value, reading))
      let run!: Run
      const result = watchingPatterns(
        () => work((run = newRun(this.root)), all),
        () => countValues(all) * MS_PER_VALUE,
      )
      for (const address of run.unfetched) this.unfetched.add(address)
      return result
    } catch (error) {
      if (!isStackOverflow(error)) throw error
      throw new SchemaError(`the data is nested too deeply to check against ${this.name}`)
    }
  }
}

/** The search for a near word loads its module at its first use, which must not be inside work that can be interrupted. */
function loadSpelling(): void {
  nearest('a', ['a'])
}

function countValues(data: Data): number {
  if (!Array.isArray(data) && !isObject(data)) return 1
  let count = 1
  for (const child of Array.isArray(data) ? data : Object.values(data)) count += countValues(child)
  return count
}

/** `data` was made from `tree`. */
function faultsIn(run: Run, schema: Data, data: Data, tree: Value): Fault[] {
  const findings = run.judge(schema, data, '#')
  if (findings.length === 0) return []
  const faults = new Map<string, Fault>()
  for (const found of mistakesIn(findings)) {
    const { pointer, property, value } = found.data
    // A file may name its schema, whatever keys that allows.
    if (found.code === 'unknown-key' && pointer === '#/$schema') continue
    const isAboutKey = found.code === 'invalid-property-name-error' && typeof property === 'string'
    const paths = pathsSpelled((isAboutKey ? `${pointer}/${property}` : pointer).slice(1), data)
    const path = paths.find((other) => other.reduce<Data | undefined>(childOf, data) === value) ?? paths[0] ?? []
    // A message spells a number as the file does: `3.10`, and not `3.1`.
    const written = typeof value === 'number' ? valueAtPath(tree, path) : undefined
    const spelled = written instanceof ExactNumber ? { ...found, data: { ...found.data, value: written } } : found
    const { rule, found: rest = '' } = wordsFor(spelled, path.at(-1))
    const [oneLineRule, message] = [rule, rule + rest].map((text) =>
      text.replaceAll('\r', '\\r').replaceAll('\n', '\\n'),
    ) as [string, string]
    faults.set(JSON.stringify([path, rule]), { path, message, rule: oneLineRule })
  }
  return [...faults.values()]
}

/** The paths that a pointer can mean. Slashes in keys are not escaped, so `/a/b` is `.a.b` or `."a/b"`. */
function pathsSpelled(pointer: string, data: Data): Step[][] {
  if (pointer === '') return [[]]
  const paths: Step[][] = []
  for (let end = 1; end <= pointer.length; end++) {
    if (end < pointer.length && pointer[end] !== '/') continue
    const word = pointer.slice(1, end)
    const step = Array.isArray(data) ? Number(word) : word
    const child = childOf(data, step)
    if (child !== undefined) for (const rest of pathsSpelled(pointer.slice(end), child)) paths.push([step, ...rest])
  }
  return paths
}
