import { collectText, type Sink } from '../../support/sink.js'
import { formatDouble, jqLiteralText } from '../number.js'
import { sortedKeys } from '../order.js'
import { childAt, isContainer, kindOf, List, MAX_DEPTH } from '../value.js'
import type { Container, Dict, Scalar, Value } from '../value.js'
import { Kernel } from './kernel.js'
import { SelfWritingDict } from './self-writing.js'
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

/** At least the first `length` bytes of the compact JSON, without the work for the rest. */
export function jsonPrefix(value: Value, length: number, style: JsonStyle = {}): string {
  let text = ''
  try {
    new JsonWriter(style, false, {
      write(part) {
        text += part.slice(0, length + 1)
        if (text.length > length) throw ENOUGH
      },
      writeBytes() {},
      writeInPlace() {},
    }).write(value)
  } catch (signal) {
    if (signal !== ENOUGH) throw signal
  }
  return text
}

export function writeJson(sink: Sink, value: Value, style: JsonStyle = {}): void {
  const copiesBytes = !style.colors && !style.sortKeys && !style.ascii && !style.forTerminal
  new JsonWriter(style, copiesBytes, sink).write(value)
}

/** A container that is being written. */
interface Open {
  readonly container: Container
  readonly sorted: readonly string[] | undefined
  readonly outer: Open | undefined
  position: number
}

class JsonWriter {
  private depth = 0

  constructor(
    private readonly style: JsonStyle,
    private readonly copiesBytes: boolean,
    private readonly sink: Pick<Sink, 'write' | 'writeBytes' | 'writeInPlace'>,
  ) {}

  write(root: Value): void {
    for (let open = this.begin(root, undefined); open;) {
      const { container, sorted } = open
      const color = container instanceof List ? 'array' : 'object'
      if (open.position === container.size) {
        this.depth--
        this.breakLine()
        this.token(color === 'array' ? ']' : '}', color)
        open = open.outer
        continue
      }
      const position = open.position++
      if (position > 0) this.token(',', color)
      this.breakLine()
      if (!(container instanceof List)) {
        this.token(quoteString(sorted?.[position] ?? container.keyAt(position), this.style), 'key')
        this.token(':', color)
        if (this.style.indent !== undefined) this.sink.write(' ')
      }
      open = this.begin(sorted ? (container as Dict).get(sorted[position]!)! : childAt(container, position), open)
    }
  }

  /** Writes a value, or only the opening of one that needs a walk. Returns the innermost open container. */
  private begin(value: Value, outer: Open | undefined): Open | undefined {
    if (this.depth > MAX_DEPTH && this.style.asJq) {
      this.sink.write('<skipped: too deep>')
      return outer
    }
    if (!isContainer(value)) {
      const text = scalarText(value, this.style)
      if (!this.style.colors) this.sink.write(text)
      else this.token(text, typeof value === 'boolean' ? `${value}` : (kindOf(value) as 'null' | 'number' | 'string'))
      return outer
    }
    const [brackets, color] = value instanceof List ? (['[]', 'array'] as const) : (['{}', 'object'] as const)
    const span = this.copiesBytes ? jsonSpanOf(value) : undefined
    if (value.size === 0) this.token(brackets, color)
    else if (span?.text.isRegular(span.node)) this.reformat(span)
    else if (value instanceof SelfWritingDict && this.copiesBytes && !this.style.asJq)
      value.writeJson(this.sink, this.style.indent, this.depth)
    else {
      this.token(brackets[0]!, color)
      this.depth++
      const sorted = this.style.sortKeys && !(value instanceof List) ? sortedKeys(value) : undefined
      return { container: value, sorted, outer, position: 0 }
    }
    return outer
  }

  /** Lays out a loaded container from its bytes, building none of its values. */
  private reformat({ text, node }: JsonSpan): void {
    const { indent, asJq = false } = this.style
    const kernel = Kernel.borrow()
    kernel.exports.beginFormat(indent === '\t' ? 0x09 : 0x20, indent?.length ?? -1, this.depth, asJq)
    kernel.followMemory()
    for (let at = text.startOf(node), end = text.endOf(node); at < end;) {
      const to = Math.min(end, at + kernel.chunk)
      kernel.copyIn(text.bytes, at, to, kernel.formatInput)
      at += kernel.exports.format(to - at, to === end)
      this.sink.writeBytes(kernel.bytes.subarray(kernel.formatOutput, kernel.formatOutput + kernel.exports.formatted()))
    }
    kernel.giveBack()
  }

  private token(text: string, kind: keyof JsonColors): void {
    const color = this.style.colors?.[kind]
    this.sink.write(color ? `\x1b[${color}m${text}\x1b[0m` : text)
  }

  private breakLine(): void {
    if (this.style.indent !== undefined) this.sink.write(`\n${this.style.indent.repeat(this.depth)}`)
  }
}
