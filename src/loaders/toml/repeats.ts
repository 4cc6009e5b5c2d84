/** TOML forbids a repeated key, and so does its parser. To let the last one win, the earlier is hidden from it. */
import type { AST } from 'toml-eslint-parser'
import { parser, parseToml } from './parse.js'

/** Each repeat costs two more parses, so those parses have a budget. */
const MAX_REPARSED_LENGTH = 4_000_000

export interface Repeat {
  readonly key: string
  readonly offset: number
}

/** Only a `key = value` line that is repeated in its own section is forgiven. Throws the parser's own errors. */
export function parseWithRepeats(text: string): { program: AST.TOMLProgram; firstRepeat?: Repeat } {
  let firstRepeat: Repeat | undefined
  for (let reparsed = 0; ; reparsed += text.length) {
    try {
      return { program: parseToml(text), firstRepeat }
    } catch (error) {
      if (!(error instanceof parser().ParseError) || !error.message.includes('multiple times')) throw error
      const earlier = reparsed < MAX_REPARSED_LENGTH ? earlierPair(text, error.index) : undefined
      if (!earlier) throw error
      firstRepeat ??= { key: text.slice(...earlier.key.range), offset: error.index }
      const [start, end] = earlier.range
      text = text.slice(0, start) + text.slice(start, end).replace(/[^\r\n]/g, ' ') + text.slice(end)
    }
  }
}

/** The pair whose key the line at `offset` repeats. */
function earlierPair(text: string, offset: number): AST.TOMLKeyValue | undefined {
  const lineStart = text.lastIndexOf('\n', offset) + 1
  const key = /^\s*((?:"[^"\n]*"|'[^'\n]*'|[^=\n"'])+)=/.exec(text.slice(lineStart))?.[1]?.trimEnd()
  let statements: readonly (AST.TOMLKeyValue | AST.TOMLTable)[]
  try {
    statements = parseToml(text.slice(0, lineStart)).body[0].body
  } catch {
    return undefined // The line is inside an inline table.
  }
  const last = statements.at(-1)
  const pairs = (last?.type === 'TOMLTable' ? last.body : statements).filter((pair) => pair.type === 'TOMLKeyValue')
  return pairs.find((pair) => text.slice(...pair.key.range) === key)
}
