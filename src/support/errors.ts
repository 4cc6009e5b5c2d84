import type { Place } from './place.js'

export interface FailureDetails {
  readonly place?: Place
  /** What to try instead. */
  readonly hint?: string
  readonly cause?: unknown
}

/** An error that is the user's to mend: it is shown as a message, never as a stack trace. */
export abstract class Failure extends Error {
  abstract readonly exitStatus: number
  readonly place: Place | undefined
  readonly hint: string | undefined

  constructor(message: string, { place, hint, cause }: FailureDetails = {}) {
    super(message, cause === undefined ? undefined : { cause })
    this.place = place
    this.hint = hint
  }
}

/** An input cannot be read. */
export class InputError extends Failure {
  override readonly name: string = 'InputError'
  readonly exitStatus: number = 1
}

/** A result cannot be written: the format cannot hold it, the edit is refused, or the disk said no. */
export class OutputError extends Failure {
  override readonly name: string = 'OutputError'
  readonly exitStatus: number = 1
}

export class UsageError extends Failure {
  override readonly name: string = 'UsageError'
  readonly exitStatus: number = 2
}

/** An expression does not compile. */
export class CompileError extends Failure {
  override readonly name: string = 'CompileError'
  readonly exitStatus: number = 3
}

/** An expression failed while running. */
export class RunError extends Failure {
  override readonly name: string = 'RunError'
  readonly exitStatus: number = 5
}

/** The `code` of a Node system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined
}

/** The cause in a few words: for a system error, without its code, call and path. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error)
  return /^E[A-Z]+: ([^,]+)/.exec(error.message)?.[1] ?? error.message
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack')
}
