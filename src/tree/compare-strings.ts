import { unitAt } from '../support/code-units.js'

/** By code point. UTF-16 order differs from that only where a surrogate meets a unit above the surrogates. */
export function compareStrings(a: string, b: string): number {
  if (a === b) return 0
  const shared = Math.min(a.length, b.length)
  for (let at = 0; at < shared; at++) {
    const x = unitAt(a, at)
    const y = unitAt(b, at)
    if (x !== y) return x < 0xd800 || y < 0xd800 ? x - y : a.codePointAt(at)! - b.codePointAt(at)!
  }
  return a.length - b.length
}
