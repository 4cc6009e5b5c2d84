/** The ways of writing comments that several formats share, and the way from a comment as written to its text. */
import type { CommentStyle } from '../tree/written.js'

/** Comments that run from one of these marks to the end of the line. */
export function lineComments(...lineMarks: string[]): CommentStyle {
  return { pattern: String.raw`(?:${lineMarks.join('|')})[^\r\n]*`, lineMarks }
}

export const SLASH_COMMENTS: CommentStyle = { pattern: String.raw`//[^\r\n]*|/\*[^]*?\*/`, lineMarks: ['//'] }

export const MARKUP_COMMENTS: CommentStyle = { pattern: '<!--[^]*?-->', lineMarks: [], brackets: ['<!--', '-->'] }

const LINE_MARK = /^(?:#+|;+|!|\/\/+) ?/

/** `## two words` gives `two words`. The lines of a block comment lose their common indent, and a star that starts each. */
export function withoutMarks(comment: string): string {
  const isMarkup = comment.startsWith('<!--')
  if (!isMarkup && !comment.startsWith('/*')) return comment.replace(LINE_MARK, '').trimEnd()
  const inside = isMarkup ? unescapedMarkup(comment.slice(4, -3)) : comment.slice(2, -2).replace(/^\*+/, '')
  const [first, ...rest] = inside.trimEnd().split(/\r?\n/) as [string, ...string[]]
  const filled = rest.filter((line) => line.trim() !== '')
  const hasStars = !isMarkup && filled.every((line) => /^\s*\*/.test(line))
  const indent = filled.reduce((least, line) => Math.min(least, line.search(/\S/)), Infinity)
  const others = rest.map((line) => (hasStars ? line.replace(/^\s*\* ?/, '') : line.slice(indent)))
  const lines = first.trim() === '' ? others : [first.replace(/^ /, ''), ...others]
  return lines.map((line) => line.trimEnd()).join('\n')
}

/** XML allows no `--` in a comment, so the second dash is written as a character reference, as is the `&` of such a text. */
export function escapedMarkup(text: string): string {
  return text.replace(/&(?=#(?:45|38);)/g, '&#38;').replace(/(?<=-)-/g, '&#45;')
}

function unescapedMarkup(text: string): string {
  return text.replace(/&#(45|38);/g, (_, code: string) => String.fromCharCode(Number(code)))
}
