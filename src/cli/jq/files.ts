/** jq's words for files that cannot be read. */
import { errorCode, reasonOf, type InputError } from '../../support/errors.js'

/** Node words a system error as the C library does, but for the capital. */
export function asSystemSays(reason: string): string {
  return reason.replace(/^./, (first) => first.toUpperCase())
}

/** For an input file. */
export function unreadableInput(name: string, { cause }: InputError): string {
  const reason = errorCode(cause) === 'EISDIR' ? 'Is a directory' : asSystemSays(reasonOf(cause))
  return `Could not open file ${name}: ${reason}`
}

/** For an option's file. */
export function whyUnreadable(name: string, { cause, message }: InputError): string {
  const code = errorCode(cause)
  if (code === undefined) return message
  return `Could not open ${name}: ${code === 'EISDIR' ? "It's a directory" : asSystemSays(reasonOf(cause))}`
}
