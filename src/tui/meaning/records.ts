/** What the usual keys of a record tell: its name, and in a log its level. */
import { Dict, isContainer, type Value } from '../../tree/value.js'

/** Only this many of an object's first keys are looked at, so that a frame costs the same for any object. */
const KEYS_SEEN = 48

const NAME_KEYS = ['name', 'title', 'displayname', 'display_name', 'full_name', 'username', 'login', 'label']
const ID_KEYS = ['id', '_id', '@id', 'uuid', 'key']
/** Kubernetes and GeoJSON keep the name one level down. */
const NAME_HOLDERS = ['metadata', 'properties']
const TIME_KEYS = ['time', 'ts', 'timestamp', '@timestamp', '@t']
const LEVEL_KEYS = ['level', 'severity', 'lvl', 'loglevel', 'log_level', 'log.level', 'levelname', 'severitytext', '@l']
const MESSAGE_KEYS = ['msg', 'message', '@m']

/** For a list of keys in lower case: the position of the first that the record has. */
type Finder = (keys: readonly string[]) => number | undefined

function finderOf(record: Dict): Finder {
  const own = Array.from({ length: Math.min(KEYS_SEEN, record.size) }, (_, at) => record.keyAt(at).toLowerCase())
  return (keys) => keys.map((key) => own.indexOf(key)).find((position) => position >= 0)
}

function scalarPositions(record: Dict, positions: readonly (number | undefined)[]): number[] {
  const isTelling = (value: Value): boolean => value !== null && !isContainer(value)
  return positions
    .filter((at) => at !== undefined)
    .filter((at) => isTelling(record.valueAt(at)))
    .sort((a, b) => a - b)
}

/** The positions of the entries that a preview starts with: the name and the id, and then a log's time, level and message. */
export function leadingPositions(record: Dict): number[] {
  const find = finderOf(record)
  const ofLog = find(LEVEL_KEYS) === undefined ? [] : [TIME_KEYS, LEVEL_KEYS, MESSAGE_KEYS].map(find)
  return [...scalarPositions(record, [find(NAME_KEYS), find(ID_KEYS)]), ...scalarPositions(record, ofLog)]
}

/** For a record that has no name of its own: `['metadata.name', 'web']`. */
export function nestedName(record: Dict): readonly [path: string, name: string] | undefined {
  const find = finderOf(record)
  const position = find(NAME_KEYS) === undefined ? find(NAME_HOLDERS) : undefined
  const holder = position === undefined ? undefined : record.valueAt(position)
  if (!(holder instanceof Dict)) return undefined
  const inner = finderOf(holder)(NAME_KEYS)
  const name = inner === undefined ? undefined : holder.valueAt(inner)
  return typeof name === 'string' ? [`${record.keyAt(position!)}.${holder.keyAt(inner!)}`, name] : undefined
}

export type Severity = 'error' | 'warning' | 'debug'

const SEVERITY_WORDS: readonly (readonly [Severity, RegExp])[] = [
  ['error', /^(?:err(?:or)?|fatal|d?panic|crit(?:ical)?|alert|emerg(?:ency)?|severe)$/i],
  ['warning', /^warn(?:ing)?$/i],
  ['debug', /^(?:debug|dbg|trace|verbose)$/i],
]
/** pino and bunyan count their levels in tens, and klog has letters. Those are levels only beside a message. */
const SEVERITY_CODES = new Map<Value, Severity>([
  [10, 'debug'],
  [20, 'debug'],
  [40, 'warning'],
  [50, 'error'],
  [60, 'error'],
  ['W', 'warning'],
  ['E', 'error'],
  ['F', 'error'],
])

/** Undefined for what is no record of a log, and for an ordinary level such as `info`. */
export function severityOf(record: Value): Severity | undefined {
  if (!(record instanceof Dict)) return undefined
  const find = finderOf(record)
  const position = find(LEVEL_KEYS)
  if (position === undefined) return undefined
  const level = record.valueAt(position)
  const byWord = typeof level === 'string' ? SEVERITY_WORDS.find(([, words]) => words.test(level))?.[0] : undefined
  return byWord ?? (find(MESSAGE_KEYS) === undefined ? undefined : SEVERITY_CODES.get(level))
}
