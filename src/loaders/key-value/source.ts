/** A file's text, made regular for the readers: every entry is whole lines, and each line ends in a line feed. */
import { InputError } from '../../support/errors.js'
import { formatPlace, placeInText } from '../../support/place.js'
import { refuseForeign } from '../detection/foreign.js'
import { textOf, type LoadContext } from '../loader.js'

export interface SourceText {
  /** What is read. A lone carriage return has become a line feed. */
  readonly text: string
  /** What an edit copies from. It has its carriage returns, and the same offsets as `text`. */
  readonly original: string
  /** Whether both were lent a blank line, to end a value whose backslash continues past the end of the file. */
  readonly hasLentLine: boolean
}

export interface LineRules {
  readonly continuesByBackslash?: boolean
  /** Whether a carriage return without a line feed is a character, rather than the end of a line. */
  readonly keepsLoneCr?: boolean
}

export function decoded(bytes: Buffer, context: LoadContext): string {
  refuseForeign(bytes, context)
  return textOf(bytes, context)
}

export function sourceOf(given: string, { continuesByBackslash = false, keepsLoneCr }: LineRules = {}): SourceText {
  const eol = given.includes('\r\n') ? '\r\n' : '\n'
  const ended = given === '' || given.endsWith('\n') ? given : given + eol
  const hasLentLine = continuesByBackslash && endsInBackslash(ended)
  const original = hasLentLine ? ended + eol : ended
  return { text: keepsLoneCr ? original : original.replace(/\r(?!\n)/g, '\n'), original, hasLentLine }
}

/** Whether the last line ends in a backslash, or the last one above some comments. */
function endsInBackslash(text: string): boolean {
  const last = text.lastIndexOf('\\')
  return last >= 0 && /^\r?\n(?:[ \t]*[#;].*\r?\n)*$/.test(text.slice(last + 1))
}

/** New text without the line ends that `sourceOf` lent to the old bytes. */
export function withoutLentEnds(text: string, { hasLentLine }: SourceText, old: Buffer): string {
  const unlent = hasLentLine ? text.replace(/(?<=\n)\r?\n$/, '') : text
  const wasEnded = old.length === 0 || old.at(-1) === 0x0a || (old.at(-1) === 0x0d && !old.includes(0x0a))
  return wasEnded ? unlent : unlent.replace(/\r?\n$/, '')
}

export const LEFT_OUT = 'such lines are left out, and an edit keeps them'

/** Reports a fault that a reader can get past: a warning at its first place, or under `--strict` an error. */
export type Allow = (fault: string, outcome: string, at: number) => void

export function faultAllower(text: string, { name, format, strict, reporter }: LoadContext): Allow {
  const said = new Set<string>()
  return (fault, outcome, at) => {
    if (said.has(fault)) return
    said.add(fault)
    const place = placeInText(name, text, at)
    if (strict) throw new InputError(`invalid ${format.title}: ${fault}`, { place })
    reporter.warn(`${formatPlace(place)}: ${fault}; ${outcome}`)
  }
}
