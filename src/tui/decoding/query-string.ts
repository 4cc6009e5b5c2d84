/** A query string, alone or in an address: `a=1&b=two+words`. A name that repeats is a list. */
import { bareText } from '../../printing/summary.js'
import { OutputError } from '../../support/errors.js'
import { dictFromEntries, listOf } from '../../tree/built.js'
import { unmarked } from '../../tree/marks.js'
import { Dict, isContainer, List, type Value } from '../../tree/value.js'
import type { Decoding } from './decoding.js'

/** What stands before the query, the query, and the fragment after it. */
const PARTS = /^([^\s?#=&]*\?)?([^\s#]+)(#\S*)?$/
const FIELD = /^([\w%+.~$@:[\]-]+)(?:=(.*))?$/

interface Field {
  readonly name: string
  readonly value: string
  /** `name=value`, as the string has it. */
  readonly written: string
}

/** Undefined if an escape is broken, or is not of UTF-8. */
function unescaped(text: string): string | undefined {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '))
  } catch {
    return undefined
  }
}

function fieldOf(written: string): Field | undefined {
  const [, escapedName, escapedValue = ''] = FIELD.exec(written) ?? []
  const [name, value] = [escapedName && unescaped(escapedName), unescaped(escapedValue)]
  return name === undefined || value === undefined ? undefined : { name, value, written }
}

function valuesByName(fields: readonly Field[]): Map<string, Field[]> {
  const byName = new Map<string, Field[]>()
  for (const field of fields) byName.set(field.name, [...(byName.get(field.name) ?? []), field])
  return byName
}

function textsOf(value: Value): string[] {
  const values = value instanceof List ? value.items() : [value]
  if (values.length === 0 || values.some(isContainer))
    throw new OutputError('a query string holds only text, and lists of text')
  return values.map((item) => (item === null ? '' : bareText(item)))
}

/** Fields that did not change keep their spelling. All keep their places too, unless names were added, dropped or moved. */
function queryOf(edited: Value, old: readonly Field[], space: string): string {
  if (!(edited instanceof Dict)) throw new OutputError('a query string holds an object')
  const escaped = (text: string): string => encodeURIComponent(text.toWellFormed()).replaceAll('%20', space)
  const oldByName = valuesByName(old)
  const fields = [...edited.entries()].flatMap(([name, value]) =>
    textsOf(value).map((text, at) => {
      const namesakes = oldByName.get(name) ?? []
      const kept = [namesakes[at], ...namesakes].find((field) => field?.value === text)
      const writtenName = namesakes[0]?.written.replace(/=.*/, '') ?? escaped(name)
      return { written: kept?.written ?? `${writtenName}=${escaped(text)}`, was: namesakes[at] }
    }),
  )
  const oldInOrder = [...oldByName.values()].flat()
  const hasSameNames = fields.length === old.length && fields.every(({ was }, at) => was === oldInOrder[at])
  if (hasSameNames) fields.sort((a, b) => old.indexOf(a.was!) - old.indexOf(b.was!))
  return fields.map(({ written }) => written).join('&')
}

function filterFor(hasAddress: boolean, hasRepeats: boolean): string {
  const query = hasAddress ? 'capture("\\\\?(?<query>[^#]*)").query | ' : ''
  const fields = '[scan("([^&=]+)=?([^&]*)") | map(gsub("\\\\+"; " ") | @urid)]'
  const gathered = hasRepeats
    ? 'reduce .[] as [$name, $value] ({}; .[$name] += [$value]) | map_values(if length == 1 then .[0] end)'
    : 'map({(.[0]): .[1]}) | add'
  return `${query}${fields} | ${gathered}`
}

export function decodeQueryString(text: string): Decoding | undefined {
  const [, before = '', query = '', after = ''] = PARTS.exec(text) ?? []
  // Without an address, `mode=fast` is as likely a setting, and `YQ==` is base64.
  const isQuery = before ? query.includes('=') : after === '' && /^[^=&]+=.*(?:&[^=&]+=|%[\da-f]{2})/i.test(query)
  const fields = isQuery ? query.split('&').filter(Boolean).map(fieldOf) : [undefined]
  if (!fields.every((field) => field !== undefined)) return undefined
  const entries = Array.from(valuesByName(fields), ([name, namesakes]): [string, Value] => [
    name,
    namesakes.length === 1 ? namesakes[0]!.value : listOf(namesakes.map(({ value }) => value)),
  ])
  const space = query.includes('+') ? '+' : '%20'
  return {
    name: 'a query string',
    value: dictFromEntries(entries),
    filter: filterFor(before !== '', entries.length < fields.length),
    isPartial: before !== '',
    encode: (edited) => before + queryOf(unmarked(edited), fields, space) + after,
  }
}
