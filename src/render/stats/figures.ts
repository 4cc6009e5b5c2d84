/** The figures of one column, apart from their printing. */
import { Span, type SpanColumn } from '../../rows/columns/span-column.js'
import { withoutNoise } from '../../rows/figures/percentile.js'
import { jsonText } from '../../tree/json/writer.js'
import { compareNumbers, toDouble, type Numeric } from '../../tree/number.js'
import { isNumber, List, type Kind, type Value } from '../../tree/value.js'
import { MAX_DISTINCT, TextCounts } from './text-counts.js'

export interface Figures {
  /** The kinds of the filled cells, the commonest first. */
  readonly kinds: readonly Kind[]
  readonly cells: number
  /** The cells that are not missing, `null`, NaN or `""`. Only these count in the other figures. */
  readonly filled: number
  readonly distinct: number
  /** Whether there were too many different values to tell them all apart, so that `distinct` is a lower bound. */
  readonly isDistinctCapped: boolean
  /** Of the numbers if there are any, or else of the texts. */
  readonly min?: Numeric | string
  readonly max?: Numeric | string
  /** Of the numbers. */
  readonly mean?: number
  readonly median?: number
  readonly sum?: number
}

/** The numbers for which `from <= n && n < to`. The last bucket of a histogram holds `to` itself too. */
export interface Bucket {
  readonly from: number
  readonly to: number
  readonly count: number
}

export interface Tally {
  readonly value: Value
  readonly count: number
}

const SORTED = { sortKeys: true }

/** Takes a column's values one at a time. It may be asked at any point, and then given more. */
export class ColumnFigures {
  private cells = 0
  private readonly otherCounts = { boolean: 0, array: 0, object: 0 }
  private numbers = new Float64Array(16)
  private numberCount = 0
  private isSorted = true
  /** Whether a finite number is no integer that a double holds exactly. */
  private hasFractions = false
  private least: Numeric = Infinity
  private greatest: Numeric = -Infinity
  /** The digits of integers that a double rounds, which may differ where their doubles do not. */
  private readonly longIntegers = new Set<string>()
  private textCount = 0
  private readonly texts = new TextCounts()
  /** Booleans, lists and objects, by their JSON. */
  private readonly others = new TextCounts()
  private readonly otherValues: Value[] = []
  private isCapped = false

  /** Undefined stands for a row that lacks the column. */
  add(value: Value | undefined): void {
    this.cells++
    if (value === undefined || value === null || value === '') return
    if (typeof value === 'string') {
      this.textCount++
      this.texts.add(value)
    } else if (isNumber(value)) this.addNumber(value)
    else {
      this.otherCounts[typeof value === 'boolean' ? 'boolean' : value instanceof List ? 'array' : 'object']++
      if (this.others.add(jsonText(value, SORTED))) this.otherValues.push(value)
    }
  }

  /** As `add`, for each cell of a column. */
  addColumn(column: SpanColumn): void {
    const { kinds, starts, ends } = column
    const doubles = column.doubles()
    const [leastRow, greatestRow] = extremeRows(doubles)
    const textRows = new Uint32Array(kinds.length)
    const booleanRows = new Uint32Array(kinds.length)
    let [texts, booleans] = [0, 0]
    const addWaiting = (): void => {
      if (texts > 0) this.texts.addSpans(column, textRows.subarray(0, texts))
      if (booleans > 0)
        this.others.addSpans(column, booleanRows.subarray(0, booleans), (row) => this.otherValues.push(column.at(row)!))
      this.textCount += texts
      this.otherCounts.boolean += booleans
      texts = booleans = 0
    }
    const { cells } = this
    for (let row = 0; row < kinds.length; row++) {
      const kind = kinds[row]!
      const double = doubles[row]!
      // The least and the greatest number are read from their cells, to be kept as they are spelled.
      if (double === double && row !== leastRow && row !== greatestRow) this.addDouble(double)
      else if ((kind === Span.text || kind === Span.doubled) && starts[row]! < ends[row]!) textRows[texts++] = row
      else if (kind === Span.boolean) booleanRows[booleans++] = row
      else {
        // Of equally common values the first leads, so those that wait are counted before this one.
        if (kind === Span.other || kind === Span.escaped) addWaiting()
        this.add(column.at(row))
      }
    }
    addWaiting()
    this.cells = cells + kinds.length
  }

  figures(): Figures {
    const counts = Object.entries({ number: this.numberCount, string: this.textCount, ...this.otherCounts })
    return {
      kinds: counts
        .filter(([, count]) => count > 0)
        .sort((a, b) => b[1] - a[1])
        .map(([kind]) => kind as Kind),
      cells: this.cells,
      filled: counts.reduce((sum, [, count]) => sum + count, 0),
      distinct: this.distinctNumbers() + this.texts.size + this.otherValues.length,
      isDistinctCapped: this.isCapped || this.texts.isCapped || this.others.isCapped,
      ...(this.numberCount > 0 ? this.numberFigures() : this.textRange()),
    }
  }

  /** At most `most` buckets of one width, from the least finite number to the greatest. Integers get whole bounds. */
  histogram(most: number): Bucket[] {
    const sorted = this.sortedNumbers()
    const first = sorted.findIndex(Number.isFinite)
    if (first < 0) return []
    const numbers = sorted.subarray(first, sorted.findLastIndex(Number.isFinite) + 1)
    const [least, greatest] = [numbers[0]!, numbers.at(-1)!]
    if (least === greatest) return [{ from: least, to: greatest, count: numbers.length }]
    const isWhole = !this.hasFractions
    const width = isWhole ? Math.ceil((greatest - least + 1) / most) : greatest / most - least / most
    const length = isWhole ? Math.ceil((greatest - least + 1) / width) : most
    const bound = (bucket: number): number => {
      if (isWhole || bucket === 0) return least + bucket * width
      return bucket === length ? greatest : withoutNoise(least + bucket * width)
    }
    let next = 0
    return Array.from({ length }, (_, bucket) => {
      const [first, from, to] = [next, bound(bucket), bound(bucket + 1)]
      while (next < numbers.length && (numbers[next]! < to || bucket === length - 1)) next++
      return { from, to, count: next - first }
    })
  }

  /** The `most` commonest filled values. Of equally common texts, the one that came first leads. */
  commonest(most: number): Tally[] {
    const leaders: Tally[] = []
    const leads = (count: number): boolean => leaders.length < most || count > (leaders[most - 1]?.count ?? Infinity)
    const offer = (value: Value, count: number): void => {
      if (!leads(count)) return
      leaders.splice(leaders.findLastIndex((leader) => leader.count >= count) + 1, 0, { value, count })
      if (leaders.length > most) leaders.pop()
    }
    const { texts } = this
    for (let at = 0; at < texts.size; at++) if (leads(texts.counts[at]!)) offer(texts.textAt(at), texts.counts[at]!)
    this.otherValues.forEach((value, at) => offer(value, this.others.counts[at]!))
    this.forEachDouble(offer)
    return leaders
  }

  private addNumber(number: Numeric): void {
    const double = toDouble(number)
    if (Number.isNaN(double)) return
    this.addDouble(double)
    if (compareNumbers(number, this.least) < 0) this.least = number
    if (compareNumbers(number, this.greatest) > 0) this.greatest = number
    if (typeof number !== 'number' && Math.abs(double) > Number.MAX_SAFE_INTEGER && /^-?\d+$/.test(number.text)) {
      if (this.longIntegers.size < MAX_DISTINCT) this.longIntegers.add(number.text)
      else this.isCapped = true
    }
  }

  private addDouble(double: number): void {
    if (this.numberCount === this.numbers.length) {
      const grown = new Float64Array(2 * this.numberCount)
      grown.set(this.numbers)
      this.numbers = grown
    }
    this.isSorted &&= this.numberCount === 0 || double >= this.numbers[this.numberCount - 1]!
    this.numbers[this.numberCount++] = double
    this.hasFractions ||= !Number.isSafeInteger(double) && Number.isFinite(double)
  }

  private sortedNumbers(): Float64Array {
    const numbers = this.numbers.subarray(0, this.numberCount)
    if (!this.isSorted) numbers.sort()
    this.isSorted = true
    return numbers
  }

  private forEachDouble(visit: (double: number, count: number) => void): void {
    const numbers = this.sortedNumbers()
    for (let first = 0, next = 1; first < numbers.length; next++) {
      if (next < numbers.length && numbers[next] === numbers[first]) continue
      visit(numbers[first]!, next - first)
      first = next
    }
  }

  private distinctNumbers(): number {
    let doubles = 0
    this.forEachDouble(() => doubles++)
    return doubles + this.longIntegers.size - new Set(Array.from(this.longIntegers, Number)).size
  }

  private numberFigures(): Pick<Figures, 'min' | 'max' | 'mean' | 'median' | 'sum'> {
    const numbers = this.sortedNumbers()
    const sum = sumOf(numbers)
    const [below, above] = [numbers[(numbers.length - 1) >> 1]!, numbers[numbers.length >> 1]!]
    const median = below === above ? below : withoutNoise(below / 2 + above / 2)
    const mean = withoutNoise(sum / numbers.length)
    return { min: this.least, max: this.greatest, mean, median, sum: withoutNoise(sum) }
  }

  private textRange(): Pick<Figures, 'min' | 'max'> {
    const { texts } = this
    if (texts.size === 0) return { min: undefined, max: undefined }
    let [min, max] = [0, 0]
    for (let at = 1; at < texts.size; at++) {
      if (texts.compare(at, min) < 0) min = at
      else if (texts.compare(at, max) > 0) max = at
    }
    return { min: texts.textAt(min), max: texts.textAt(max) }
  }
}

/** The first row with the least number, and the first with the greatest. */
function extremeRows(doubles: Float64Array): [number, number] {
  let least = doubles.findIndex((double) => !Number.isNaN(double))
  let greatest = least
  for (let row = least + 1; least >= 0 && row < doubles.length; row++) {
    if (doubles[row]! < doubles[least]!) least = row
    else if (doubles[row]! > doubles[greatest]!) greatest = row
  }
  return [least, greatest]
}

/** Neumaier's summation, which carries what each addition rounds away. */
function sumOf(numbers: Float64Array): number {
  let sum = 0
  let lost = 0
  for (let at = 0; at < numbers.length; at++) {
    const number = numbers[at]!
    const next = sum + number
    lost += Math.abs(sum) >= Math.abs(number) ? sum - next + number : number - next + sum
    sum = next
  }
  return Number.isFinite(sum) ? sum + lost : sum
}
