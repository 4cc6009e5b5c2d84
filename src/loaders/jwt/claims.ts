/** What views for people add to a JWT. */
import { dictFromEntries } from '../../tree/built.js'
import { numberText, toDouble } from '../../tree/number.js'
import { Dict, isNumber, type Value } from '../../tree/value.js'

/** `now` is in milliseconds. */
export function claimRemark(key: string, value: Value, now: number): string | undefined {
  if (key === 'signature' && typeof value === 'string') return 'not verified'
  if (!['exp', 'iat', 'nbf'].includes(key) || !isNumber(value)) return undefined
  const date = new Date(1000 * toDouble(value))
  if (Number.isNaN(date.getTime())) return undefined
  const time = date.toISOString().replace(/T(.*)\.\d+Z/, ' $1 UTC')
  // The verdict comes first, where a narrow view does not cut it.
  if (key === 'exp' && date.getTime() <= now) return `expired ${time}`
  return key === 'nbf' && date.getTime() > now ? `not yet valid, until ${time}` : time
}

/** A token or its claims, with the remarks written in. With `isFlat` the claims come up to the top, as `payload.exp`. */
export function withRemarks(value: Value, now: number, isFlat: boolean): Value {
  if (!(value instanceof Dict)) return value
  const isToken = value.has('header') && value.has('payload')
  const entries = [...value.entries()].flatMap(([key, field]): (readonly [string, Value])[] => {
    const remark = claimRemark(key, field, now)
    if (remark) return [[key, isNumber(field) ? `${numberText(field)} (${remark})` : `(${remark}) ${field as string}`]]
    if (!isToken || !(field instanceof Dict)) return [[key, field]]
    const part = withRemarks(field, now, false) as Dict
    return isFlat && part.size > 0
      ? Array.from(part.entries(), ([name, claim]) => [`${key}.${name}`, claim])
      : [[key, part]]
  })
  return dictFromEntries(entries)
}
