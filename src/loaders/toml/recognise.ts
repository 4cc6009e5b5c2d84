/** Telling TOML by its content. */
import { FIT, type Fit, type Sample } from '../sample.js'

const TOML_KEY = String.raw`(?:[\w-]+|"[^"]*"|'[^']*')(?:\s*\.\s*(?:[\w-]+|"[^"]*"|'[^']*'))*`
const TOML_HEADER = new RegExp(String.raw`^\s*\[\[?\s*${TOML_KEY}\s*\]\]?\s*(#.*)?$`)
export const TOML_PAIR = new RegExp(String.raw`^\s*${TOML_KEY}\s*=`)

export function recogniseToml({ lines: [first = '', second = ''], firstLine = '' }: Sample): Fit {
  if (TOML_HEADER.test(first) && TOML_PAIR.test(second)) return FIT.unmistakable
  return TOML_HEADER.test(firstLine) || TOML_PAIR.test(firstLine) ? FIT.likely : FIT.none
}
