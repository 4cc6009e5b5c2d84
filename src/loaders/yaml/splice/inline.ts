/** New YAML that fits on a line: scalars and flow collections, in the style of an old node. */
import { inSameBase, inSameCase } from '../../../edit/spelling.js'
import { ExactNumber } from '../../../tree/number.js'
import { stepAt } from '../../../tree/path.js'
import { childAt, isContainer, isNumber, kindOf, List, type Container, type Value } from '../../../tree/value.js'
import { plainScalar } from '../scalars.js'
import { isPlainSyntax, lookalike, yamlString } from '../write-scalars.js'
import { isFilled, yamlFlow } from '../write.js'
import { FLOW_FOLD, refolded } from './folds.js'
import { bareKeysOf, modelFor, neighbours } from './habits.js'
import type { Entry, Slot } from './slots.js'

export class InlineYaml {
  private bareKeys: Set<Value> | undefined

  constructor(
    private readonly text: string,
    private readonly root: Slot,
  ) {}

  /** In the style of `model` if that can hold it. */
  value(value: Value, model: Slot | undefined, inFlow: boolean): string {
    if (isFilled(value)) return model?.form === 'flow' ? this.collection(value, model) : yamlFlow(value)
    const old = model?.form === 'plain' ? this.text.slice(model.start, model.end) : ''
    if (typeof value === 'boolean') return inSameCase(old, value)
    if (value === null && model?.value === null && old !== '') return old
    // Where `1e-3` stood bare, the file's reader takes such a spelling for a number.
    if (value instanceof ExactNumber && isNumber(model?.value) && /^[-+]?\d+e/i.test(old)) return value.text
    if (typeof value !== 'string') return inSameBase(old, value) ?? yamlFlow(value, inFlow)
    if (model?.form === 'single' || model?.form === 'double') return yamlString(value, inFlow, model.form)
    // A file that writes its dates bare gets the new one bare too.
    const isAsLoose = old !== '' && typeof model?.value === 'string' && lookalike(old) === lookalike(value)
    return isAsLoose && isPlainSyntax(value, inFlow) && plainScalar(value) === value && value !== '<<'
      ? value
      : yamlString(value, inFlow)
  }

  key(key: string, near: readonly Entry[], inFlow: boolean): string {
    const keys = near.flatMap((entry) => entry.key ?? [])
    const model = modelFor(key, keys)
    if (!model && lookalike(key) && (this.bareKeys ??= bareKeysOf(this.root)).has(key)) return key
    return this.value(key, model, inFlow)
  }

  /** A new entry in flow style. */
  entry(key: string | undefined, value: Value, siblings: readonly Entry[], position: number): string {
    const near = neighbours(siblings, position)
    const slots = near.map(({ slot }) => slot)
    return (key === undefined ? '' : `${this.key(key, near, true)}: `) + this.value(value, modelFor(value, slots), true)
  }

  /** A node's new text from its `from` on. */
  replace(slot: Slot, value: Value, inFlow: boolean): string {
    const fresh = this.value(value, slot, inFlow)
    const isText = typeof value === 'string' && typeof slot.value === 'string'
    const body = isText ? refolded(this.text.slice(slot.start, slot.end), fresh, FLOW_FOLD) : fresh
    const kept = this.keptProperties(slot, value, body)
    let head = this.text.slice(slot.from, slot.start)
    for (const { start, end } of slot.properties) {
      const property = this.text.slice(start, end)
      if (!kept.includes(property)) head = head.replace(head.includes(`${property} `) ? `${property} ` : property, '')
    }
    // Readers differ on a tab before a bracket, and at the root only a bracket may follow one.
    if ((slot.form === 'flow') !== /^[[{]/.test(body))
      head = head.replace(/[ \t]+$/, (gap) => gap.replaceAll('\t', ' '))
    const isTight = /[:&!?-]/.test(this.text[slot.from - 1] ?? '') || slot.properties.length > 0
    const staysTight = slot.form !== 'empty' && head === '' && /^["[{]/.test(body)
    return head + (isTight && !/\s$/.test(head) && !staysTight ? ' ' : '') + body
  }

  /** The anchor stays, and a tag while it can still describe the value. */
  keptProperties(slot: Slot, value: Value, body: string): string[] {
    const { node, value: old } = slot
    const isCore = node?.tag === '!' || node?.tag?.startsWith('tag:yaml.org')
    const fits = isCore
      ? kindOf(old) === kindOf(value) && !(node?.tag?.endsWith(':int') && !/^-?\w+$/.test(body))
      : isContainer(old) === isContainer(value)
    const written = slot.properties.map(({ start, end }) => this.text.slice(start, end))
    return written.filter((property) => property.startsWith('&') || (fits && !body.startsWith('!')))
  }

  private collection(value: Container, model: Slot): string {
    const padding = this.text[model.start + 1] === ' ' ? ' ' : ''
    const entries = Array.from({ length: value.size }, (_, at) => {
      const step = stepAt(value, at)
      return this.entry(typeof step === 'string' ? step : undefined, childAt(value, at), model.entries, at)
    })
    const inner = padding + entries.join(', ') + padding
    return value instanceof List ? `[${inner}]` : `{${inner}}`
  }
}
