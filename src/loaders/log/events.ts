/** Server-sent events: the JSON of `data:` lines, among other fields. */
import { parseJson } from '../../tree/json/scanner.js'
import type { Value } from '../../tree/value.js'

/** A field, or a comment, which starts with the colon. A field's name alone is that field with no value. */
export const EVENT_FIELD = /^(?:(?:data|event|id|retry)(?::|$)|:)/
export const DATA_FIELD = 'data:'

export interface Line {
  readonly text: string
  readonly line: number
}

/** Where the lines go: as the JSON of an event, or as lines that are no part of one. */
export interface EventTarget {
  record(value: Value, line: number): void
  other(line: Line): void
}

/** Before the first `data:` line, a longer run of other fields is no event stream. */
const MAX_HELD_FIELDS = 64

export class EventReader {
  private hasSeenData = false
  /** Fields that are only skipped if this turns out to be an event stream. */
  private fields: Line[] = []
  /** `data:` lines that are no JSON alone, and may be so together. */
  private parts: Line[] = []

  constructor(private readonly target: EventTarget) {}

  get isHolding(): boolean {
    return this.fields.length > 0 || this.parts.length > 0
  }

  /** `field` matches `EVENT_FIELD`. */
  take(field: Line): void {
    if (field.text === 'data' && this.parts.length > 0) this.parts.push(field)
    else if (field.text.startsWith(DATA_FIELD)) {
      this.hasSeenData = true
      this.fields = []
      const value = this.parts.length === 0 ? dataOf([field]) : undefined
      if (value !== undefined) this.target.record(value, field.line)
      else if (this.parts.length > 0 || /^data:\s*[[{]/.test(field.text)) this.parts.push(field)
      else if (field.text.trim() !== DATA_FIELD) this.target.other(field)
    } else if (!this.hasSeenData && this.fields.push(field) > MAX_HELD_FIELDS) this.flush()
  }

  /** A blank line ends an event. */
  endEvent(): void {
    const { parts, target } = this
    this.parts = []
    const joined = parts.length > 1 ? dataOf(parts) : undefined
    if (joined !== undefined) return target.record(joined, parts[0]!.line)
    for (const part of parts) {
      const value = dataOf([part])
      if (value === undefined) target.other(part)
      else target.record(value, part.line)
    }
  }

  /** Gives out all that is held, before a line of another kind or at the end. */
  flush(): void {
    this.endEvent()
    for (const field of this.fields.splice(0)) this.target.other(field)
  }
}

function dataOf(lines: readonly Line[]): Value | undefined {
  const parsed = parseJson(lines.map(({ text }) => text.slice(DATA_FIELD.length)).join('\n'))
  return 'value' in parsed ? parsed.value : undefined
}
