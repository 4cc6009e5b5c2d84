/** Telling from a file's bytes alone that none of its keys and values can hold a text. In doubt, the file is parsed. */
import type { LoadOptions } from '../../loaders/loader.js'
import type { FinderOptions } from '../repository/data-files.js'

/** Runs of the characters that a format's `hidesText` speaks of. Any other may be escaped, doubled or folded. */
const PLAIN_RUNS = /[\w.:-]+/g
/** A part of a number as it is printed, which need not be as it was written: `0x10` holds "16". */
const PART_OF_NUMBER = /^-?\d*\.?\d*(?:e[-+]?\d*)?$|^\+\d*$/i
/** These, too, have other spellings, such as `~`. */
const WORDS = ['null', 'true', 'false']
/** A zero byte is in all UTF-16 and UTF-32. The two others are the UTF-8 of K and ſ, which match `k` and `s`. */
const UNUSUAL_BYTES = ['\0', '\xe2\x84\xaa', '\xc5\xbf']

/** Undefined if the bytes tell nothing about this text. */
export function sieveFor(text: string, load: LoadOptions): FinderOptions['isOfInterest'] {
  const runs = text.match(PLAIN_RUNS)
  const mayBeRespelled = PART_OF_NUMBER.test(text) || WORDS.some((word) => word.includes(text))
  if (!runs || mayBeRespelled || load.encoding !== undefined || load.format !== undefined) return undefined
  const patterns = runs.map((run) => new RegExp(run.replaceAll('.', '\\.'), 'i'))
  return (bytes, _path, format) =>
    !format?.hidesText ||
    patterns.every((pattern) => pattern.test(bytes)) ||
    format.hidesText.test(bytes) ||
    UNUSUAL_BYTES.some((unusual) => bytes.includes(unusual))
}
