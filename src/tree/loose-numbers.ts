/** Numbers as people write them: `1,250.50`, `1 250,50 €`, `($3.50)`. */
import { numberFromText, numberText, toDouble, type Numeric } from './number.js'

/** A file's convention. The other mark may set thousands apart, and so may a space or an apostrophe. */
export type DecimalMark = '.' | ','

export interface LooseNumber {
  readonly value: Numeric
  /** The sign, brackets and currency, before and after the digits. */
  readonly lead: string
  readonly trail: string
  readonly isNegative: boolean
  readonly currency: string
  /** The whole part, as written. */
  readonly whole: string
  readonly decimals: number
}

const CODES = 'USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|RUB|KRW|kr\\.?|zł|Kč|Ft'
const CURRENCY = String.raw`[A-Z]{0,3}\p{Sc}|${CODES}`
const SPACE = '[ \u00a0\u202f\u2009]'
const MAY_HOLD_NUMBER = /^\D{0,9}\d[^]{0,60}$/

function patternFor(mark: DecimalMark): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}(?<gap>[${mark === '.' ? ',' : '.'}'’]|${SPACE})\d{3}(?:\k<gap>\d{3})*`
  const inLakhs = mark === '.' ? String.raw`|[1-9]\d?(?:,\d\d)+,\d{3}` : ''
  const lead = String.raw`[-−+(]?(?:(?<before>${CURRENCY})${SPACE}*[-−+(]?)?`
  const trail = String.raw`[-)]?(?:${SPACE}?(?<after>${CURRENCY})\)?)?`
  const digits = String.raw`(?=[${mark}]?\d)(?<whole>0|[1-9]\d*|${grouped}${inLakhs}|)(?:[${mark}](?<fraction>\d+))?`
  return new RegExp(`^(?<lead>${lead})${digits}(?<trail>${trail})$`, 'u')
}

const patterns: Partial<Record<DecimalMark, RegExp>> = {}
const SIGN_MARKS = /[-−+()]/g

export function parseLoose(cell: string, mark: DecimalMark): LooseNumber | undefined {
  const text = cell.trim()
  const parts = MAY_HOLD_NUMBER.test(text) ? (patterns[mark] ??= patternFor(mark)).exec(text)?.groups : undefined
  if (!parts) return undefined
  const { lead = '', trail = '', before = '', after = '', whole = '', fraction = '' } = parts
  const sign = (lead + trail).match(SIGN_MARKS)?.join('') ?? ''
  const currency = before || after
  // With no sign of being an amount, `+44` is a telephone code and `12-` a range.
  const needsProof = sign === '+' || trail.includes('-')
  if (!/^([-−+]|\(\))?$/.test(sign) || (before && after) || (needsProof && !fraction && !currency)) return undefined
  const isNegative = sign !== '' && sign !== '+'
  const digits = (whole.replace(/\D/g, '') || '0') + (fraction && `.${fraction}`)
  const value = numberFromText(isNegative ? `-${digits}` : digits)
  return { value, lead, trail, isNegative, currency, whole, decimals: fraction.length }
}

/** A double has this many digits that are not rounding noise. */
const TRUSTED_DIGITS = 15

/** A number in the form of `models[0]`. The other models, from its column, show what that one does not. */
export function spellLoose(number: Numeric, models: readonly LooseNumber[], mark: DecimalMark): string {
  const double = toDouble(number)
  const isComputed = typeof number === 'number' && !Number.isInteger(number)
  const text = numberText(isComputed ? Number(double.toPrecision(TRUSTED_DIGITS)) : number)
  const [, minus, whole, fraction = ''] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(text) ?? []
  const [model] = models
  if (whole === undefined || !model) return text.replace('.', mark)
  const decimals = fraction.padEnd(model.decimals, '0')
  const large = models.find((other) => other.whole.length > 3)?.whole ?? ''
  const digits = groupedLike(large, whole) + (decimals && mark + decimals)
  const isNegative = minus !== '' && double !== 0
  const signed = models.find((other) => other.isNegative === isNegative && other.currency === model.currency)
  if (signed) return signed.lead + digits + signed.trail
  return (isNegative ? '-' : '') + (model.lead + digits + model.trail).replace(SIGN_MARKS, '')
}

function groupedLike(model: string, digits: string): string {
  const gap = /\D/.exec(model)?.[0] ?? ''
  return digits.replace(/\D\d\d\D/.test(model) ? /\B(?=(\d\d)*\d{3}$)/g : /\B(?=(\d{3})+$)/g, gap)
}
