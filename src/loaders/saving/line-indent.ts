/** The indent before an offset, if nothing else is before it on its line. */
export function indentAt(text: string, at: number): string | undefined {
  let start = at
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--
  return start === 0 || text[start - 1] === '\n' ? text.slice(start, at) : undefined
}
