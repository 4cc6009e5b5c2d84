/** What the text of an editing prompt means, and how a value is first written into one. */
import { loadText } from '../../loaders/input.js'
import { jsonError } from '../../loaders/json/errors.js'
import { YAML_FORMAT } from '../../loaders/yaml/format.js'
import { InputError } from '../../support/errors.js'
import { parseJson, tryParseJson } from '../../tree/json/scanner.js'
import { jsonText } from '../../tree/json/writer.js'
import type { Value } from '../../tree/value.js'

/** JSON has no spelling for these, so they have YAML's. */
const NOT_FINITE = new Map([
  ['.inf', Infinity],
  ['-.inf', -Infinity],
  ['.nan', NaN],
])

/** A value on one line, as the TUI shows it and takes it back. */
export function valueText(value: Value): string {
  if (typeof value !== 'number' || Number.isFinite(value)) return jsonText(value)
  return [...NOT_FINITE].find(([, number]) => Object.is(number, value))![0]
}

/** Throws an `InputError` that says what is wrong with the text. */
export function jsonValue(text: string): Value {
  const parsed = parseJson(text, { lenient: true })
  if ('value' in parsed) return parsed.value
  const special = NOT_FINITE.get(text.trim())
  if (special !== undefined) return special
  const { message, place } = jsonError(parsed.fault, '', Buffer.from(text))
  throw new InputError(text.includes('\n') ? `${message} on line ${place!.line}` : message)
}

/** A JSON string that may hold pasted line breaks. What was typed after its closing quote belongs inside it. */
function quotedText(text: string): string | undefined {
  const [, quoted, rest] = /^("(?:[^"\\]|\\.)*")(.*)$/s.exec(text) ?? []
  const start = quoted && tryParseJson(quoted.replace(/[\n\t]/g, (raw) => JSON.stringify(raw).slice(1, -1)))
  if (typeof start !== 'string') return undefined
  const isClosedAgain = rest!.endsWith('"') && rest!.split('"').length % 2 === 0
  return start + (isClosedAgain ? rest!.slice(0, -1) : rest)
}

function flowValue(text: string): Value | undefined {
  try {
    const { documents } = loadText(text, { format: YAML_FORMAT.name, keepsSyntax: false })
    return documents.length === 1 && /[\]}]$/.test(text) ? documents[0]!.value : undefined
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/**
 * JSON means what it says. Other text in brackets is YAML's flow style, and any other is a string as it stands. A quote
 * or a bracket that is not closed is an `InputError`, since it is more likely a slip than text.
 */
export function typedValue(text: string): Value {
  const trimmed = text.trim()
  try {
    return jsonValue(text)
  } catch (notJson) {
    if (!/^["[{]/.test(trimmed)) return trimmed.includes('\n') ? text : trimmed
    const value = trimmed.startsWith('"') ? quotedText(text.trimStart()) : flowValue(trimmed)
    if (value !== undefined) return value
    const hint = trimmed.startsWith('"') ? 'close the quote' : 'text that starts with a bracket goes in double quotes'
    throw new InputError(`${(notJson as Error).message}; ${hint}`)
  }
}
