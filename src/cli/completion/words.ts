/** A command line that is still being typed, read as its shell would read it. Nothing in it is expanded or run. */
export const SHELLS = ['bash', 'zsh', 'fish', 'powershell'] as const
export type Shell = (typeof SHELLS)[number]

export type Quote = '' | "'" | '"'

/** A place in the line, and the quote that is open there. */
export interface Mark {
  readonly at: number
  readonly quote: Quote
}

export interface Word {
  text: string
  /** Where each UTF-16 unit of the text starts. */
  readonly marks: Mark[]
}

/** Whether the character at `at` only makes the next one literal. */
function escapes(shell: Shell, line: string, at: number, quote: Quote): boolean {
  const [character, next = ''] = [line[at], line[at + 1]]
  if (shell === 'powershell') return (character === '`' && quote !== "'") || (character === quote && next === quote)
  if (character !== '\\') return false
  if (quote === "'") return shell === 'fish' && /['\\]/.test(next)
  return quote === '' || /["\\$`]/.test(next)
}

/** The last word is the one at the end of the line, and may be empty. */
export function splitWords(shell: Shell, line: string): { words: Word[]; end: Mark } {
  const words: Word[] = [{ text: '', marks: [] }]
  let quote: Quote = ''
  for (let at = 0; at < line.length; at++) {
    const word = words.at(-1)!
    const mark = { at, quote }
    const character = line[at]!
    if (escapes(shell, line, at, quote)) at++
    else if (character === quote || (quote === '' && /['"]/.test(character))) {
      quote = quote ? '' : (character as Quote)
      continue
    } else if (quote === '' && /[\s<>]/.test(character)) {
      if (word.text !== '') words.push({ text: '', marks: [] })
      continue
    }
    word.text += line[at] ?? ''
    word.marks.push(mark)
  }
  return { words, end: { at: line.length, quote } }
}

/** Text for bash to insert where `quote` is open, so that it stays text. */
export function quotedForBash(text: string, quote: Quote): string {
  if (quote === "'") return text.replaceAll("'", "'\\''")
  if (quote === '"') return text.replace(/["\\$`]/g, '\\$&').replaceAll('!', `"'!'"`)
  return text.replace(/[^\w.,/:=@%+\-\u0080-\uffff]/g, '\\$&')
}
