/** The names that the flags which take columns can be given: keys, the paths of nested keys, and their suffixes. */
import { flattened } from '../../printing/flatten.js'
import { FIGURE_NAMES, TIME_UNITS } from '../../rows/row-steps.js'
import { figuresOf, groupKeysOf, spelledColumn } from '../../rows/spelling.js'
import { groupedColumns } from '../../rows/steps/group.js'
import { plainPath, parsePath, resolvePath } from '../../tree/path-parser.js'
import { Dict, List, type Value } from '../../tree/value.js'
import { keyNamesIn } from '../diff/key-names.js'
import { firstDocuments, type Typed } from './data-paths.js'

export const COLUMN_FLAGS = ['columns', 'time', 'on', 'group-by', 'agg', 'sort-by']

const SAMPLE_ROWS = 50

function columnsIn(results: readonly Value[]): string[] {
  const firstItems = (list: List): Value[] =>
    Array.from({ length: Math.min(list.size, SAMPLE_ROWS) }, (_, at) => list.at(at)!)
  const rows = results.slice(0, SAMPLE_ROWS).flatMap((result) => (result instanceof List ? firstItems(result) : result))
  const records = rows.filter((row) => row instanceof Dict)
  return [...new Set(records.flatMap((record) => [...record.keys(), ...flattened(record).keys()]))]
}

/** No expression is run for a completion. One that is a path is followed; after any other, every key in the file may do. */
function sourceColumns(typed: Typed): string[] {
  const documents = firstDocuments(typed)
  const [select, expression = '.'] = ['select', 'expression'].map((flag) => typed.values.get(flag))
  const path = plainPath(expression.replace(/(?<=.)\[\]$/, ''), 'jq')
  if (!path) return keyNamesIn(documents)
  const results = documents.map((document) => resolvePath(document, [...parsePath(select ?? '.'), ...path]).value)
  const isWrapper = results.length === 1 && results[0] instanceof Dict && results[0].values().some(holdsRows)
  return isWrapper ? [...new Set([...columnsIn(results), ...keyNamesIn(results)])] : columnsIn(results)
}

/** Whether a value is a list of objects, or an object that wraps one, as each XML element wraps the next. */
function holdsRows(value: Value): boolean {
  return value instanceof List ? value.at(0) instanceof Dict : value instanceof Dict && value.values().some(holdsRows)
}

function joinedColumns({ values }: Typed): string[] {
  const file = values.get('join')
  return file === undefined ? [] : columnsIn(firstDocuments({ words: [file], values: new Map() }))
}

/** The columns that the rows have when the flag's step comes. */
function columnsFor(flag: string, typed: Typed): string[] {
  const [groupBy, agg] = ['group-by', 'agg'].map((name) => typed.values.get(name))
  if ((flag === 'sort-by' || flag === 'columns') && (groupBy ?? agg) !== undefined)
    return groupedColumns({ groupBy: groupBy ? groupKeysOf(groupBy) : [], agg: agg ? figuresOf(agg) : [] })
  const isBeforeJoin = flag === 'time' || flag === 'on'
  return [...new Set([...sourceColumns(typed), ...(isBeforeJoin ? [] : joinedColumns(typed))])]
}

/** What may stand for the last item of the flag's list, of which `item` has been typed. */
export function columnItems(flag: string, item: string, typed: Typed): string[] {
  const after = (mark: string, endings: readonly string[]): string[] =>
    endings.map((ending) => item.slice(0, item.indexOf(mark) + 1) + ending)
  if (flag === 'agg' && !item.includes(':'))
    return ['count', ...[...FIGURE_NAMES.filter((name) => name !== 'count'), 'p95'].map((name) => `${name}:`)]
  if (flag === 'on' && item.includes('=')) return after('=', joinedColumns(typed).map(spelledColumn))
  const columns = columnsFor(flag, typed).map(spelledColumn)
  if (flag === 'agg') return after(':', columns)
  if (flag === 'group-by' && item.includes(':')) return after(':', TIME_UNITS)
  if (flag === 'sort-by' && item.includes(':')) return after(':', ['desc', 'asc'])
  return item.startsWith('.') ? columns.map((column) => `.${column}`) : columns
}
