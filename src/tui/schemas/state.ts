/** What the TUI knows of the documents' schemas, and what it asks and is told of them. */
import type { AdviceAtPath } from '../../schema/advice.js'
import type { Fault } from '../../schema/schema.js'
import { positionOf } from '../../syntax/entries.js'
import { childOf, type Path } from '../../tree/path.js'
import type { Container, List, Value } from '../../tree/value.js'

/** Its path starts with the number of its document. */
export interface ListedFault extends Fault {
  /** The position of each step among its siblings, by which faults are put in the order of the rows. */
  readonly positions: readonly number[]
}

export interface Verdict {
  readonly documents: List
  readonly hasSchema: boolean
  /** In the order of the rows. With `isCut`, these are only the first. */
  readonly faults: readonly ListedFault[]
  readonly isCut: boolean
  /** By `keyOfPath`: the faults of each node that has any, and an empty list for each node above such a one. */
  readonly byPath: ReadonlyMap<string, readonly ListedFault[]>
  /** Why a schema could not be used, or what `--fetch` would add. */
  readonly remark?: { readonly text: string; readonly isError: boolean }
}

export function keyOfPath(path: Path): string {
  return JSON.stringify(path)
}

export function positionsOf(documents: List, path: Path): number[] {
  let node: Value | undefined = documents
  return path.map((step) => {
    const position = positionOf(node as Container, step)
    node = childOf(node, step)
    return position
  })
}

/** Orders rows by their positions: a node comes before what is inside it. */
export function compareRows(a: readonly number[], b: readonly number[]): number {
  const at = a.findIndex((position, depth) => position !== b[depth])
  return at < 0 || at >= b.length ? a.length - b.length : a[at]! - b[at]!
}

export interface SchemaState {
  /** The latest. It may be of the documents as they were an edit ago. */
  readonly verdict?: Verdict
  /** For the prompt that has this purpose. */
  readonly offer?: { readonly purpose: object; readonly advice: AdviceAtPath }
}

export type SchemaEffect =
  /** With a direction, the cursor then goes to a fault. */
  | { kind: 'check-schema'; job: 'checking' | 'validating'; direction?: 1 | -1 }
  /** `asker` is the purpose of a prompt, or the viewer's overlay. */
  | { kind: 'consult-schema'; job: 'consulting'; path: Path; asker: object }

export type SchemaMessage =
  | { kind: 'schema-checked'; verdict: Verdict; direction?: 1 | -1 }
  | { kind: 'schema-consulted'; advice: AdviceAtPath; path: Path; asker: object }
