/** Files whose extension says less than their content does. */
import { tryParseJson } from '../tree/json/scanner.js'

/** Enough to see how a text opens. */
const HEAD_BYTES = 256

/** Whether a whole text is a JSON object, or a list of objects, lists or strings. */
export function isJsonText(text: Buffer): boolean {
  const opensSo = /^\s*(\{\s*["}]|\[\s*["[{\]])/.test(text.toString('latin1', 0, HEAD_BYTES))
  return opensSo && tryParseJson(text.toString()) !== undefined
}
