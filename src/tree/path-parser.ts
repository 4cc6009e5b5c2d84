import { UsageError } from '../support/errors.js'
import { placeInText } from '../support/place.js'
import { childOf, formatPath, type Path, type PathStyle, type Step } from './path.js'
import { Dict, List, type Value } from './value.js'

const ROOT_MARK = /^[$_](?=$|[.[])/
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`
const STEP = new RegExp(String.raw`\.?\[\s*(?:(-?\d+)|(${QUOTED}))\s*\]|\.(?:(${QUOTED})|([^.[\]"']+))`, 'y')

/**
 * Reads a path in any spelling: `.items[0]."a b"`, `_.items[0]["a b"]`, `$.items[0]['a b']`, `items[0].name`
 * `items.0.name` or the JSON Pointer `#/items/0/name`. Whether that `0` is a key or a position depends on the data, and `resolvePath` settles it.
 */
export function parsePath(spelling: string): Path {
  const text = spelling.trim()
  if (/^#(\/|$)/.test(text)) return pointerPath(text)
  const body = text.replace(ROOT_MARK, '')
  if (body === '' || body === '.') return []
  const dotted = /^[.[]/.test(body) ? body : `.${body}`
  const steps: Step[] = []
  for (let at = 0; at < dotted.length; at = STEP.lastIndex) {
    STEP.lastIndex = at
    const [, position, bracketed, quoted, bare] = STEP.exec(dotted) ?? []
    const step = position === undefined ? (bare ?? unquote(bracketed ?? quoted)) : Number(position)
    if (step === undefined) {
      throw new UsageError('this is not a path', {
        place: placeInText('path', text, Math.max(0, at + text.length - dotted.length)),
        hint: 'write a path like .items[0].name or ."my field"; for anything more, use -e',
      })
    }
    steps.push(step)
  }
  return steps
}

/** A pointer keeps its text, because an object that has this very text as a key, such as `#`, means that key. */
type TypedPath = Path & { readonly pointer?: string }

/** A JSON Pointer as the fragment of an address, which is how a `$ref` has it: `#/paths/~1a%20b` is `.paths."/a b"`. */
function pointerPath(pointer: string): TypedPath {
  const decoded = pointer.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString())
  const steps = decoded.split('/').slice(1)
  return Object.assign(
    steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~')),
    { pointer },
  )
}

/** The steps of an expression that is nothing but a path, spelled as it would be printed. */
export function plainPath(expression: string, style: PathStyle): Path | undefined {
  try {
    const path = parsePath(expression)
    return formatPath(path, style) === expression ? path : undefined
  } catch (error) {
    if (!(error instanceof UsageError)) throw error
    return undefined
  }
}

function unquote(literal: string | undefined): string | undefined {
  if (literal === undefined) return undefined
  const body = literal.slice(1, -1).replace(/\\.|"/g, (part) => (part === "\\'" ? "'" : part === '"' ? '\\"' : part))
  try {
    return JSON.parse(`"${body}"`) as string
  } catch {
    return undefined
  }
}

export interface ResolvedPath {
  /** The steps that exist, as keys and positions from 0. */
  readonly path: Path
  /** The node that they lead to. */
  readonly value: Value
  /** Whether that is the whole path, rather than its nearest ancestor. */
  readonly found: boolean
}

/** Follows a typed path as far as it goes. Negative positions count from the end. */
export function resolvePath(root: Value, typed: TypedPath): ResolvedPath {
  if (typed.pointer !== undefined && root instanceof Dict && root.has(typed.pointer)) typed = [typed.pointer]
  const path: Step[] = []
  let value = root
  for (let step of typed) {
    if (value instanceof Dict) step = String(step)
    else if (value instanceof List && /^-?\d+$/.test(String(step))) step = +step < 0 ? value.size + +step : +step
    const child = childOf(value, step)
    if (child === undefined) return { path, value, found: false }
    path.push(step)
    value = child
  }
  return { path, value, found: true }
}
