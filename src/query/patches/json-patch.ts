/** RFC 6902: a list of operations, applied as edits. If one fails, there is no result. */
import { nearest } from '../../support/nearest.js'
import { counted, quoted } from '../../support/words.js'
import { jsonPrefix } from '../../tree/json/writer.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { compareNumbers, ExactNumber, numberText, type Numeric } from '../../tree/number.js'
import { childOf, formatPath, markedAtPath, stepAt, valueAtPath, type Path, type Step } from '../../tree/path.js'
import { deleteIn, setIn, withRenamedKey, withSplice } from '../../tree/update.js'
import { childAt, Dict, isContainer, isNumber, List, type Container, type Value } from '../../tree/value.js'
import { replacement, withCommentsOfEntry } from './brought.js'

const SHOWN_LENGTH = 40
const OPERATIONS = ['add', 'remove', 'replace', 'move', 'copy', 'test']

type Refuse = (message: string) => never

export function jsonPatched(target: MarkedValue, patch: MarkedValue, refuse: Refuse): MarkedValue {
  if (!(patch instanceof List)) {
    const advice = patch instanceof Dict && !patch.has('op') ? '; to merge an object, use mergepatch' : ''
    return refuse(`patch takes a list of operations, and not ${shown(unmarked(patch))}${advice}`)
  }
  return patch.items().reduce<MarkedValue>((document, fields, at) => {
    const refuseThis: Refuse = (message) => refuse(`patch: operation ${at + 1} of ${patch.size}: ${message}`)
    if (!(fields instanceof Dict)) return refuseThis(`${shown(fields)} is not an object`)
    return new Operation(fields, refuseThis).appliedTo(document)
  }, target)
}

class Operation {
  constructor(
    private readonly fields: Dict,
    private readonly refuse: Refuse,
  ) {}

  appliedTo(document: MarkedValue): MarkedValue {
    const name = unmarked(this.field('op'))
    const root = unmarked(document)
    switch (name) {
      case 'add': {
        const path = this.pathOf('path', root, true)
        const old = typeof path.at(-1) === 'number' ? undefined : markedAtPath(document, path)
        const value = replacement(old, this.field('value'))
        const isNewEntry = old === undefined
        return added(
          root,
          path,
          isNewEntry ? withCommentsOfEntry(value, this.fields, this.fields.positionOf('value')) : value,
        )
      }
      case 'remove': {
        const path = this.pathOf('path', root)
        return path.length === 0 ? null : deleteIn(root, path)
      }
      case 'replace': {
        const path = this.pathOf('path', root)
        const value = replacement(markedAtPath(document, path), this.field('value'))
        return path.length === 0 ? value : setIn(root, path, value)
      }
      case 'move':
        return this.moved(document)
      case 'copy':
        return added(root, this.pathOf('path', root, true), markedAtPath(document, this.pathOf('from', root))!)
      case 'test': {
        const path = this.pathOf('path', root)
        const [found, expected] = [valueAtPath(root, path)!, unmarked(this.field('value'))]
        if (isExactlyEqual(found, expected)) return document
        return this.refuse(`the test failed: ${formatPath(path)} is ${shown(found)}, not ${shown(expected)}`)
      }
      default:
        return this.refuse(`"op" is ${shown(name)}, but must be one of ${OPERATIONS.join(', ')}`)
    }
  }

  private moved(document: MarkedValue): MarkedValue {
    const root = unmarked(document)
    const from = this.pathOf('from', root)
    const [source, goal] = [this.pointer('from'), this.pointer('path')]
    if (source === goal) return document
    if (goal.startsWith(`${source}/`)) this.refuse(`${formatPath(from)} cannot be moved into itself`)
    const rest = deleteIn(root, from)
    const path = this.pathOf('path', rest, true)
    const [parentPath, oldStep, newStep] = [from.slice(0, -1), from.at(-1)!, path.at(-1)]
    const parent = valueAtPath(root, parentPath) as Container
    const staysInParent = newStep !== undefined && formatPath(parentPath) === formatPath(path.slice(0, -1))
    if (staysInParent && parent instanceof Dict && !parent.has(newStep as string))
      return setIn(root, parentPath, withRenamedKey(parent, oldStep as string, newStep as string))
    const value = markedAtPath(root, from)!
    // A save finds by itself where the other kinds of entry came from, and moves their comments as they are written.
    const isDisguised = !staysInParent && !isContainer(value) && oldStep !== newStep
    const position = parent instanceof Dict ? parent.positionOf(oldStep as string) : (oldStep as number)
    return added(rest, path, isDisguised ? withCommentsOfEntry(value, parent, position) : value)
  }

  private field(name: string): MarkedValue {
    const value = this.fields.getMarked(name)
    return value === undefined ? this.refuse(`it has no "${name}"`) : value
  }

  private pointer(name: string): string {
    const text = unmarked(this.field(name))
    if (typeof text === 'string' && /^(?:\/|$)/.test(text) && !/~(?![01])/.test(text)) return text
    return this.refuse(`"${name}" is ${shown(text)}, which is no JSON Pointer such as "/items/0/name"`)
  }

  /** The path that a field points to. It must exist; with `mayBeNew`, its last step may be a new key or a list's end. */
  private pathOf(name: string, root: Value, mayBeNew = false): Path {
    const tokens = this.pointer(name).split('/').slice(1)
    const path: Step[] = []
    let parent = root
    for (const token of tokens) {
      const key = token.replaceAll('~1', '/').replaceAll('~0', '~')
      const step = parent instanceof List ? this.positionIn(parent, key, path) : key
      const child = childOf(parent, step)
      const isNew = mayBeNew && path.length === tokens.length - 1
      const hasRoom = parent instanceof List ? step === parent.size : parent instanceof Dict
      if (child === undefined && !(isNew && hasRoom))
        this.refuse(`there is nothing at ${formatPath([...path, step])}${whyMissing(parent, path, key)}`)
      path.push(step)
      parent = child ?? null
    }
    return path
  }

  private positionIn(list: List, token: string, path: Path): number {
    if (token === '-') return list.size
    if (/^(?:0|[1-9]\d*)$/.test(token)) return Number(token)
    return this.refuse(`${formatPath(path)} is a list, and ${quoted(token)} is no position in it`)
  }
}

function whyMissing(parent: Value, path: Path, key: string): string {
  if (parent instanceof List) return `: the list has ${counted(parent.size, 'item')}`
  if (!(parent instanceof Dict)) return `: ${formatPath(path)} is ${shown(parent)}`
  const near = nearest(key, parent.keys())
  return near === undefined ? '' : `; did you mean ${quoted(near)}?`
}

/** In a list the value goes before the item at `path`. Anywhere else it replaces what is there. */
function added(root: Value, path: Path, value: MarkedValue): MarkedValue {
  const [parentPath, step] = [path.slice(0, -1), path.at(-1)]
  if (step === undefined) return value
  if (typeof step === 'string') return setIn(root, path, value)
  return setIn(root, parentPath, withSplice(valueAtPath(root, parentPath) as List, step, 0, [value]))
}

/** As jq's `==`, but numbers are equal only if all their digits are: `1.0` is `1`, and 2^53 + 1 is not 2^53. */
function isExactlyEqual(a: Value, b: Value | undefined): boolean {
  if (isNumber(a) && isNumber(b)) return compareNumbers(inDigits(a), inDigits(b)) === 0
  if (!isContainer(a) || !isContainer(b)) return a === b
  if (a instanceof List !== b instanceof List || a.size !== b.size) return false
  for (let at = 0; at < a.size; at++) if (!isExactlyEqual(childAt(a, at), childOf(b, stepAt(a, at)))) return false
  return true
}

function inDigits(number: Numeric): Numeric {
  return typeof number === 'number' && Number.isFinite(number) ? new ExactNumber(number, numberText(number)) : number
}

function shown(value: Value): string {
  return jsonPrefix(value, SHOWN_LENGTH)
}
