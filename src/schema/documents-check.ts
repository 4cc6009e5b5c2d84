/** The documents of one file, each against the schema that it has. */
import type { Format } from '../loaders/format.js'
import type { JsonDocument } from '../loaders/json/load.js'
import type { Document } from '../loaders/loader.js'
import { EMPTY_DICT } from '../tree/built.js'
import { schemaNamer, type Home } from './finding/clues.js'
import type { SchemaFinder } from './finding/finder.js'
import { SchemaError } from './judging/documents.js'
import { MISSING_KEY } from './messages.js'
import type { Fault } from './schema.js'

/** Among the records of NDJSON, a line that does not parse is read as a string. */
export function isUnparsedLine(document: Partial<JsonDocument>): boolean {
  return document.isPlainLine === true
}

export class DocumentsCheck {
  hasSchema = false
  private readonly nameIn = schemaNamer()

  /** `onTrouble` is told of a schema that cannot be used. The documents that have it get no faults. */
  constructor(
    private readonly finder: SchemaFinder,
    private readonly home: Home,
    private readonly onTrouble: (error: SchemaError) => void,
  ) {}

  /** Give the documents in order, in as many calls as suits. */
  async faultsOf(documents: readonly Omit<Document, 'line'>[], format: Format): Promise<Fault[][]> {
    const faults = documents.map((): Fault[] => [])
    const positionsByName = new Map<string | undefined, number[]>()
    for (const [position, document] of documents.entries()) {
      const { value, isBlank } = document
      const named = this.nameIn(value, format)
      if (!isBlank && !isUnparsedLine(document))
        (positionsByName.get(named) ?? positionsByName.set(named, []).get(named)!).push(position)
    }
    for (const [named, positions] of positionsByName) {
      try {
        const schema = await this.finder.schemaFor(this.home, named)
        const values = positions.map((position) => documents[position]!.marked ?? documents[position]!.value)
        schema?.faultsOf(values, format).forEach((found, at) => (faults[positions[at]!] = found))
        this.hasSchema ||= schema !== undefined
      } catch (error) {
        if (!(error instanceof SchemaError)) throw error
        this.onTrouble(error)
      }
    }
    return faults
  }

  /** A file with no data lacks whatever keys its schema requires. Nothing else can be said of it. */
  async faultsOfNothing(format: Format): Promise<Fault[]> {
    const [faults] = format.isStream ? [] : await this.faultsOf([{ value: EMPTY_DICT }], format)
    return faults?.filter(({ rule }) => rule.startsWith(MISSING_KEY)) ?? []
  }
}
