/** `-o jq` where the old side has several documents. An expression runs on each in turn, so it must tell them apart. */
import { compareValues, type CompareOptions, type Delta } from '../../edit/compare/compare.js'
import { fingerprintOfData } from '../../edit/compare/fingerprints.js'
import { KUBERNETES_FIELDS } from '../../edit/compare/item-keys.js'
import { hasArrived } from '../../edit/compare/rearrangement.js'
import { OutputError } from '../../support/errors.js'
import type { Reporter } from '../../support/reporter.js'
import { listOf } from '../../tree/built.js'
import { childOf, formatPath, valueAtPath, type Path } from '../../tree/path.js'
import { Dict, isContainer, type List, type Value } from '../../tree/value.js'
import { Walker } from '../../tree/walk.js'
import { jqFormOf } from './jq-form.js'
import { chained, jqLiteral } from './jq-syntax.js'

/** How many of a document's first fields are tried as the one that tells it from the others. */
const FIELDS_TRIED = 8
const SLURP_HINT = 'with -s the documents are one list; run the expression with -s too'

/** `delta` is between two lists of documents. */
export function jqFormOfDocuments(delta: Delta, options: CompareOptions, reporter: Reporter): string {
  const before = delta.old as List
  const after = delta.new as List
  const extra: string[] = []
  for (let position = before.size; position < after.size; position++) extra.push(jqLiteral(after.markedAt(position)))
  if (extra.length > 0) reporter.note('the expression adds documents, which --in-place cannot do: print its results')
  if (before.size === 0) return chained(extra, ',\n')

  if (delta.children!.some(({ isMoved }) => isMoved))
    reporter.note('an expression cannot move a document, so it rewrites each in its place, where the comments stay')
  const edits = new Map<number, string>()
  for (const [position, change] of changesByDocument(delta, options))
    edits.set(position, jqFormOf(change, reporter, '\n  | '))
  const last = before.size - 1
  if (extra.length > 0) edits.set(last, chained([`(${edits.get(last) ?? '.'})`, ...extra], ',\n  '))
  if (before.size === 1) return edits.get(0)!

  const conditions = new Conditions(before.items())
  const branches = Array.from(edits, ([position, edit]) => `${conditions.onlyFor(position)} then\n  ${edit}\n`)
  return `if ${branches.join('elif ')}else . end`
}

/** What becomes of each old document that changes. */
function changesByDocument({ old, new: fresh, children }: Delta, options: CompareOptions): [number, Delta][] {
  if (!children!.some(hasArrived)) return children!.map((child) => [child.oldStep as number, child])
  // A document cannot be given another place, so each is turned into the one that now has its place.
  const [before, after] = [old as List, fresh as List]
  const changes: [number, Delta][] = []
  for (let position = 0; position < before.size; position++) {
    const successor = position < after.size ? after.markedAt(position) : undefined
    const change = compareValues(before.markedAt(position), successor, options)
    if (change) changes.push([position, change])
  }
  return changes
}

/** jq conditions that each hold for just one of the documents. */
class Conditions {
  private readonly areObjects: boolean
  private readonly haveMetadata: boolean
  /** For each way of telling documents apart that was tried, how many documents have each signature. */
  private readonly counts = new Map<string, Map<unknown, number>>()

  constructor(private readonly documents: readonly Value[]) {
    this.areObjects = documents.every((document) => document instanceof Dict)
    this.haveMetadata = documents.every((document) => childOf(document, 'metadata') instanceof Dict)
  }

  onlyFor(position: number): string {
    const document = this.documents[position]!
    const ownFields = this.areObjects ? (document as Dict).keys().slice(0, FIELDS_TRIED) : []
    const choices = [...(this.haveMetadata ? [KUBERNETES_FIELDS] : []), ...ownFields.map((key) => [[key]])]
    for (const paths of choices) {
      const fields = fieldsOf(document, paths)
      const isUsable = fields.every((field) => !isContainer(field) && !Number.isNaN(field))
      if (
        isUsable &&
        this.isUnique(document, JSON.stringify(paths), (other) => fingerprintOfData(listOf(fieldsOf(other, paths))))
      )
        return paths.map((path, index) => `${formatPath(path)} == ${jqLiteral(fields[index]!)}`).join(' and ')
    }
    if (!holdsNaN(document) && this.isUnique(document, 'whole', fingerprintOfData)) return `. == ${jqLiteral(document)}`
    throw new OutputError(`an expression cannot tell document ${position + 1} from the others`, { hint: SLURP_HINT })
  }

  private isUnique(document: Value, way: string, signatureOf: (document: Value) => unknown): boolean {
    let counts = this.counts.get(way)
    if (!counts) {
      this.counts.set(way, (counts = new Map<unknown, number>()))
      for (const signature of this.documents.map(signatureOf)) counts.set(signature, (counts.get(signature) ?? 0) + 1)
    }
    return counts.get(signatureOf(document)) === 1
  }
}

/** As jq sees them: a missing field is null. */
function fieldsOf(document: Value, paths: readonly Path[]): Value[] {
  return paths.map((path) => valueAtPath(document, path) ?? null)
}

/** NaN equals nothing in jq, so a document that has one is not even equal to itself. */
function holdsNaN(document: Value): boolean {
  const walker = new Walker(document)
  while (!Number.isNaN(walker.value)) if (!walker.next()) return false
  return true
}
