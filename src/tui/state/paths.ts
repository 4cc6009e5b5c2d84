/** Paths in the TUI, whose first step is a document's number; and how they follow their nodes through an edit. */
import { formatPath, type Path, type PathStyle, type Step } from '../../tree/path.js'

export function isSamePath(a: Path, b: Path): boolean {
  return a.length === b.length && isWithin(a, b)
}

/** Whether the node at `path` is that at `outer`, or lies inside it. */
export function isWithin(path: Path, outer: Path): boolean {
  return outer.every((step, at) => step === path[at])
}

/** The path within its document. */
export function pathText([, ...path]: Path, style: PathStyle): string {
  return formatPath(path, style)
}

/** A change to the order or the keys of one container's children. */
export type Rearrangement = { readonly container: Path } &
  /** `beside` is the old position of the child next to which it was put. */
  (
    | { readonly kind: 'inserted'; readonly position: number; readonly beside?: number }
    | { readonly kind: 'deleted'; readonly position: number; readonly step: Step }
    | { readonly kind: 'swapped'; readonly positions: readonly [number, number] }
    | { readonly kind: 'renamed'; readonly from: string; readonly to: string }
  )

function movedStep(step: Step, change: Rearrangement): Step | undefined {
  if (change.kind === 'deleted' && step === change.step) return undefined
  if (change.kind === 'renamed') return step === change.from ? change.to : step
  if (typeof step === 'string') return step
  if (change.kind === 'inserted') return step >= change.position ? step + 1 : step
  if (change.kind === 'deleted') return step > change.position ? step - 1 : step
  const [first, second] = change.positions
  return step === first ? second : step === second ? first : step
}

/** Where a node is after the change. Undefined if it was deleted. */
export function movedPath(path: Path, change: Rearrangement): Path | undefined {
  const depth = change.container.length
  if (path.length === depth || !isWithin(path, change.container)) return path
  const step = movedStep(path[depth]!, change)
  return step === undefined ? undefined : path.with(depth, step)
}
