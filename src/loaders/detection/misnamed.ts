/** Files whose extension says less than their content does. */
import { JsonScanner } from '../../tree/json/scanner.js'

import { isStructuredToml } from '../toml/recognise.js'

/** Enough to see how a text opens. */
const HEAD_BYTES = 256
/** Larger files are taken at their name, rather than parsed twice. */
const MAX_SETTINGS_BYTES = 4 * 1024 * 1024

/** Whether a whole text is JSON values, of which the first is an object, or a list of objects, lists or strings. */
export function isJsonText(text: Buffer): boolean {
  const opensSo = /^\s*(\{\s*["}]|\[\s*["[{\]])/.test(text.toString('latin1', 0, HEAD_BYTES))
  if (!opensSo) return false
  const scanner = new JsonScanner({})
  scanner.advance(text, true)
  scanner.finish(text)
  return !scanner.fault
}

/** A key with nothing after its colon, and then an item or a deeper key. */
const YAML_NESTING = /^[\w.-]+:[ \t]*\r?\n(?:[ \t]*#.*\r?\n)*(?: *- | +[\w.-]+:\s)/m
/** An INI header, or a pair with `=`. */
const NO_YAML = /^(?:\[|(?:export +)?[^\s:=#]+[ \t]*=)/m

/** Whether a file that is named as flat settings has a structure that their readers would flatten or take for text. */
export function isOtherSettings(bytes: Buffer): boolean {
  if (isJsonText(bytes)) return true
  if (bytes.length > MAX_SETTINGS_BYTES) return false
  const text = bytes.toString()
  return (YAML_NESTING.test(text) && !NO_YAML.test(text)) || isStructuredToml(text)
}
