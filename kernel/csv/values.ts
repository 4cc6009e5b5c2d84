// Tells the commonest cells without a branch. False only means that the cell has to be looked at again.

/** A number as JSON writes it, with no exponent, in at most 16 bytes after its sign. */
@inline
export function isDecimal(start: usize, length: u32): bool {
  const signs = u32(load<u8>(start) == 0x2d)
  const block = v128.load(start + signs)
  const size = length - signs
  // Each of these has a bit for each byte.
  const all = (u32(1) << size) - 1
  const digits = u32(i8x16.bitmask(i8x16.lt_u(i8x16.sub(block, i8x16.splat(0x30)), i8x16.splat(10)))) & all
  const points = u32(i8x16.bitmask(i8x16.eq(block, i8x16.splat(0x2e)))) & all
  const ends = 1 | ((all + 1) >> 1)
  const isShort = u32(size - 1 < 16)
  const isWellFormed = u32((digits | points) == all) & u32((points & (points - 1)) == 0) & u32((points & ends) == 0)
  const hasLeadingZero = u32(load<u8>(start + signs) == 0x30) & (digits >> 1)
  return (isShort & isWellFormed & ~hasLeadingZero) != 0
}

/** `true` or `false`, in lower case. */
@inline
export function isBoolean(start: usize, length: u32): bool {
  const word = load<u32>(start)
  const isTrue = u32(length == 4) & u32(word == 0x65757274)
  const isFalse = u32(length == 5) & u32(word == 0x736c6166) & u32(load<u8>(start, 4) == 0x65)
  return (isTrue | isFalse) != 0
}
