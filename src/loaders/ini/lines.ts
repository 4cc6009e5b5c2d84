/** What one line of INI can be. Lines are given without their ends. */

export const COMMENT_LINE = /^\s*[;#]/
/** The opening, the name, and a comment. A name may hold brackets, as .editorconfig's patterns do. */
export const HEADER = /^(\s*\[)(.+?)\]\s*([;#].*)?$/s

/** A switch such as `skip-networking`, and a comment. A directive such as `!include`, or a lone `}`, is none. */
export const LONE_KEY = /^\s*(?=\S*[\p{L}\d])([^\s[!][^\s=:]*)(?:\s+([;#].*))?\s*$/su

export function indentOf(line: string): string {
  return /^[ \t]*/.exec(line)![0]
}

/** From `start` to the end of its line. The text's last line must have an end. */
export function lineAt(text: string, start: number): string {
  const end = text.indexOf('\n', start)
  return text.slice(start, text[end - 1] === '\r' ? end - 1 : end)
}
