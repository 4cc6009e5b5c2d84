/** What the schema offers at a prompt for a key or a value, and what it adds to the viewer. */
import { printable } from '../../printing/cells.js'
import type { Completion } from '../../query/completion.js'
import type { Advice, AdviceAtPath } from '../../schema/advice.js'
import { nearest } from '../../support/nearest.js'
import { tryParseJson } from '../../tree/json/scanner.js'
import { childOf, valueAtPath, type Path } from '../../tree/path.js'
import { ask, isInDocument, type Model } from '../model.js'
import { documentsOf } from '../panes/pane.js'
import type { Purpose } from '../state/open-state.js'
import { keyOfPath, type SchemaMessage } from './state.js'

const LONGEST_DETAIL = 100
const MOST_VALUES_VIEWED = 40

/** The node that a prompt gives a value to, or the object that it names a key of. Undefined for any other prompt. */
export function pathOfPrompt(purpose: Purpose): Path | undefined {
  if (purpose.kind === 'edit') return purpose.path
  if (purpose.kind === 'new-key') return purpose.gap.container
  if (purpose.kind === 'rename') return purpose.path.slice(0, -1)
  return purpose.kind === 'new-value' ? [...purpose.gap.container, purpose.key ?? purpose.gap.position] : undefined
}

export function adviceForPrompt({ prompt, schema }: Model): AdviceAtPath | undefined {
  return prompt && schema?.offer?.purpose === prompt.purpose ? schema.offer.advice : undefined
}

/** Whether Tab should wait for the schema's answer. It does not wait for a server. */
export function awaitsAdvice({ running, schema, setup }: Model): boolean {
  return running.includes('consulting') && (schema?.verdict !== undefined || !setup.mayDownloadSchemas)
}

/** The first line of a description, fit for a line of the screen. */
export function gist(description: string): string {
  const [line = ''] = description.trim().split('\n', 1)
  return printable(line.length > LONGEST_DETAIL ? `${line.slice(0, LONGEST_DETAIL).toWellFormed()}…` : line)
}

/** Text is typed bare wherever the prompt would take it for the same text. */
function typedForm(json: string): string {
  const value = tryParseJson(json)
  const isBare = typeof value === 'string' && /^[\p{L}_$@/]([^\p{C}:]*[^\s\p{C}:])?$/u.test(value)
  return isBare && !/^(true|false|null|NaN|Infinity)\b|^\/[/*]/.test(value) ? value : json
}

function offered(choices: readonly { json: string; detail: string }[], typed: string, start: number): Completion[] {
  const all = choices.map(({ json, detail }) => ({
    start,
    text: typedForm(json),
    label: printable(typedForm(json)),
    detail,
    isFunction: false,
  }))
  const bare = (text: string): string => text.replace(/^"|"$/g, '').toLowerCase()
  const starting = all.filter(({ text }) => bare(text).startsWith(bare(typed)))
  return starting.length > 0 ? starting : all.filter(({ text }) => bare(text).includes(bare(typed)))
}

function valueOffers({ values, description }: Advice, typed: string, start: number): Completion[] {
  return offered(
    values.map(({ json, description: own }) => ({ json, detail: gist(own || description) })),
    typed,
    start,
  )
}

export function schemaCompletions(model: Model): Completion[] {
  const advice = adviceForPrompt(model)
  if (!advice) return []
  const { purpose, line } = model.prompt!
  const typed = line.text.slice(0, line.cursor)
  const node = valueAtPath(documentsOf(model.pane), pathOfPrompt(purpose)!)
  if (purpose.kind === 'edit' || purpose.kind === 'new-value') {
    // The prompt opens with the old value, which is no start of the new one.
    const isOld = purpose.kind === 'edit' && (typed === JSON.stringify(node) || tryParseJson(typed) === node)
    const choices = valueOffers(advice, isOld ? '' : typed, 0)
    const old = isOld ? choices.findIndex(({ text }) => text === typedForm(typed)) : -1
    return [...choices.slice(old + 1), ...choices.slice(0, old + 1)]
  }
  const [lead, key] = /^([^":]+):\s+/.exec(typed) ?? []
  const named = advice.keys.find((known) => known.key === key)
  if (named) return valueOffers(named, typed.slice(lead!.length), lead!.length)
  const free = advice.keys.filter((known) => childOf(node, known.key) === undefined)
  const choices = free.map(({ key: name, description, isRequired, isDeprecated }) => ({
    json: JSON.stringify(name),
    detail: [isRequired && '(required)', isDeprecated && '(deprecated)', gist(description)].filter(Boolean).join(' '),
  }))
  const matching = offered(choices, typed, 0)
  if (matching.length > 0 || purpose.kind !== 'rename') return matching
  const near = nearest(
    typed,
    free.map((known) => known.key),
  )
  return offered(choices, near ?? '', 0)
}

/** Asks for the description of the node whose viewer `model` has just opened. */
export function describing(before: Model, model: Model, path: Path): Model {
  const isWanted = isInDocument(before) && model.overlay && model.schema?.verdict?.hasSchema
  return isWanted ? ask(model, { kind: 'consult-schema', job: 'consulting', path, asker: model.overlay! }) : model
}

export function schemaConsulted(
  model: Model,
  { advice, asker, path }: Extract<SchemaMessage, { kind: 'schema-consulted' }>,
): Model {
  const { overlay, schema } = model
  if (overlay !== asker) return { ...model, schema: { ...schema, offer: { purpose: asker, advice } } }
  const faults = schema?.verdict?.byPath.get(keyOfPath(path)) ?? []
  const lines = [...describedLines(advice), ...faults.map(({ message }) => `! ${message}`)]
  if (lines.length === 0) return model
  if (overlay.kind === 'decoded') return { ...model, overlay: { ...overlay, comment: [...overlay.comment, ...lines] } }
  if (overlay.kind !== 'text') return model
  return {
    ...model,
    overlay: { ...overlay, parts: [{ text: `${lines.join('\n')}\n`, look: 'comment' }, ...overlay.parts] },
  }
}

function describedLines({ description, types, values, byDefault, isDeprecated }: Advice): string[] {
  const listed = values
    .map(({ json }) => json)
    .filter((json) => !/^(\{\}|\[\]|true|false|null)$/.test(json) && (values.length > 1 || json !== byDefault))
  const facts = [
    types.length > 0 && `Type: ${types.join(' or ')}`,
    listed.length > 0 &&
      `Values: ${listed.slice(0, MOST_VALUES_VIEWED).join(', ')}${listed.length > MOST_VALUES_VIEWED ? ', …' : ''}`,
    byDefault !== undefined && `Default: ${byDefault}`,
    isDeprecated && 'Deprecated',
  ]
  return [
    ...description
      .trim()
      .split(/\r?\n/)
      .slice(description.trim() ? 0 : 1),
    ...facts.filter((fact) => fact !== false),
  ].map(printable)
}
