/** How much a packed file may unpack to. docs/sources.md states these limits. */
import { InputError } from '../../support/errors.js'
import { formatBytes } from '../../support/words.js'

const MOST_BYTES = 2 ** 31
/** Up to this size, nothing is asked of the ratio. */
const ALWAYS_ALLOWED = 256 * 1024 * 1024
/** Real data of that size packs by 5 to 50. A file that was made to exhaust memory packs by 1,000 and more. */
const MOST_RATIO = 200

/** Throws an `InputError` if `packed` bytes may not become `unpacked` bytes. */
export function checkUnpackedSize(name: string, unpacked: number, packed: number, hint?: string): void {
  const isTooDense = unpacked > ALWAYS_ALLOWED && unpacked > packed * MOST_RATIO
  if (unpacked <= MOST_BYTES && !isTooDense) return
  const limit = unpacked > MOST_BYTES ? '2 GiB' : `256 MiB for data that grows more than ${MOST_RATIO} times`
  throw new InputError(
    `${name} is too large: it unpacks to ${formatBytes(unpacked)} or more, and the limit is ${limit}`,
    {
      hint,
    },
  )
}
