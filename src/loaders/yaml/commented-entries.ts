/** Finds the YAML among some comment lines, and leaves out the prose. */
import { indentOf, looksLikeData, openedBrackets, type TextLine } from '../../syntax/commented-out/lines.js'

export interface CommentLine extends TextLine {
  /** The column of its mark. */
  readonly column: number
  /** `#`, or several of them. */
  readonly mark: string
  /** The mark's column and the space after it together. Lines are compared by this, wherever their marks stand. */
  readonly depth: number
  readonly content: string
}

/** A key with its value, or an item. */
export interface CommentedEntry {
  /** Without the prose among them. */
  readonly lines: readonly CommentLine[]
  /** Undefined for an item. */
  readonly key: string | undefined
}

const KEY = /^("[^"]*"|'[^']*'|[^\s"'#[{-][^\s]*?):(?: |$)/
const ITEM = /^-(?: |$)/
const OPENS_TEXT = /(?:^|[:-] +)(?:[!&]\S+ +)*[|>][-+\d]*(?: +#.*)?$/
const NO_VALUE = /:(?: +[!&]\S+)*(?: +#.*)?$/

export function commentLineOf(line: TextLine): CommentLine {
  const [, lead, mark, body] = /^(\s*)(#+)(.*)$/s.exec(line.text)!
  return {
    ...line,
    column: lead!.length,
    mark: mark!,
    depth: lead!.length + indentOf(body!),
    content: body!.trimStart(),
  }
}

export function keyOf(content: string): string | undefined {
  return KEY.exec(content)?.[1]!.replace(/^(["'])(.*)\1$/, '$2')
}

/** With `takesPlainText`, any line that is deeper than the key above it is a part of that key's value. */
export function entriesAmong(run: readonly CommentLine[], takesPlainText: boolean): CommentedEntry[] {
  const entries: CommentedEntry[] = []
  for (let at = 0; at < run.length; at++) {
    const { content } = run[at]!
    const key = keyOf(content)
    if ((key === undefined && !ITEM.test(content)) || !looksLikeData(content)) continue
    const lines = linesOfEntry(run, at, takesPlainText)
    // `Options:` with nothing under it is a heading.
    if (lines.length === 1 && /^[A-Z][a-z]+:$/.test(content)) continue
    entries.push({ lines, key })
    at = run.indexOf(lines.at(-1)!, at)
  }
  return entries
}

function linesOfEntry(run: readonly CommentLine[], first: number, takesPlainText: boolean): CommentLine[] {
  const root = run[first]!
  const mayHaveFlushList = keyOf(root.content) !== undefined && NO_VALUE.test(root.content)
  const lines: CommentLine[] = []
  /** Blank lines and comments, which are a part of the entry only if it goes on after them. */
  let waiting: CommentLine[] = []
  /** The depth of the last key, or dash. */
  let keyDepth = -1
  let [isInText, brackets] = [false, 0]
  for (const line of run.slice(first)) {
    const { content, depth, mark } = line
    isInText &&= content === '' || depth > keyDepth
    const isInside = depth > root.depth || (depth === root.depth && mayHaveFlushList && ITEM.test(content))
    const isEntry = ITEM.test(content) || keyOf(content) !== undefined
    const isData =
      isEntry &&
      (mark === root.mark ? !/^(?:ref|see): +http|^(?:note|e\.g\.?):/i.test(content) : looksLikeData(content))
    const isValue = takesPlainText && mark === root.mark && depth > keyDepth
    if (content === '' || (content.startsWith('#') && !isInText)) {
      if (mark === root.mark || isInText) waiting.push(line)
    } else if (line === root || isInText || brackets > 0 || (isInside && (isData || isValue))) {
      lines.push(...waiting, line)
      waiting = []
      if (isInText) continue
      const dashes = /^(?:- +)*/.exec(content)![0].length
      if (isEntry && brackets === 0)
        keyDepth = depth + (keyOf(content.slice(dashes)) === undefined ? content.lastIndexOf('-', dashes - 1) : dashes)
      isInText = OPENS_TEXT.test(content)
      if (brackets > 0 || /(?:^|[:-] +)(?:[!&]\S+ +)*[[{]/.test(content)) brackets += openedBrackets(content)
    } else if (isEntry && looksLikeData(content)) break
    // After prose that introduces another example, what follows is no part of this one.
    else if (depth <= root.depth && content.endsWith(':')) break
  }
  return lines
}
