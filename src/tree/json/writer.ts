import { collectText, Sink } from '../../support/sink.js'
import { keyListOf } from '../built.js'
import type { KeyOrder } from '../key-list.js'
import { unmarked } from '../marks.js'
import { formatDouble, jqLiteralText } from '../number.js'
import { isContainer, kindOf, List, MAX_DEPTH } from '../value.js'
import type { Container, Dict, Scalar, Value } from '../value.js'
import { AmendedRecord, type Amendment } from './amended.js'
import type { RecordView } from './record-view.js'
import { reformat } from './reformat.js'
import { SelfWritingDict } from './self-writing.js'
import { SortedKeysCheck } from './sorted-keys.js'
import { jsonSpanOf, type JsonSpan } from './views.js'

/** The SGR parameters of each kind of token, such as `1;34`. An empty one is left plain. */
export type JsonColors = Readonly<
  Record<'null' | 'false' | 'true' | 'number' | 'string' | 'array' | 'object' | 'key', string>
>

export interface JsonStyle {
  /** One level of indent: spaces, or a tab. Without it the output is one line. */
  readonly indent?: string
  readonly sortKeys?: boolean
  /** Escape everything that is not ASCII. */
  readonly ascii?: boolean
  /** Spell number literals and lone surrogates as jq does, rather than as the source did. */
  readonly asJq?: boolean
  /** Escape the control characters above ASCII too, which JSON allows raw and a terminal obeys. */
  readonly forTerminal?: boolean
  readonly colors?: JsonColors
}

const NEEDS_ESCAPE = /["\\\x00-\x1f\x7f\ud800-\udfff]/

export function quoteString(text: string, { ascii, asJq, forTerminal }: JsonStyle = {}): string {
  if (!ascii && !forTerminal && !NEEDS_ESCAPE.test(text)) return `"${text}"`
  return JSON.stringify(asJq ? text.toWellFormed() : text).replace(
    ascii ? /[\x7f-\uffff]/g : forTerminal ? /[\x7f-\x9f]/g : /\x7f/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

export function scalarText(value: Scalar, style: JsonStyle = {}): string {
  if (typeof value === 'string') return quoteString(value, style)
  if (typeof value === 'number') return formatDouble(value)
  if (value === null || typeof value === 'boolean') return String(value)
  return style.asJq ? jqLiteralText(value.text) : value.text
}

export function jsonText(value: Value, style: JsonStyle = {}): string {
  return isContainer(value) ? collectText((sink) => writeJson(sink, value, style)) : scalarText(value, style)
}

const ENOUGH = Symbol('enough')
const PREFIX_BLOCK = 128

/** At least the first `length` bytes of the compact JSON, without the work for the rest. */
export function jsonPrefix(value: Value, length: number, style: JsonStyle = {}): string {
  let text = ''
  const sink = new Sink((block) => {
    text += block.toString('utf8', 0, 4 * (length + 1)).slice(0, length + 1)
    if (text.length > length) throw ENOUGH
  }, PREFIX_BLOCK)
  try {
    new JsonWriter(style, false, sink).write(value)
    sink.flush()
  } catch (signal) {
    if (signal !== ENOUGH) throw signal
  }
  return text
}

export function writeJson(sink: Sink, value: Value, style: JsonStyle = {}): void {
  const copiesBytes = !style.colors && !style.ascii && !style.forTerminal
  new JsonWriter(style, copiesBytes, sink).write(value)
}

const LINE_FEED = 0x0a
const COMMA = 0x2c
const COLON = 0x3a
const SPACE = 0x20
const OPEN_LIST = 0x5b
const CLOSE_LIST = 0x5d
const OPEN_DICT = 0x7b
const CLOSE_DICT = 0x7d

/** A container that is being written. */
class Open {
  /** The next child. In an amended record, it counts the entries of the loaded one. */
  position = 0
  hasChildren = false

  constructor(
    readonly container: Container,
    readonly kind: 'array' | 'object',
    readonly outer: Open | undefined,
    readonly order: KeyOrder | undefined,
    /** For an amended record, the loaded one from which the other entries are copied. */
    readonly base: RecordView | undefined,
    /** The next one to write. */
    public amendment: Amendment | undefined,
  ) {}
}

class JsonWriter {
  private depth = 0
  /** Whether the entries of an object can be copied from its bytes, in their order. */
  private readonly copiesEntries: boolean
  private sortedKeys: SortedKeysCheck | undefined = undefined

  constructor(
    private readonly style: JsonStyle,
    private readonly copiesBytes: boolean,
    private readonly sink: Sink,
  ) {
    this.copiesEntries = copiesBytes && !style.sortKeys
  }

  write(root: Value): void {
    for (let open = this.begin(root, undefined); open;) {
      const child = open.base ? this.nextAmendment(open, open.base) : this.nextChild(open)
      if (child !== undefined) open = this.begin(child, open)
      else {
        this.depth--
        this.breakLine()
        this.mark(open.kind === 'array' ? CLOSE_LIST : CLOSE_DICT, open.kind)
        open = open.outer
      }
    }
  }

  /** Writes what stands before the next child, and gives that child. */
  private nextChild(open: Open): Value | undefined {
    const { container, order } = open
    if (open.position === container.size) return undefined
    const position = open.position++
    this.separate(open)
    if (open.kind === 'array') return (container as List).at(position)
    const dict = container as Dict
    this.key(order ? order.names[position]! : dict.keyAt(position))
    return dict.valueAt(order ? order.positions[position]! : position)
  }

  /** As `nextChild`, but the entries that are as they were loaded are copied on the way. */
  private nextAmendment(open: Open, base: RecordView): Value | undefined {
    for (;;) {
      const { amendment, position } = open
      const until = Math.min(amendment?.position ?? base.size, base.size)
      if (position < until) {
        this.separate(open)
        reformat(this.sink, base.text, base.startOf(position), base.endOf(until - 1), this.depth, this.style)
      }
      if (!amendment) return undefined
      open.position = amendment.position + 1
      open.amendment = amendment.next
      if (amendment.value === undefined) continue
      this.separate(open)
      this.key(amendment.key)
      return unmarked(amendment.value)
    }
  }

  /** Writes a value, or only the opening of one that needs a walk. Returns the innermost open container. */
  private begin(value: Value, outer: Open | undefined): Open | undefined {
    if (this.depth > MAX_DEPTH && this.style.asJq) this.sink.write('<skipped: too deep>')
    else if (typeof value === 'string') this.string(value, 'string')
    else if (typeof value !== 'object') this.scalar(value)
    else if (value instanceof AmendedRecord && this.copiesEntries && value.isRegular && value.size > 0)
      return this.open(value, 'object', outer, undefined, value)
    else if (isContainer(value)) return this.beginContainer(value, outer)
    else this.scalar(value)
    return outer
  }

  private scalar(value: Scalar): void {
    if (this.style.colors) this.token(scalarText(value, this.style), colorKindOf(value))
    else this.sink.write(scalarText(value, this.style))
  }

  private beginContainer(container: Container, outer: Open | undefined): Open | undefined {
    const kind = container instanceof List ? 'array' : 'object'
    const span = this.copiesBytes ? jsonSpanOf(container) : undefined
    const { copiesEntries } = this
    if (container.size === 0) this.token(kind === 'array' ? '[]' : '{}', kind)
    else if (span?.text.isRegular(span.node) && (copiesEntries || this.isSorted(span))) {
      const { text, node } = span
      reformat(this.sink, text, text.startOf(node), text.endOf(node), this.depth, this.style)
    } else if (container instanceof SelfWritingDict && copiesEntries && !this.style.asJq) {
      container.writeJson(this.sink, this.style.indent, this.depth)
    } else {
      const order = this.style.sortKeys && kind === 'object' ? keyListOf(container as Dict).sorted : undefined
      return this.open(container, kind, outer, order, undefined)
    }
    return outer
  }

  private open(
    container: Container,
    kind: Open['kind'],
    outer: Open | undefined,
    order: KeyOrder | undefined,
    amended: AmendedRecord | undefined,
  ): Open {
    this.mark(kind === 'array' ? OPEN_LIST : OPEN_DICT, kind)
    this.depth++
    return new Open(container, kind, outer, order, amended?.base, amended)
  }

  private isSorted(span: JsonSpan): boolean {
    return (this.sortedKeys ??= new SortedKeysCheck()).holdsFor(span)
  }

  private separate(open: Open): void {
    if (open.hasChildren) this.mark(COMMA, open.kind)
    open.hasChildren = true
    this.breakLine()
  }

  private key(key: string): void {
    this.string(key, 'key')
    this.mark(COLON, 'object')
    if (this.style.indent !== undefined) this.sink.writeCharacter(SPACE)
  }

  private string(text: string, kind: 'key' | 'string'): void {
    if (this.style.colors || !this.sink.tryWriteQuoted(text)) this.token(quoteString(text, this.style), kind)
  }

  private mark(code: number, kind: keyof JsonColors): void {
    if (this.style.colors) this.token(String.fromCharCode(code), kind)
    else this.sink.writeCharacter(code)
  }

  private token(text: string, kind: keyof JsonColors): void {
    const color = this.style.colors?.[kind]
    this.sink.write(color ? `\x1b[${color}m${text}\x1b[0m` : text)
  }

  private breakLine(): void {
    const { indent } = this.style
    if (indent === undefined) return
    this.sink.writeCharacter(LINE_FEED)
    this.sink.writeRepeated(indent.charCodeAt(0), indent.length * this.depth)
  }
}

function colorKindOf(value: Scalar): keyof JsonColors {
  return typeof value === 'boolean' ? `${value}` : (kindOf(value) as 'null' | 'number' | 'string')
}
