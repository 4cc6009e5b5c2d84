/** Adds numbers as the decimals that they were written as, so that 0.1 and 0.2 make 0.3 and long integers keep their digits. */
import { numberFromText, toDouble, type Numeric } from '../../tree/number.js'
import { SURE_DIGITS } from '../columns/column.js'

const LARGEST_SURE = 10 ** SURE_DIGITS
/** A sum that would need more digits than this is given as a double. */
const MOST_DIGITS = 60

export class DecimalSum {
  count = 0
  /** The usual numbers add up to `units / factor`, where `factor` is `10 ** decimals` and `units` is a safe integer. */
  private units = 0
  private decimals = 0
  private factor = 1
  /** All others add up to `longUnits / 10 ** longDecimals`. */
  private longUnits = 0n
  private longDecimals = 0
  private infinities = 0
  /** Whether a double had so many digits that it was computed rather than written. The sum is then a double too. */
  private hasComputed = false

  add(number: Numeric): void {
    if (typeof number === 'number' || !Number.isFinite(number.value) || number.value === 0)
      return this.addDouble(toDouble(number))
    this.count++
    this.addText(number.text)
  }

  addDouble(double: number): void {
    this.count++
    const units = Math.round(double * this.factor)
    const isUsual = units / this.factor === double && Math.abs(units) < LARGEST_SURE
    if (isUsual && Math.abs(this.units) < LARGEST_SURE) this.units += units
    else this.addUnusual(double)
  }

  get sum(): Numeric {
    if (this.infinities !== 0) return this.infinities
    if (this.longUnits === 0n) return this.units / this.factor
    this.carry()
    const { longUnits, longDecimals } = this
    const digits = String(longUnits < 0n ? -longUnits : longUnits).padStart(longDecimals + 1, '0')
    const point = digits.length - longDecimals
    const text = `${longUnits < 0n ? '-' : ''}${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, '')
    return this.hasComputed || text.length > MOST_DIGITS ? Number(text) : numberFromText(text)
  }

  /** Null of no numbers. */
  get mean(): number | null {
    if (this.count === 0) return null
    if (this.infinities !== 0) return this.infinities
    this.carry()
    const quotient = (this.longUnits * 10n ** BigInt(MOST_DIGITS)) / BigInt(this.count)
    return Number(`${quotient}e-${this.longDecimals + MOST_DIGITS}`)
  }

  private addUnusual(double: number): void {
    if (!Number.isFinite(double)) return void (this.infinities += double)
    const text = String(double)
    const decimals = /^-?\d+\.(\d+)$/.exec(text)?.[1]!.length ?? 0
    const isSure = text.replace(/^[-0.]+|\./g, '').length <= SURE_DIGITS && !text.includes('e')
    this.hasComputed ||= !isSure && !Number.isSafeInteger(double)
    this.addText(text)
    if (!isSure || decimals > SURE_DIGITS) return
    // The next numbers are probably like this one, so make room for them among the usual ones.
    this.carry()
    this.decimals = Math.max(this.decimals, decimals)
    this.factor = 10 ** this.decimals
  }

  /** Moves the sum of the usual numbers over to the long one. */
  private carry(): void {
    this.addLong(BigInt(this.units), this.decimals)
    this.units = 0
  }

  private addText(text: string): void {
    const [, whole, fraction = '', power = '0'] = /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(text)!
    this.addLong(BigInt(whole + fraction), fraction.length - Number(power))
  }

  private addLong(units: bigint, decimals: number): void {
    if (decimals > this.longDecimals) {
      this.longUnits *= 10n ** BigInt(decimals - this.longDecimals)
      this.longDecimals = decimals
    }
    this.longUnits += units * 10n ** BigInt(this.longDecimals - decimals)
  }
}
