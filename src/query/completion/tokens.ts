/** Splits unfinished text in either language into tokens. It accepts anything. */
import type { Step } from '../../tree/path.js'
import type { Language } from '../query.js'

export interface Token {
  /** An `open-string` runs to the end of the text. A `word` includes a leading `$` or `@`. */
  readonly kind: 'word' | 'number' | 'string' | 'open-string' | 'comment' | 'mark'
  /** For a string, what it spells. */
  readonly text: string
  readonly at: number
  readonly end: number
}

const PLAIN = /([$@]?[A-Za-z_]\w*|[$@])|(\d+(?:\.\d+)?)|\.\.|(?:\/\/|[-+*/%|=!<>])=|\/\/|\|\||&&|\S/uy
const COMMENT = { jq: /#.*\n?/y, cel: /\/\/.*\n?/y }
const STRING_REST = { '"': /((?:\\[^(]|[^"\\])*)("|\\\(|\\?$)/y, "'": /((?:\\[^]|[^'\\])*)('|\\?$)/y }

function unescaped(body: string): string {
  return body.replace(/\\(?:u[\da-fA-F]{4}|[^])/g, (escape) =>
    /^\\(u.{4}|[bfnrt])$/.test(escape) ? (JSON.parse(`"${escape}"`) as string) : escape.slice(1),
  )
}

/** An interpolation comes out as a group in parentheses, between two strings. */
export function tokenize(text: string, language: Language): Token[] {
  const tokens: Token[] = []
  const isInterpolation: boolean[] = []
  let at = 0
  const match = (pattern: RegExp, from = at): RegExpExecArray | null => {
    pattern.lastIndex = from
    return pattern.exec(text)
  }
  const add = (kind: Token['kind'], spelled: string, length: number): void => {
    tokens.push({ kind, text: spelled, at, end: at + length })
    at += length
  }
  const addString = (quote: '"' | "'", from: number): void => {
    const [all, body, ending] = match(STRING_REST[quote], from)!
    add(ending === quote || ending === '\\(' ? 'string' : 'open-string', unescaped(body!), from - at + all.length)
    if (ending !== '\\(') return
    add('mark', '(', 0)
    isInterpolation.push(true)
  }
  while (at < text.length) {
    const first = text[at]!
    const comment = match(COMMENT[language])?.[0]
    if (/\s/.test(first) || comment?.endsWith('\n')) at += comment?.length ?? 1
    else if (comment) add('comment', comment, comment.length)
    else if (first === '"' || first === "'") addString(first, at + 1)
    else {
      const [all, word, number] = match(PLAIN)!
      add(word ? 'word' : number ? 'number' : 'mark', all, all.length)
      if (all === '(') isInterpolation.push(false)
      if (all === ')' && isInterpolation.pop()) addString('"', at)
    }
  }
  return tokens
}

export function isMark(token: Token | undefined, text: string): token is Token & { kind: 'mark' } {
  return token?.kind === 'mark' && token.text === text
}

/** The key or position that the tokens between two brackets spell, if they are a plain literal. */
export function literalStep(tokens: readonly Token[]): Step | undefined {
  if (tokens.length === 1 && tokens[0]!.kind === 'string') return tokens[0]!.text
  const spelled = tokens.map(({ text }) => text).join('')
  return /^-?\d+$/.test(spelled) ? Number(spelled) : undefined
}
