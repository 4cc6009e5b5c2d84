/** Which schema a document has. The command line and the TUI both ask here. */
import { existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expandPath } from '../../sources/resolve.js'
import type { Reporter } from '../../support/reporter.js'
import { splitFragment } from '../judging/documents.js'
import type { Schema } from '../schema.js'
import { Catalog, FilePatterns } from './catalog.js'
import { schemaBeside, type Home } from './clues.js'
import { isWebAddress, type SchemaSettings } from './settings.js'
import { nameOf, SchemaStore } from './store.js'

export class SchemaFinder {
  private readonly store: SchemaStore
  private readonly globs: { readonly patterns: FilePatterns; readonly schema: string }[]
  private readonly givenAddress: string | undefined
  private catalog: Promise<Catalog | undefined> | undefined
  private readonly missing = new Set<string>()
  private readonly used = new Set<Schema>()
  private lacksCatalog = false

  constructor(
    private readonly settings: SchemaSettings,
    reporter: Reporter,
  ) {
    this.store = new SchemaStore(reporter)
    this.givenAddress = settings.given === undefined ? undefined : addressOf(expandPath(settings.given), '.')
    this.globs = settings.files.map(([glob, schema]) => ({ patterns: new FilePatterns([expandPath(glob)]), schema }))
  }

  /** `named` is what the document names as its schema. Throws a `SchemaError` if the schema cannot be read. */
  async schemaFor(home: Home, named: string | undefined): Promise<Schema | undefined> {
    const { given, fetches } = this.settings
    const address = this.givenAddress ?? (await this.addressFor(home, named))
    if (address === undefined) return undefined
    const schema = await this.store.schemaAt(address, fetches || (given !== undefined && isWebAddress(given)))
    if (schema) this.used.add(schema)
    else this.missing.add(splitFragment(address)[0])
    return schema
  }

  /** What `--fetch` would add to what has been asked for so far, if anything. */
  fetchNote(): string | undefined {
    const [first, ...others] = new Set([...this.missing, ...[...this.used].flatMap(({ unfetched }) => [...unfetched])])
    const additions = [
      first !== undefined && `the schema ${nameOf(first)}${others.length > 0 ? ` and ${others.length} more` : ''}`,
      this.lacksCatalog && 'the catalogue that knows schemas by the names of files',
    ].filter(Boolean)
    return additions.length > 0 ? `--fetch would download ${additions.join(', and ')}` : undefined
  }

  /** Whether a schema that a file is known to have is missing, and not only the catalogue. */
  get lacksSchema(): boolean {
    return this.missing.size > 0 || [...this.used].some(({ unfetched }) => unfetched.size > 0)
  }

  private async addressFor({ fileName, isRemote }: Home, named: string | undefined): Promise<string | undefined> {
    if (named === 'none') return undefined
    // A file on a server has no say in which local files are read.
    if (named !== undefined && (!isRemote || isWebAddress(named))) return addressOf(named, dirname(fileName ?? '.'))
    if (fileName === undefined) return undefined
    const path = fileName.replace(/\.gz$/i, '')
    const configured = this.globs.find(({ patterns }) => patterns.matches(path))
    if (configured) return this.configuredAddress(configured.schema)
    const beside = schemaBeside({ fileName, isRemote })
    if (beside !== undefined) return pathToFileURL(beside).href
    const { catalog, fetches } = this.settings
    this.catalog ??= this.store.read(this.configuredAddress(catalog), fetches, (...given) => new Catalog(...given))
    const known = await this.catalog
    this.lacksCatalog ||= !known
    return known?.addressFor(path)
  }

  /** A relative path in the config starts at the config's folder, or if nothing is there at the current one. */
  private configuredAddress(written: string): string {
    const path = expandPath(written)
    const { configFolder } = this.settings
    return addressOf(path, existsSync(resolve(configFolder, splitFragment(path)[0])) ? configFolder : '.')
  }
}

/** An address as it is, or else the address of a path that starts at `folder`. Either may end in a fragment. */
function addressOf(written: string, folder: string): string {
  if (/^[a-z][a-z\d+.-]+:/i.test(written)) return URL.canParse(written) ? new URL(written).href : written
  // On Windows, even asking whether `\\host\share` exists uses the network.
  if (/^[\\/]{2}/.test(written)) return `file:${written.replaceAll('\\', '/')}`
  const [path, fragment] = existsSync(resolve(folder, written)) ? [written, ''] : splitFragment(written)
  return pathToFileURL(resolve(folder, path)).href + (fragment && `#${fragment}`)
}
