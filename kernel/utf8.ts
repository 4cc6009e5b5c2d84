// Checks UTF-8, many bytes at a time.

/** The length of the multi-byte character at `at`, or 0 if it is overlong, a surrogate, too large or cut short. */
function characterLength(at: usize): usize {
  const word = load<u32>(at)
  if ((word & 0xc0e0) == 0x80c0) return (word & 0x1e) != 0 ? 2 : 0
  if ((word & 0xc0c0f0) == 0x8080e0) return (word & 0x200f) != 0 && (word & 0x200f) != 0x200d ? 3 : 0
  if ((word & 0xc0c0c0f8) != 0x808080f0) return 0
  const plane = ((word & 7) << 2) | ((word >> 12) & 3)
  return plane - 1 < 16 ? 4 : 0
}

/** Whether any of the 16 bytes at `at` does not fit the three before it. As signed bytes, continuations are lowest. */
@inline
function hasMisfit(at: usize): bool {
  const block = v128.load(at)
  const last = v128.load(at - 1)
  const lacking = v128.or(
    i8x16.sub_sat_u(last, i8x16.splat(-65)),
    v128.or(i8x16.sub_sat_u(v128.load(at - 2), i8x16.splat(-33)), i8x16.sub_sat_u(v128.load(at - 3), i8x16.splat(-17))),
  )
  const misplaced = i8x16.eq(i8x16.eq(lacking, i8x16.splat(0)), i8x16.lt_s(block, i8x16.splat(-64)))
  // C0, C1, and all from F5.
  const neverUsed = v128.or(
    i8x16.eq(v128.and(block, i8x16.splat(-2)), i8x16.splat(-64)),
    i8x16.sub_sat_u(block, i8x16.splat(-12)),
  )
  // After E0 the next byte is at least A0, and after ED it is less. After F0 it is at least 90, and after F4 less.
  const notAfterThree = v128.xor(i8x16.splat(-19), v128.and(i8x16.lt_s(block, i8x16.splat(-96)), i8x16.splat(0x0d)))
  const notAfterFour = v128.xor(i8x16.splat(-12), v128.and(i8x16.lt_s(block, i8x16.splat(-112)), i8x16.splat(0x04)))
  const outOfRange = v128.or(i8x16.eq(last, notAfterThree), i8x16.eq(last, notAfterFour))
  return v128.any_true(v128.or(misplaced, v128.or(neverUsed, outOfRange)))
}

/**
 * Where the whole, valid characters end, if those from `input` to `start` are such. Zeros must follow `end`; the 4 bytes
 * before `input` are cleared.
 */
export function endOfUtf8(input: usize, start: usize, end: usize): usize {
  store<u32>(input - 4, 0)
  let at = start
  for (; at <= end; at += 48) {
    const both = v128.or(v128.load(at - 3), v128.load(at, 13))
    const isAscii = i8x16.bitmask(v128.or(both, v128.or(v128.load(at, 29), v128.load(at, 32)))) == 0
    if (!isAscii && (hasMisfit(at) || hasMisfit(at + 16) || hasMisfit(at + 32))) break
  }
  if (at > end) return end
  if (at > start) at--
  while (at > start && (load<u8>(at) & 0xc0) == 0x80) at--
  for (let length: usize = 1; length > 0 && at < end; at += length) length = load<u8>(at) < 0x80 ? 1 : characterLength(at)
  return at
}
