import type { IncomingMessage } from 'node:http'
import type { HeaderList } from './http-headers.js'

/** One address that a remote source may be at. */
export interface Candidate {
  readonly url: URL
  /** The name whose extension tells the format. */
  readonly fileName?: string
}

/** What to request for a source on a server. */
export interface Remote {
  readonly name: string
  /** Tried in turn until one is found: an address may be ambiguous. */
  readonly candidates: readonly Candidate[]
  /** Sent to the first origin only. */
  readonly headers: HeaderList
  /** A forge's API labels every file alike, so its address and Content-Type tell nothing of the format. */
  readonly isForge?: boolean
  /** What to try after an error status. */
  readonly advice?: (response: IncomingMessage, isSignedIn: boolean) => string | undefined
  /** Whether the headers ask for the text only if it has changed, so that status 304 is an answer. */
  readonly isConditional?: boolean
  /** How long the server may stay silent. */
  readonly patienceMs?: number
}

/** The response at the end of any redirects. */
export interface Answer {
  readonly response: IncomingMessage
  readonly url: URL
  /** Whether a redirect led to another origin, so that the remote's headers were not sent. */
  readonly hasLeftOrigin: boolean
}
