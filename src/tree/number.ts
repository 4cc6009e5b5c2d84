/** A number whose digits or spelling a JS number would lose. `text` is always a valid JSON number. */
export class ExactNumber {
  constructor(
    readonly value: number,
    readonly text: string,
  ) {}
}

/** A number from a format whose values are all text, where `1.10` may be a version and is not `1.1`. */
export class NumberInText extends ExactNumber {
  constructor(
    number: Numeric,
    /** As the file has it, which need not be JSON: `.5`. */
    readonly spelling: string,
  ) {
    super(toDouble(number), numberText(number))
  }
}

export type Numeric = number | ExactNumber

/** The number that a valid JSON number spells. */
export function numberFromText(text: string): Numeric {
  const value = Number(text)
  const isPlain = (Number.isSafeInteger(value) || !Number.isInteger(value)) && formatDouble(value) === text
  return isPlain ? value : new ExactNumber(value, text)
}

export function toDouble(number: Numeric): number {
  return typeof number === 'number' ? number : number.value
}

/** The number as JSON: its own spelling if it has one. */
export function numberText(number: Numeric): string {
  return typeof number === 'number' ? formatDouble(number) : number.text
}

/** A double as jq prints it: the shortest digits, NaN as `null`, an infinity as the largest double. */
export function formatDouble(value: number): string {
  const magnitude = Math.abs(value)
  if (magnitude >= 1e-4 && magnitude < 1e16) return String(value)
  if (value === 0) return Object.is(value, -0) ? '-0' : '0'
  if (Number.isNaN(value)) return 'null'
  const sign = value < 0 ? '-' : ''
  const [mantissa, power] = Math.min(magnitude, Number.MAX_VALUE).toExponential().split('e') as [string, string]
  const digits = mantissa.replace('.', '')
  const exponent = Number(power)
  if (exponent > 0 && exponent < digits.length + 15) return sign + digits.padEnd(exponent + 1, '0')
  return `${sign}${mantissa}e${power[0]}${power.slice(1).padStart(2, '0')}`
}

/** `digits × 10^exponent`, with no leading zeros. */
export function decimalOf(text: string): { sign: string; digits: string; exponent: number } {
  const [, sign = '', whole = '', fraction = '', power = '0'] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(text) ?? []
  return { sign, digits: (whole + fraction).replace(/^0+(?=.)/, ''), exponent: Number(power) - fraction.length }
}

/** The spelling in which jq prints a literal that nothing computed on: `1e2` is `1E+2`, `0.50` stays. */
export function jqLiteralText(text: string): string {
  if (!/[eE]|^-?0\.0{6}/.test(text)) return text
  const { sign, digits, exponent } = decimalOf(text)
  const point = digits.length + exponent
  if (exponent === 0) return sign + digits
  if (exponent < 0 && point > 0) return `${sign}${digits.slice(0, point)}.${digits.slice(point)}`
  if (exponent < 0 && point > -6) return `${sign}0.${'0'.repeat(-point)}${digits}`
  const fraction = digits.length > 1 ? `.${digits.slice(1)}` : ''
  return `${sign}${digits[0]}${fraction}E${point > 0 ? '+' : ''}${point - 1}`
}

/** Two exact numbers compare by their digits, all others as doubles. NaN is below every number, itself too. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  const x = toDouble(a)
  const y = toDouble(b)
  if (x !== y) return x < y || Number.isNaN(x) ? -1 : 1
  return typeof a === 'number' || typeof b === 'number' || a.text === b.text ? 0 : compareDigits(a.text, b.text)
}

function compareDigits(aText: string, bText: string): number {
  const a = decimalOf(aText)
  const b = decimalOf(bText)
  const [aSign, bSign] = [a, b].map(({ sign, digits }) => (digits === '0' ? 0 : sign ? -1 : 1)) as [number, number]
  if (aSign !== bSign || aSign === 0) return Math.sign(aSign - bSign)
  const byMagnitude = a.digits.length + a.exponent - (b.digits.length + b.exponent)
  if (byMagnitude !== 0) return aSign * Math.sign(byMagnitude)
  const x = a.digits.padEnd(b.digits.length, '0')
  const y = b.digits.padEnd(a.digits.length, '0')
  return x === y ? 0 : x < y ? -aSign : aSign
}

/** A decimal number in a looser spelling than JSON's, such as `+1`, `.5`, `1.` or `007`. Its digits are kept. */
export function parseDecimal(text: string): Numeric | undefined {
  const [, sign, whole, fraction, exponent = ''] = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(e[+-]?\d+)?$/i.exec(text) ?? []
  if (whole === undefined) return undefined
  const point = fraction ? `.${fraction}` : ''
  return numberFromText(`${sign === '-' ? '-' : ''}${whole.replace(/^0+/, '') || '0'}${point}${exponent}`)
}

/** The number that a decimal text stands for, in a format whose values are all text. */
export function numberInText(text: string): Numeric {
  const number = parseDecimal(text)!
  return typeof number === 'number' && formatDouble(number) === text ? number : new NumberInText(number, text)
}

/** A number's text as its file has it. */
export function spellingOf(number: Numeric): string {
  return number instanceof NumberInText ? number.spelling : numberText(number)
}
