/** A word as a POSIX shell must be given it: bare where that is safe, and otherwise in single quotes. */
export function shellWord(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`
}
