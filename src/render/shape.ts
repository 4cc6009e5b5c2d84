/** What is in an unknown file: one row for each distinct path. Memory depends on the number of those alone. */
import { dictOf, KeyList, listOf } from '../tree/built.js'
import { jsonPrefix } from '../tree/json/writer.js'
import { formatStep, rootedPath, type PathStyle } from '../tree/path.js'
import { isContainer, kindOf, type Dict, type Kind, type Value } from '../tree/value.js'
import { Walker } from '../tree/walk.js'
import { cutEnd } from '../printing/cells.js'
import type { PrinterFactory } from '../printing/printer.js'
import { tablePrinter } from './table/table.js'

/** Numbers, dates, hashes, UUIDs, addresses, paths, and names that end in a serial number. */
const DATA_KEY = /^\d|^[\da-f]{8}[\da-f-]*$|\w@\w|\/|\d{3}|^[a-z]+[_:-](?=\w*\d)\w+$/i
const FEWEST_DATA_KEYS = 3
/** So many objects with the same fields are things with names, not fields themselves. */
const FEWEST_ALIKE = 5
/** So many keys of one type may be names too: the dependencies of packages, say. */
const FEWEST_OF_ONE_KIND = 16
/** Past this an object is folded at once, which bounds the memory. */
const TOO_MANY_KEYS = 500
const EXAMPLE_WIDTH = 40

class Shape {
  readonly kinds = new Map<Kind, number>()
  readonly fields = new Map<string, Shape>()
  /** The items of lists, and the values of objects whose keys are data. */
  any: Shape | undefined
  isFolded = false
  example: string | undefined
  count = 0

  add(value: Value): void {
    const kind = kindOf(value)
    this.count++
    this.kinds.set(kind, (this.kinds.get(kind) ?? 0) + 1)
    if (!isContainer(value) && (this.example ?? 'null') === 'null')
      this.example = cutEnd(jsonPrefix(value, 4 * EXAMPLE_WIDTH), EXAMPLE_WIDTH)
  }

  child(key: string | number): Shape {
    if (typeof key === 'string' && !this.isFolded) {
      const known = this.fields.get(key)
      if (known) return known
      if (this.fields.size < TOO_MANY_KEYS) return this.fields.set(key, new Shape()).get(key)!
      this.fold()
    }
    return (this.any ??= new Shape())
  }

  /** Call this once everything has been added, on a parent before its children. */
  foldIfKeysAreData(): void {
    const { size } = this.fields
    const dataKeys = [...this.fields.keys()].filter((key) => DATA_KEY.test(key)).length
    const looksLikeData = dataKeys >= FEWEST_DATA_KEYS && dataKeys > 0.75 * size
    const isCatalogue = this.hasManyOfOneKind() && (dataKeys >= FEWEST_DATA_KEYS || this.isSparse())
    if (looksLikeData || isCatalogue || this.hasAlikeObjects()) this.fold()
  }

  private hasAlikeObjects(): boolean {
    const fields = [...this.fields.values()]
    if (fields.length < FEWEST_ALIKE || !fields.every(({ kinds }) => kinds.has('object'))) return false
    const names = fields.flatMap((field) => [...field.fields.keys()])
    return names.length > (FEWEST_ALIKE - 1) * new Set(names).size
  }

  private hasManyOfOneKind(): boolean {
    const kinds = new Set([...this.fields.values()].flatMap((field) => [...field.kinds.keys()]))
    return this.fields.size >= FEWEST_OF_ONE_KIND && kinds.size === 1
  }

  /** Whether each object has only a few of the keys, and no key is in all of them. */
  private isSparse(): boolean {
    const counts = Array.from(this.fields.values(), ({ count }) => count)
    const objects = this.kinds.get('object') ?? 0
    const entries = counts.reduce((sum, count) => sum + count, 0)
    return entries < 0.3 * objects * counts.length && Math.max(...counts) < objects
  }

  private fold(): void {
    this.isFolded = true
    const merges = [...this.fields.values()].map((field): [Shape, Shape] => [(this.any ??= new Shape()), field])
    this.fields.clear()
    for (const [into, from] of merges) {
      into.count += from.count
      if ((into.example ?? 'null') === 'null') into.example = from.example ?? into.example
      for (const [kind, count] of from.kinds) into.kinds.set(kind, (into.kinds.get(kind) ?? 0) + count)
      if (from.isFolded && !into.isFolded) into.fold()
      if (from.any) merges.push([into.child(0), from.any])
      for (const [key, field] of from.fields) merges.push([into.child(key), field])
    }
  }
}

const COLUMNS = new KeyList(['path', 'type', 'present', 'example'])

function rowsOf(root: Shape, style: PathStyle = 'jq'): Dict[] {
  const rows: Dict[] = []
  const pending = [{ shape: root, steps: '', among: 0 }]
  for (let next; (next = pending.pop());) {
    const { shape, steps, among } = next
    shape.foldIfKeysAreData()
    const type = [...shape.kinds]
      .sort((a, b) => b[1] - a[1])
      .map(([kind]) => kind)
      .join(' | ')
    const present = among > 0 ? `${shape.count}/${among}` : String(shape.count)
    rows.push(dictOf(COLUMNS, [rootedPath(steps, style), type, present, shape.example ?? '']))
    if (shape.any) pending.push({ shape: shape.any, steps: steps + (style === 'jq' ? '[]' : '[*]'), among: 0 })
    for (const [key, field] of [...shape.fields].reverse()) {
      pending.push({ shape: field, steps: steps + formatStep(key, style), among: shape.kinds.get('object')! })
    }
  }
  return rows
}

export const shapePrinter: PrinterFactory = (sink, options) => {
  const root = new Shape()
  return {
    push(result) {
      const shapes = [root]
      const walker = new Walker(result)
      do {
        const { depth } = walker
        if (depth > 0) shapes[depth] = shapes[depth - 1]!.child(walker.step())
        shapes[depth]!.add(walker.value)
      } while (walker.next())
    },
    end() {
      if (root.count === 0) return
      const { width, palette, bordered, title, caption } = options
      const columnHints = { path: { widensFirst: true }, present: { align: 'right' } } as const
      const table = tablePrinter(sink, { width, palette, bordered, title, caption, columnHints, arrayStyle: 'none' })
      table.push(listOf(rowsOf(root, options.pathStyle)))
      table.end()
    },
  }
}
