/** What the formats share to find the comments of their nodes. */
import { stepAt, type Step } from '../tree/path.js'
import { isContainer, type Container, type Value } from '../tree/value.js'
import type { Document } from './loader.js'

/** The comment lines directly above a node, and the one after it on its line. Each has its mark, such as `#`. */
export interface Comment {
  readonly above: readonly string[]
  readonly beside?: string
}

/** Finds the comments in the documents of one format. Containers are those that were loaded, not edited ones. */
export interface CommentReader {
  /** Takes in a document that was loaded with its syntax. */
  add(document: Document): void
  mayHaveComments(container: Container): boolean
  /** The comment on a child of a container that may have comments. */
  on(container: Container, position: number): Comment | undefined
}

export interface CommentSyntax {
  readonly afterValue: RegExp
  readonly wholeLine: RegExp
}

/** `pattern` is the source of a regular expression for one comment. */
export function commentSyntax(pattern: string): CommentSyntax {
  return {
    // Before the comment there may be punctuation, and YAML's anchors, tags and block headers.
    afterValue: new RegExp(String.raw`^[ \t,:\]]*(?:[&!|>]\S*[ \t]+)*(${pattern})`),
    wholeLine: new RegExp(String.raw`^\s*(${pattern})\s*$`),
  }
}

export const HASH_COMMENTS = commentSyntax('#.*')
export const SLASH_COMMENTS = commentSyntax(String.raw`\/\/.*|\/\*.*?\*\/`)

/** How far from a node its comments are looked for, in characters or bytes. */
const REACH = 16_000

/** The comment on the node that starts at `start`, and whose first line has no more of it after `end`. */
export function commentAround(
  text: string | Buffer,
  start: number,
  end: number,
  { afterValue, wholeLine }: CommentSyntax = HASH_COMMENTS,
): Comment | undefined {
  const slice = (from: number, to: number): string =>
    typeof text === 'string' ? text.slice(from, to) : text.toString('utf8', from, to)
  const before = slice(Math.max(0, start - REACH), start)
  const beside = afterValue.exec(slice(end, end + REACH))?.[1]?.trimEnd()
  const above: string[] = []
  let lineEnd = before.lastIndexOf('\n')
  const startsLine = /^[ \t]*$/.test(before.slice(lineEnd + 1))
  while (startsLine && lineEnd > 0) {
    const previousEnd = before.lastIndexOf('\n', lineEnd - 1)
    const line = before.slice(previousEnd + 1, lineEnd)
    if (!wholeLine.test(line)) break
    above.unshift(line.trim())
    lineEnd = previousEnd
  }
  return above.length > 0 || beside ? { above, beside } : undefined
}

/** A reader for a format that lists all comments of a document when that is added. */
export abstract class CommentTable implements CommentReader {
  private readonly known = new WeakMap<Container, Map<Step, Comment>>()

  abstract add(document: Document): void

  mayHaveComments(container: Container): boolean {
    return this.known.has(container)
  }

  on(container: Container, position: number): Comment | undefined {
    return this.known.get(container)?.get(stepAt(container, position))
  }

  protected set(container: Value | undefined, step: Step, comment: Comment | undefined): void {
    if (!comment || !isContainer(container)) return
    this.known.set(container, (this.known.get(container) ?? new Map<Step, Comment>()).set(step, comment))
  }

  /** Keeps the `#` comment around a child. */
  protected note(text: string, container: Value | undefined, step: Step, start: number, end: number): void {
    this.set(container, step, commentAround(text, start, end))
  }
}
