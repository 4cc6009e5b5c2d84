/** The keys, positions and functions that may follow, before they are given a place in the text. */
import { counted } from '../../support/words.js'
import { Dict, isContainer, kindOf, List, type Kind, type Value } from '../../tree/value.js'
import { parseSignature } from '../cel/overloads.js'
import type { CustomFunction, FunctionDoc, Language } from '../query.js'
import { isStandIn, type Sample } from './sample.js'

export interface Offer {
  readonly text: string
  readonly label: string
  readonly detail: string
  readonly isFunction: boolean
  /** Whether what was typed matches it in the same letter case. */
  readonly isExactCase: boolean
}

/** How many keys are read, over the whole sample, and how many of them are offered. */
const KEYS_READ = 2000
const KEYS_OFFERED = 200

function summary(value: Value | undefined): string {
  if (value === undefined) return ''
  return isContainer(value) && !isStandIn(value)
    ? counted(value.size, value instanceof List ? 'item' : 'key')
    : kindOf(value)
}

export function valueOffer(text: string, value: Value | undefined, isExactCase = true): Offer {
  return { text, label: text, detail: summary(value), isFunction: false, isExactCase }
}

/** In the data's order, but a key that is typed in full comes first. */
export function keyOffers(sample: Sample, typed: string, spell: (key: string) => string): Offer[] {
  const found = new Map<string, Offer>()
  const folded = typed.toLowerCase()
  let unread = KEYS_READ
  for (const dict of sample.filter((value) => value instanceof Dict)) {
    for (let position = 0; position < dict.size && unread-- > 0 && found.size < KEYS_OFFERED; position++) {
      const key = dict.keyAt(position)
      if (found.has(key) || !key.toLowerCase().startsWith(folded)) continue
      found.set(key, valueOffer(spell(key), dict.valueAt(position), key.startsWith(typed)))
    }
  }
  const whole = typed === '' ? undefined : found.get(typed)
  return whole ? [whole, ...[...found.values()].filter((offer) => offer !== whole)] : [...found.values()]
}

/** `[]` and `[0]`, after `lead`. */
export function itemOffers(sample: Sample, language: Language, lead: string): Offer[] {
  const list = sample.find((value) => value instanceof List)
  if (!list) return []
  const first = valueOffer(`${lead}[0]`, list.at(0))
  return language === 'jq' ? [valueOffer(`${lead}[]`, list), first] : [first]
}

export type Described = Omit<FunctionDoc, 'example'>

/** If nothing is known of the sample, every function suits it. */
export function functionOffers(docs: readonly Described[], sample: Sample, typed: string, lead = ''): Offer[] {
  const kinds = new Set(sample.map(kindOf))
  // A function of optionals or times suits no data, so it is only offered once its name is begun.
  const fits = ({ suits }: Described): boolean =>
    !suits || kinds.size === 0 || (suits.length === 0 ? typed !== '' : suits.some((kind) => kinds.has(kind)))
  return docs
    .filter((doc) => doc.name.toLowerCase().startsWith(typed.toLowerCase()) && fits(doc))
    .map(({ name, signature, description }) => ({
      text: lead + name + (/\(\s*\)/.test(signature) ? '()' : signature.includes('(') ? '(' : ''),
      label: signature,
      detail: description,
      isFunction: true,
      isExactCase: name.startsWith(typed),
    }))
}

const RECEIVER_KINDS: Readonly<Record<string, readonly Kind[]>> = {
  string: ['string'],
  list: ['array'],
  map: ['object'],
  bool: ['boolean'],
  int: ['number'],
  double: ['number'],
  dyn: ['null', 'boolean', 'number', 'string', 'array', 'object'],
}

export function describeCustom({ signature, handler, hint = '' }: CustomFunction): Described[] {
  const overload = parseSignature(signature, handler as () => null)
  if (!overload) return []
  const suits = overload.name.startsWith('.') ? (RECEIVER_KINDS[overload.types[0]!] ?? []) : undefined
  return [{ name: overload.name.replace(/^\./, ''), signature, description: hint, suits }]
}
