/** New YAML that fits on a line: scalars and flow collections, in the style of an old node. */
import { inSameBase, inSameCase } from '../../../edit/text/spelling.js'
import { unmarked, type MarkedValue, type MarkedKey } from '../../../tree/marks.js'
import { ExactNumber } from '../../../tree/number.js'
import { markedStepAt } from '../../../tree/path.js'
import { isContainer, isNumber, List, type Container, type Scalar } from '../../../tree/value.js'
import type { YamlTree } from '../index/tree.js'
import { valueMarks, isTypeTag } from '../marks.js'
import { plainScalar } from '../scalars.js'
import {
  afterTag,
  isPlainSyntax,
  lookalike,
  ownKeySpelling,
  ownSpelling,
  yamlScalar,
  yamlString,
} from '../write-scalars.js'
import { yamlFlow } from '../write.js'
import { FLOW_FOLD, refolded } from './folds.js'
import { bareKeysOf, modelFor, neighbours } from './house-style.js'
import type { Entry, Slot } from './slots.js'
import { keepsPlaceTag } from './tags.js'

export class InlineYaml {
  /** The tags that stayed on their places while the values under them changed. */
  readonly keptTags: string[] = []
  /** The numbers that were given a leading zero, and so are other numbers to YAML 1.1. */
  readonly octalLookalikes: string[] = []
  private bareKeys: Set<string> | undefined

  constructor(
    private readonly text: string,
    private readonly tree: YamlTree,
  ) {}

  /** With its own tag and spelling; where it has none, in the style of `model` if that can hold it. */
  value(value: MarkedValue, model: Slot | undefined, inFlow: boolean): string {
    const marks = valueMarks(value)
    if (isContainer(value))
      return value.size > 0 && model?.form === 'flow'
        ? afterTag(marks?.tag, this.collection(value, model))
        : yamlFlow(value)
    const plain = unmarked(value) as Scalar
    return afterTag(marks?.tag, ownSpelling(plain, marks, inFlow) ?? this.scalarLike(plain, model, inFlow))
  }

  key(key: MarkedKey, near: readonly Entry[], inFlow: boolean): string {
    const own = ownKeySpelling(key, inFlow)
    if (own !== undefined) return own
    const name = unmarked(key)
    const model = modelFor(
      name,
      near.flatMap((entry) => entry.key ?? []),
    )
    if (!model && lookalike(name) && (this.bareKeys ??= bareKeysOf(this.tree)).has(name)) return name
    return this.scalarLike(name, model, inFlow)
  }

  /** A new entry in flow style. */
  entry(key: MarkedKey | undefined, value: MarkedValue, siblings: readonly Entry[], position: number): string {
    const near = neighbours(siblings, position)
    const model = modelFor(
      unmarked(value),
      near.map(({ slot }) => slot),
    )
    return (key === undefined ? '' : `${this.key(key, near, true)}: `) + this.value(value, model, true)
  }

  /** A node's new text from its `from` on. */
  replace(slot: Slot, value: MarkedValue, inFlow: boolean, fresh = this.value(value, slot, inFlow)): string {
    const isText = typeof unmarked(value) === 'string' && typeof slot.value === 'string'
    const body = isText ? refolded(this.text.slice(slot.start, slot.end), fresh, FLOW_FOLD) : fresh
    const kept = this.keptProperties(slot, value, body)
    let head = this.text.slice(slot.from, slot.start)
    for (const { start, end } of slot.properties) {
      const property = this.text.slice(start, end)
      if (!kept.includes(property)) head = head.replace(head.includes(`${property} `) ? `${property} ` : property, '')
    }
    if (body === '') return head.trimEnd()
    // Readers differ on a tab before a bracket, and at the root only a bracket may follow one.
    if ((slot.form === 'flow') !== /^[[{]/.test(body))
      head = head.replace(/[ \t]+$/, (gap) => gap.replaceAll('\t', ' '))
    const touchesIndicator = /[:&!?-]/.test(this.text[slot.from - 1] ?? '') || kept.length > 0
    // As in JSON, a quote or a bracket may follow a colon directly.
    const mayTouch = slot.form !== 'empty' && head === '' && /^["[{]/.test(body)
    return head + (touchesIndicator && !/\s$/.test(head) && !mayTouch ? ' ' : '') + body
  }

  /** The anchor stays, and a tag while it can still describe the value. */
  keptProperties(slot: Slot, value: MarkedValue, body: string): string[] {
    const keepsTag = keepsPlaceTag(slot, value, body)
    if (keepsTag) this.noteKeptTag(slot)
    const written = slot.properties.map(({ start, end }) => this.text.slice(start, end))
    return written.filter((property) => keepsTag || property.startsWith('&'))
  }

  noteKeptTag({ tag }: Slot): void {
    if (tag !== undefined && !isTypeTag(tag)) this.keptTags.push(tag)
  }

  private scalarLike(value: Scalar, model: Slot | undefined, inFlow: boolean): string {
    const old = model?.form === 'plain' ? this.text.slice(model.start, model.end) : ''
    if (typeof value === 'boolean') return inSameCase(old, value)
    if (value === null && model?.value === null && old !== '') return old
    // Where `1e-3` stood bare, the file's reader takes such a spelling for a number.
    if (value instanceof ExactNumber && isNumber(model?.value) && /^[-+]?\d+e/i.test(old)) return value.text
    if (typeof value !== 'string') {
      const padded = isNumber(model?.value) ? withLeadingZeros(old, value) : undefined
      if (padded && /^0[0-7]+$/.test(padded) && parseInt(padded, 8) !== value) this.octalLookalikes.push(padded)
      return inSameBase(old, value) ?? padded ?? yamlScalar(value)
    }
    if (model?.form === 'single' || model?.form === 'double') return yamlString(value, inFlow, model.form)
    // A file that writes its dates bare gets the new one bare too.
    const isAsLoose = old !== '' && typeof model?.value === 'string' && lookalike(old) === lookalike(value)
    return isAsLoose && isPlainSyntax(value, inFlow) && plainScalar(value) === value && value !== '<<'
      ? value
      : yamlString(value, inFlow)
  }

  private collection(value: Container, model: Slot): string {
    const padding = this.text[model.start + 1] === ' ' ? ' ' : ''
    const entries = Array.from({ length: value.size }, (_, at) => {
      const step = markedStepAt(value, at)
      return this.entry(typeof step === 'number' ? undefined : step, value.markedAt(at), model.entries, at)
    })
    const inner = padding + entries.join(', ') + padding
    return value instanceof List ? `[${inner}]` : `{${inner}}`
  }
}

/** A whole number as wide as the `0644` or `007` that it replaces. A file mode of four digits keeps its zero too. */
function withLeadingZeros(old: string, value: Scalar): string | undefined {
  if (!/^0\d+$/.test(old) || !Number.isSafeInteger(value) || (value as number) < 0) return undefined
  const digits = String(value as number)
  return /^0[0-7]{3,4}$/.test(old) && /^[0-7]{4}$/.test(digits) ? `0${digits}` : digits.padStart(old.length, '0')
}
