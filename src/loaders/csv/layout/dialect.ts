/** How a table's text marks its cells. */
export interface Dialect {
  /** `ONE_COLUMN` if each line is one cell. */
  readonly separator: string
  /** Whether a space follows every separator. */
  readonly isSpaced: boolean
  /** Whether the space around a cell only lines it up. */
  readonly isPadded: boolean
  readonly hasQuotes: boolean
  /** What stands before a quote inside quotes: another quote, as in RFC 4180, or one ASCII character such as `\`. */
  readonly escape: string
}

export const ONE_COLUMN = ''
export const STANDARD_ESCAPE = '"'

export function standardDialect(separator: string): Dialect {
  return { separator, isSpaced: false, isPadded: false, hasQuotes: true, escape: STANDARD_ESCAPE }
}

export function quoteCell(text: string, escape = STANDARD_ESCAPE): string {
  const body = escape === STANDARD_ESCAPE ? text : text.replaceAll(escape, () => escape + escape)
  return `"${body.replaceAll('"', () => `${escape}"`)}"`
}

/** The text between a cell's quotes, without its escapes. An escape before any other character is itself, as in `C:\temp`. */
export function unescaped(body: string, escape: string): string {
  if (escape === STANDARD_ESCAPE) return body.includes('"') ? body.replaceAll('""', '"') : body
  let text = ''
  let from = 0
  for (let at = 0; at < body.length; at++) {
    const isPair = body[at] === '"' || (body[at] === escape && (body[at + 1] === '"' || body[at + 1] === escape))
    if (!isPair) continue
    text += body.slice(from, at)
    from = ++at
  }
  return text + body.slice(from)
}
