const SPACE = 0x20

/** Whether a text may need a guard, by its first byte of UTF-8. The five above ASCII start Unicode's other spaces, and the byte-order mark. */
export const MAY_START_FORMULA = new Uint8Array(256).fill(1, 0, SPACE + 1)
for (const byte of [...Buffer.from('=+@-'), 0xc2, 0xe1, 0xe2, 0xe3, 0xef]) MAY_START_FORMULA[byte] = 1
