import { existsSync, statSync } from 'node:fs'

/** `FILE:N`, and `FILE:N:COLUMN` as `grep` and compilers print it. */
const WITH_LINE = /^(.+?):(\d+)(?::\d+)?:?$/

/** The sources without the line that the first of them may name. A real file of the whole name wins. */
export function withoutLineSuffix(words: readonly string[]): { words: readonly string[]; line?: number } {
  const [, file, line] = WITH_LINE.exec(words[0] ?? '') ?? []
  const namesLine = file !== undefined && !existsSync(words[0]!) && existsSync(file) && !statSync(file).isDirectory()
  return namesLine ? { words: words.with(0, file), line: Math.max(1, Number(line)) } : { words }
}
