import type { Sample } from './sample.js'

/** What is known at the end of some unfinished text. */
export interface Context {
  /** The values of the term that has just ended. Undefined where a term is expected. */
  readonly term: Sample | undefined
  /** What a new path would start from: jq's `.`, or CEL's innermost variable. */
  readonly input: Sample
  /** Outermost first. */
  readonly variables: ReadonlyMap<string, Sample>
  /** Whether a key of jq's `{…}` is expected. */
  readonly isAtKey: boolean
}
