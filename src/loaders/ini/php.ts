/** How PHP quotes a value. A bare one is an expression, in which constants, `${NAME}`, `&` and `Off` have a meaning. */
import { VERBATIM, wholeRun, type Quoting } from './quoting.js'

/** At the end of a line, `\"` is a backslash and the closing quote, for the sake of `"C:\php\"`. */
const STRING = String.raw`"(?:${wholeRun(String.raw`[^"\\]`)}|\\"(?!\r?\n)|\\[^"]|\\(?="\r?\n))*"|'[^']*'`
const PIECE = String.raw`(?:${STRING}|${wholeRun(String.raw`[^\s;"']`)})`
const VALUE = new RegExp(String.raw`[ \t]*((?:${PIECE}(?:[ \t]*${PIECE})*)?)[ \t]*(;[^\r\n]*)?\r?\n`, 'y')
const ONE_STRING = /^(?:"[^"\\]*(?:\\[^][^"\\]*)*\\?"|'[^']*')$/

/** What PHP would not take as text in a bare value. */
const SPECIAL = /\$\{|^(?:none|null|yes|no)$|\b[A-Z]+_[A-Z_]+\b|[^\w./:@,*+%-]/gi
const ERROR_LEVELS = /^[~(]*E_[A-Z_]+(?:[ &|^~()]+E_[A-Z_]+)*\)*$/

function specialsIn(text: string): string[] {
  // Names with an underscore are constants only in capitals, and `yes` may take the place of `no`.
  const found = (text.match(SPECIAL) ?? []).filter((word) => !/[a-z].*_|_.*[a-z]/.test(word))
  return found.map((word) => (/^(?:yes|no)$/i.test(word) ? 'yes' : word))
}

/** A text is bare if it is a plain word, a choice of error levels, or an expression like the old value. */
function canBeBare(text: string, old: string): boolean {
  const known = ONE_STRING.test(old) ? [] : specialsIn(old)
  // Words with only spaces between them are text, in which `on` or `no` would be a syntax error.
  const isLikeOld = specialsIn(text).every((mark) => known.includes(mark)) && (!/ /.test(text) || /["$&|]/.test(old))
  return isLikeOld || ERROR_LEVELS.test(text)
}

export const PHP: Quoting = {
  read(text, start) {
    VALUE.lastIndex = start
    const [, written, comment] = VALUE.exec(text) ?? []
    if (written === undefined) return VERBATIM.read(text, start)
    if (!ONE_STRING.test(written)) return { written, text: written, isQuoted: false, comment }
    const inner = written.slice(1, -1).replaceAll('\r\n', '\n')
    return { written, text: written[0] === '"' ? inner.replace(/\\([\\"$])/g, '$1') : inner, isQuoted: true, comment }
  },
  spellings(text, old) {
    const keepsReferences = !old.startsWith("'") && /(?<!\\)\$\{/.test(old)
    const escaped = text.replace(/\\(?=[\\"$]|$)|"/g, '\\$&').replace(/\$\{/g, keepsReferences ? '$&' : '\\$&')
    return [...(canBeBare(text, old) ? [text] : []), `"${escaped}"`, ...(text === '' ? [] : [`'${text}'`])]
  },
  limit: 'PHP has no spelling for a carriage return, or for both kinds of quote where one ends a line',
}
