/** Shortcuts for the commonest page: one of a flat column, with no null in it. Its levels need no decoding. */
import type { SchemaTree } from 'hyparquet'
import { runs } from './library.js'

const LENGTH_BYTES = 4

/** What follows the levels of a page of the first version, if those say that all `count` values are there. */
export function valuesOfFullPage(page: Buffer, count: number, schemaPath: readonly SchemaTree[]): Buffer | undefined {
  const repetition = schemaPath.length === 2 ? schemaPath[1]!.element.repetition_type : undefined
  if (repetition !== 'OPTIONAL') return repetition === 'REQUIRED' ? page : undefined
  // The levels are then one run: twice its length, seven bits to a byte, and the level 1.
  const run: number[] = []
  for (let rest = 2 * count; rest > 0; rest >>>= 7) run.push((rest & 0x7f) | (rest > 0x7f ? 0x80 : 0))
  const levels = Buffer.of(run.length + 1, 0, 0, 0, ...run, 1)
  return page.subarray(0, levels.length).equals(levels) ? page.subarray(levels.length) : undefined
}

/** Positions in the dictionary. The first byte is how many bits each has. */
export function dictionaryCodes(values: Buffer, count: number): Int32Array {
  const codes = new Int32Array(count)
  const view = new DataView(values.buffer, values.byteOffset, values.length)
  const bits = view.getUint8(0)
  if (bits > 0) runs().readRleBitPackedHybrid({ view, offset: 1 }, bits, codes, values.length - 1)
  return codes
}

/** Finds byte strings that each follow their length, only as far as one is asked for. */
export function byteStrings(values: Buffer, count: number): (position: number) => Buffer {
  const starts = new Float64Array(count + 1)
  let known = 0
  return (position) => {
    for (; known <= position; known++)
      starts[known + 1] = starts[known]! + LENGTH_BYTES + values.readUInt32LE(starts[known])
    if (!(starts[position + 1]! <= values.length)) throw new Error('a value is cut short')
    return values.subarray(starts[position]! + LENGTH_BYTES, starts[position + 1])
  }
}
