/** A scalar spelled like the one that it replaces, in any format. */
import type { Value } from '../../tree/value.js'

/** An integer in the base of the one that it replaces, if that was not ten. */
export function inSameBase(old: string, value: Value): string | undefined {
  const [, prefix, digits = ''] = /^(0[xob])([\da-fA-F_]+)$/.exec(old) ?? []
  if (!prefix || typeof value !== 'number' || !Number.isSafeInteger(value) || value < 0 || Object.is(value, -0))
    return undefined
  const text = value
    .toString({ x: 16, o: 8, b: 2 }[prefix[1]!])
    .padStart(digits.startsWith('0') ? digits.replaceAll('_', '').length : 0, '0')
  return prefix + (/[a-f]/.test(digits) ? text : text.toUpperCase())
}

/** `TRUE` and `True` become `FALSE` and `False`. */
export function inSameCase(old: string, value: boolean): string {
  if (old === 'TRUE' || old === 'FALSE') return value ? 'TRUE' : 'FALSE'
  if (old === 'True' || old === 'False') return value ? 'True' : 'False'
  return String(value)
}
