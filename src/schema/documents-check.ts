/** The documents of one file, each against the schema that it has. */
import type { Format } from '../loaders/format.js'
import type { Document } from '../loaders/loader.js'
import { schemaNamer, type Home } from './finding/clues.js'
import type { SchemaFinder } from './finding/finder.js'
import { SchemaError } from './judging/documents.js'
import type { Fault } from './schema.js'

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
    for (const [position, { value, isBlank }] of documents.entries()) {
      const named = this.nameIn(value, format)
      if (!isBlank) (positionsByName.get(named) ?? positionsByName.set(named, []).get(named)!).push(position)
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
}
