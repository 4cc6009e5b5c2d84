/** Messages and sentences, which the lenient formats would take for data. */
import { YAML_ENTRY } from './yaml-entry.js'

/** How programs and servers report a failure in one line. YAML would take each for a mapping. */
const COMPLAINTS = [
  /^(\w*(error|exception)( from \w+)?|fatal|panic|warning|usage): +[^\s"'[{]\S* +\S/i,
  /^curl: \(\d+\) /,
  /^[45]\d\d: [A-Z][a-z]+/,
  /^[\w./-]+: .*: ([Cc]ommand not found|not found|No such file or directory|Permission denied)$/,
]

/** YAML would take `The server said: try again later.` for a mapping, and a Python traceback too. */
export function isSentenceWithColon([first = '', second]: readonly string[]): boolean {
  if (second === undefined && COMPLAINTS.some((pattern) => pattern.test(first))) return true
  const [, key, value] = /^(\p{Lu}[^:]*):(\s.*|)$/u.exec(first) ?? []
  if (key === undefined) return false
  const hasLongKey = key.split(' ').length >= 4
  if (second !== undefined) return hasLongKey && !YAML_ENTRY.test(second) && !/^\s*#|[|>]/.test(second + value)
  return first.split(' ').length >= 5 && (hasLongKey || /[.!?]$/.test(first))
}
