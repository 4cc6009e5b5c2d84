import fc from 'fast-check'
import { dictFromEntries, listOf } from '../../src/tree/built.js'
import { numberFromText } from '../../src/tree/number.js'
import type { Value } from '../../src/tree/value.js'

/** Seeded, so that a failure repeats. `FUZZ=50` runs fifty times the cases, from a fresh seed. */
export function runs(count: number): { numRuns: number; seed?: number } {
  const factor = Number(process.env.FUZZ)
  return factor ? { numRuns: count * factor } : { numRuns: count, seed: 1 }
}

/** Pieces that mean something to one of the formats, or to a terminal. */
const PIECES = [
  ...' \t\n\r"\'\\#:,;|-?&*!%@`<>=[]{}()._~$/+ab01',
  ...'\0\x07\x1b\x7f\x85\x9b\xa0\u2028\u202e\ufeff\u0301é抹🍵',
  ...'null no OFF y 1e3 0x1F 0o7 1_000 12:30 2024-01-02 .inf << --- ... __proto__ """ \'\'\' \\( {{ }}'.split(' '),
  ...['\r\n', ': ', ' #', '- ', '👨‍👩‍👧', '🇯🇵', 'end', '-->', '%%', '<b>', '&amp;', 'style ', 'direction TB', 'fa:fa-x'],
]

export const hostileText = fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }).map((pieces) => pieces.join(''))

const spelledNumber = fc
  .constantFrom('0', '1.0', '12.50', '3e-9', '1E+2', '1.5e3', '9007199254740993', '-0.0')
  .map(numberFromText)

export const number = fc.oneof(fc.integer(), fc.double({ noNaN: true, min: -1e15, max: 1e15 }), spelledNumber)

export function dictOfValues(child: fc.Arbitrary<Value>): fc.Arbitrary<Value> {
  return fc.array(fc.tuple(hostileText, child), { maxLength: 4 }).map((entries) => dictFromEntries(entries))
}

export function treeOf(leaf: fc.Arbitrary<Value>): fc.Arbitrary<Value> {
  return fc.letrec<{ node: Value }>((tie) => ({
    node: fc.oneof(
      { maxDepth: 4 },
      leaf,
      fc.array(tie('node'), { maxLength: 4 }).map((items) => listOf(items)),
      dictOfValues(tie('node')),
    ),
  })).node
}

export const filledScalar = fc.oneof(hostileText, hostileText, number, fc.boolean())
export const tree = treeOf(fc.oneof({ arbitrary: filledScalar, weight: 6 }, fc.constant(null)))
