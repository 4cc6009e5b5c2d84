/** `"%s is %.2f".format([…])`. */
import { NumberInText } from '../../../tree/number.js'
import { unmarked } from '../../../tree/marks.js'
import { compareStrings } from '../../../tree/order.js'
import { refuse } from '../errors.js'
import { CelType, exactOf, isList, isMap, itemsOf, typeOf, type CelValue } from '../values.js'
import { decodeUtf8 } from './standard.js'

function asText(marked: CelValue): string {
  const value = unmarked(marked)
  if (isList(value)) return `[${itemsOf(value).map(asText).join(', ')}]`
  if (isMap(value)) {
    const pairs = Array.from(value.entries(), ([key, field]) => [asText(key), asText(field)] as const)
    return `{${pairs
      .sort(([a], [b]) => compareStrings(a, b))
      .map((pair) => pair.join(': '))
      .join(', ')}}`
  }
  if (value instanceof Uint8Array) return decodeUtf8(value)
  if (value instanceof NumberInText) return value.spelling
  return value instanceof CelType ? value.name : String(exactOf(value) ?? value)
}

/** `toFixed` rounds an exact tie up, and Go to the even digit. */
function fixed(value: number, digits: number): string {
  if (Math.abs(value) >= 1e21) return BigInt(value) + (0).toFixed(digits).slice(1)
  const exact = value.toFixed(100)
  const kept = exact.slice(0, digits - 100).replace(/\.$/, '')
  const isTie = /^50*$/.test(exact.slice(digits - 100))
  return isTie && /[02468]$/.test(kept) ? kept : value.toFixed(digits)
}

function clause(verb: string, digits: number, value: CelValue): string | undefined {
  if (verb === 's') return asText(value)
  if (verb === 'b' && typeof value === 'boolean') return value ? '1' : '0'
  if (verb === 'x' && (typeof value === 'string' || value instanceof Uint8Array))
    return Buffer.from(value).toString('hex')
  const number = exactOf(value)
  if (number === undefined) return undefined
  if (verb === 'd' || ('ef'.includes(verb) && !Number.isFinite(Number(number)))) return String(number)
  if (verb === 'f') return fixed(Number(number), digits)
  if (verb === 'e')
    return Number(number)
      .toExponential(digits)
      .replace(/(?<=e[+-])\d$/, '0$&')
  const radix = { b: 2, o: 8, x: 16 }[verb]
  return radix && typeOf(value) !== 'double' ? BigInt(number).toString(radix) : undefined
}

export function format(template: string, values: readonly CelValue[]): string {
  let next = 0
  return template.replace(/%(?:\.(\d{1,2}))?([^]?)/g, (written, digits: string | undefined, verb: string) => {
    if (written === '%%') return '%'
    const value = values[next++]
    if (value === undefined) refuse(`there is no value for the clause ${written}`)
    const text = clause(verb === 'X' ? 'x' : verb, Number(digits ?? 6), value)
    if (text === undefined || verb === '') refuse(`the clause ${written} cannot format a ${typeOf(value)}`)
    return verb === 'X' ? text.toUpperCase() : text
  })
}
