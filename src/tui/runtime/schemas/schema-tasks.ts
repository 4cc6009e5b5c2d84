/** All work with a schema itself. It is done in a worker, since reading one and judging with it cannot be paused. */
import { formatNamed } from '../../../loaders/formats.js'
import { adviceAt, type AdviceAtPath } from '../../../schema/advice.js'
import type { Home } from '../../../schema/finding/clues.js'
import { SchemaFinder } from '../../../schema/finding/finder.js'
import type { SchemaSettings } from '../../../schema/finding/settings.js'
import { silentReporter } from '../../../support/reporter.js'
import type { Path } from '../../../tree/path.js'
import type { List } from '../../../tree/value.js'
import { compareRows, positionsOf, type ListedFault } from '../../schemas/state.js'
import { unpack, type Packed } from '../queries/packing.js'

/** What finds the schema of some documents. */
export interface Origin {
  readonly home: Home
  readonly named: string | undefined
  readonly format: string
}

export interface SchemaTask extends Origin {
  readonly settings: SchemaSettings
  /** A list. Without it, the task only finds the schema. */
  readonly documents?: Packed
  /** With this, the task is advice for a path in the one document, and else the faults of all. */
  readonly path?: Path
  readonly mostFaults?: number
}

export interface SchemaOutcome {
  readonly hasSchema: boolean
  /** Their paths start with a position among the documents that were sent. */
  readonly faults?: readonly ListedFault[]
  readonly advice?: AdviceAtPath
  readonly note?: string
}

const DOCUMENTS_AT_ONCE = 1000

let finder: SchemaFinder | undefined
let warning: string | undefined

export async function performSchemaTask({
  settings,
  home,
  named,
  path,
  mostFaults = 0,
  ...task
}: SchemaTask): Promise<SchemaOutcome> {
  finder ??= new SchemaFinder(settings, { ...silentReporter, warn: (text) => (warning = text) })
  const schema = await finder.schemaFor(home, named)
  const note = (): string | undefined => (finder!.lacksSchema ? finder!.fetchNote() : warning)
  if (!schema || !task.documents) return { hasSchema: schema !== undefined, note: note() }
  const [documents, format] = [unpack(task.documents) as List, formatNamed(task.format) ?? {}]
  if (path) return { hasSchema: true, advice: adviceAt(schema, documents.markedAt(0), path, format) }
  const faults: ListedFault[] = []
  for (let first = 0; first < documents.size && faults.length < mostFaults; first += DOCUMENTS_AT_ONCE) {
    const some = Array.from({ length: Math.min(DOCUMENTS_AT_ONCE, documents.size - first) }, (_, at) =>
      documents.markedAt(first + at),
    )
    for (const [at, found] of schema.faultsOf(some, format).entries())
      for (const fault of found.slice(0, mostFaults))
        faults.push(listed(documents, { ...fault, path: [first + at, ...fault.path] }))
  }
  return {
    hasSchema: true,
    faults: faults.sort((a, b) => compareRows(a.positions, b.positions)).slice(0, mostFaults),
    note: note(),
  }
}

function listed(documents: List, fault: Omit<ListedFault, 'positions'>): ListedFault {
  return { ...fault, positions: positionsOf(documents, fault.path) }
}
