/** klog, the log of Kubernetes' own programs. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { dictOf, KeyList } from '../../tree/built.js'
import type { Dict } from '../../tree/value.js'
import { readLineRecords } from '../line-records.js'
import type { LoadContext, Loading } from '../loader.js'
import { KLOG_LINE } from './recognise.js'

const FIELDS = new KeyList(['level', 'time', 'source', 'msg'])
const LEVELS: Readonly<Record<string, string>> = { I: 'info', W: 'warning', E: 'error', F: 'fatal' }
/** A clock that is ahead of ours, or in another zone, may write a date that is up to this far in our future. */
const DAY_MS = 24 * 60 * 60 * 1000

export function loadKlog(window: ByteWindow, context: LoadContext): Loading {
  const tomorrow = new Date(Date.now() + DAY_MS).toISOString()
  return readLineRecords(window, context, (line) => recordOf(line, tomorrow))
}

function recordOf(line: string, tomorrow: string): Dict | undefined {
  const [, letter, month, day, clock, source, message = ''] = KLOG_LINE.exec(line) ?? []
  if (!letter) return undefined
  const date = `${month}-${day}`
  return dictOf(FIELDS, [LEVELS[letter]!, `${latestYearOf(date, tomorrow)}-${date}T${clock}`, source!, message])
}

/** A line has no year, so it is given the last one in which its date has come. */
function latestYearOf(date: string, tomorrow: string): number {
  const year = Number(tomorrow.slice(0, 4)) - Number(date > tomorrow.slice(5, 10))
  return date === '02-29' ? year - (year % 4) : year
}
