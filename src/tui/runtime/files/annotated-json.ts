/**
 * JSON that also holds what JSON cannot: marks, infinities and NaN. A node that has any is written as
 * `{ANNOTATED: [node, annotation]}`. All others are plain JSON, so a loaded text can be copied as it is.
 */
import type { Sink } from '../../../support/sink.js'
import { toJS } from '../../../tree/convert.js'
import { jsonSpanOf } from '../../../tree/json/views.js'
import { quoteString, scalarText, writeJson } from '../../../tree/json/writer.js'
import {
  Marked,
  marksOf,
  seenMarks,
  unmarked,
  type MarkedKey,
  type MarkedValue,
  type Marks,
} from '../../../tree/marks.js'
import { NumberInText, numberInText } from '../../../tree/number.js'
import { Dict, isContainer, List, type Container, type Value } from '../../../tree/value.js'
import { ROWS_PER_PAUSE, type Pausable } from '../../../support/pausable.js'

/** A key that no data has. */
const ANNOTATED = '\u0000lazy-json: annotated'

interface Annotation {
  readonly marks?: Marks
  /** `Infinity`, `-Infinity` or `NaN`, in place of the node. */
  readonly number?: string
  /** The spelling of a `NumberInText`. */
  readonly spelling?: string
  readonly keyMarks?: readonly (readonly [key: string, marks: Marks])[]
}

function annotationOf(marked: MarkedValue): Annotation | undefined {
  const value = unmarked(marked)
  const marks = marksOf(marked)
  const number = typeof value === 'number' && !Number.isFinite(value) ? String(value) : undefined
  let keyMarks: [string, Marks][] | undefined
  for (const key of value instanceof Dict ? value.keys() : []) {
    const markedKey = (value as Dict).markedKey(key)
    if (markedKey instanceof Marked) (keyMarks ??= []).push([key, markedKey.marks])
  }
  const spelling = value instanceof NumberInText ? value.spelling : undefined
  return marks || number || spelling || keyMarks ? { marks, number, spelling, keyMarks } : undefined
}

/** Gives whether any node was annotated. If none was, the text can be read as plain JSON. */
export function* writeAnnotated(sink: Sink, root: MarkedValue): Pausable<boolean> {
  const open: { container: Container; position: number; closing: string }[] = []
  let isAnnotated = false
  const begin = (marked: MarkedValue): void => {
    const value = unmarked(marked)
    if (jsonSpanOf(value)) return writeJson(sink, value)
    if (value instanceof AnnotatedList || value instanceof AnnotatedDict) {
      isAnnotated = true
      return writeJson(sink, value.written)
    }
    const annotation = annotationOf(marked)
    const ending = annotation ? `,${JSON.stringify(annotation)}]}` : ''
    if (annotation) sink.write(`{${quoteString(ANNOTATED)}:[`)
    isAnnotated ||= annotation !== undefined
    if (!isContainer(value)) return sink.write(scalarText(value) + ending)
    sink.write(value instanceof List ? '[' : '{')
    open.push({ container: value, position: 0, closing: (value instanceof List ? ']' : '}') + ending })
  }
  begin(root)
  for (let written = 1; open.length > 0; written++) {
    const current = open.at(-1)!
    const { container, position } = current
    if (position === container.size) sink.write(open.pop()!.closing)
    else {
      if (position > 0) sink.write(',')
      if (container instanceof Dict) sink.write(`${quoteString(container.keyAt(position))}:`)
      begin(container.markedAt(current.position++))
    }
    if (written % ROWS_PER_PAUSE === 0) yield
  }
  return isAnnotated
}

/** The value that annotated JSON stands for. Children are read when they are first asked for. */
export function readAnnotated(written: Value): MarkedValue {
  const pair = written instanceof Dict && written.size === 1 ? (written.get(ANNOTATED) as List | undefined) : undefined
  const node = pair ? pair.at(0)! : written
  const { marks, number, spelling, keyMarks } = pair ? (toJS(pair.at(1)!) as Annotation) : ({} as Annotation)
  if (marks?.significance !== undefined) seenMarks.significant = true
  if (node instanceof List) return new AnnotatedList(written, node, marks)
  if (node instanceof Dict) return new AnnotatedDict(written, node, marks, keyMarks)
  const scalar = spelling ? numberInText(spelling) : number ? Number(number) : node
  return marks ? new Marked(scalar, marks) : scalar
}

class AnnotatedList extends List {
  readonly size: number
  private readonly children: MarkedValue[] = []

  constructor(
    readonly written: Value,
    private readonly plain: List,
    private readonly ownMarks: Marks | undefined,
  ) {
    super()
    this.size = plain.size
  }

  at(position: number): Value | undefined {
    return position >= 0 && position < this.size ? unmarked(this.markedAt(position)) : undefined
  }

  override markedAt(position: number): MarkedValue {
    return (this.children[position] ??= readAnnotated(this.plain.at(position)!))
  }

  override get marks(): Marks | undefined {
    return this.ownMarks
  }
}

class AnnotatedDict extends Dict {
  readonly size: number
  private readonly children: MarkedValue[] = []
  private readonly markedKeys: ReadonlyMap<string, Marked<string>> | undefined

  constructor(
    readonly written: Value,
    private readonly plain: Dict,
    private readonly ownMarks: Marks | undefined,
    keyMarks: Annotation['keyMarks'],
  ) {
    super()
    this.size = plain.size
    this.markedKeys = keyMarks && new Map(keyMarks.map(([key, marks]) => [key, new Marked(key, marks)]))
  }

  get(key: string): Value | undefined {
    return unmarked(this.getMarked(key))
  }

  override getMarked(key: string): MarkedValue | undefined {
    const position = this.positionOf(key)
    return position < 0 ? undefined : this.markedAt(position)
  }

  positionOf(key: string): number {
    return this.plain.positionOf(key)
  }

  keyAt(position: number): string {
    return this.plain.keyAt(position)
  }

  valueAt(position: number): Value {
    return unmarked(this.markedAt(position))
  }

  override markedAt(position: number): MarkedValue {
    return (this.children[position] ??= readAnnotated(this.plain.valueAt(position)))
  }

  override markedKey(key: string): MarkedKey {
    return this.markedKeys?.get(key) ?? key
  }

  override get marks(): Marks | undefined {
    return this.ownMarks
  }
}
