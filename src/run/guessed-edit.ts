/** An edit of a file whose format was told from its content. Reading rests on the guess only for now, and writing for good. */
import { otherKindNamedBy } from '../loaders/detection/other-names.js'
import type { LoadContext } from '../loaders/loader.js'
import { OutputError } from '../support/errors.js'
import type { Reporter } from '../support/reporter.js'

/** Throws an `OutputError` if the file's name speaks against the guess. */
export function refuseDoubtfulGuess(path: string, { isGuessed, format }: LoadContext): void {
  const kind = isGuessed ? otherKindNamedBy(path) : undefined
  if (kind === undefined) return
  throw new OutputError(`${path} is ${kind} by its name, and only looks like ${format.title}, so nothing was written`, {
    hint: `if it is ${format.title} after all, say so with -f ${format.name}; -f markdown edits only front matter`,
  })
}

export function noteGuess(path: string, { isGuessed, format }: LoadContext, reporter: Reporter): void {
  if (isGuessed)
    reporter.note(`${path}: the edit is written as ${format.title}, which its content looks like (-f overrides)`)
}
