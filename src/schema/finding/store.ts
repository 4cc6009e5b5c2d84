/** Reads schemas by their addresses, with all that they refer to: from files, from the cache, and if allowed from servers. */
import { existsSync, statSync } from 'node:fs'
import { isAbsolute, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { loadSourceSync, loadText } from '../../loaders/input.js'
import type { LoadedFile } from '../../loaders/loader.js'
import { parseAddress } from '../../sources/http/http.js'
import { fileSource } from '../../sources/source.js'
import { Failure, InputError, reasonOf } from '../../support/errors.js'
import { formatPlace } from '../../support/place.js'
import type { Reporter } from '../../support/reporter.js'
import { quoted } from '../../support/words.js'
import type { Value } from '../../tree/value.js'
import { SchemaDocument, SchemaError, splitFragment, type Draft, type Link } from '../judging/documents.js'
import { Schema } from '../schema.js'
import { builtInDocument } from './built-in.js'
import { cachedCopy, keepCopy } from './cache.js'
import { download } from './download.js' // deferred
import { isWebAddress } from './settings.js'

/** A schema that leads to more documents than this is taken for one that never ends. */
const MOST_DOCUMENTS = 500

type Target = NonNullable<Link['target']>
/** Makes a schema or a catalogue of what was read, or throws. */
type Interpret<Result> = (value: Value, location: string, name: string) => Result

/** As messages give it: a path from the current folder, or an address without its secrets. */
export function nameOf(address: string): string {
  if (isWebAddress(address)) return URL.canParse(address) ? parseAddress(address).name : quoted(address)
  const path = pathOf(address)
  if (path === undefined) return quoted(address)
  const near = relative('.', path)
  return near.startsWith('..') || isAbsolute(near) ? path : near
}

/** Undefined for `file://host/…` too, which Windows would read over the network. */
function pathOf(address: string): string | undefined {
  try {
    return /^file:\/\/\/(?!\/)/.test(address) ? fileURLToPath(address) : undefined
  } catch {
    return undefined
  }
}

export class SchemaStore {
  private readonly documents = new Map<string, Promise<Target>>()
  private readonly schemas = new Map<string, Promise<Schema | undefined>>()
  private hasWarnedOfCache = false

  constructor(private readonly reporter: Reporter) {}

  /** Undefined if it is on a server, and neither in the cache nor to be fetched. The address may have a fragment. */
  schemaAt(address: string, fetches: boolean): Promise<Schema | undefined> {
    if (!this.schemas.has(address)) this.schemas.set(address, this.load(address, fetches))
    return this.schemas.get(address)!
  }

  private async load(address: string, fetches: boolean): Promise<Schema | undefined> {
    const [location, fragment] = splitFragment(address)
    const document = await this.documentAt(location, fetches)
    if (document instanceof SchemaError) throw document
    if (document === 'not fetched') return undefined
    const reached = new Set([document])
    for (const from of reached) {
      if (reached.size > MOST_DOCUMENTS)
        throw new SchemaError(
          `${document.name} refers to more than ${MOST_DOCUMENTS} other schemas, which is the limit`,
        )
      const links = [...from.links.values()]
      for (const link of links) link.target ??= await this.targetOf(link, from, fetches)
      for (const { target } of links) if (target instanceof SchemaDocument) reached.add(target)
    }
    const found = document.resolve(`#${fragment}`)
    return 'schema' in found ? new Schema(document, found.schema) : undefined
  }

  private async targetOf({ address, written }: Link, from: SchemaDocument, fetches: boolean): Promise<Target> {
    if (from.isDownloaded) {
      if (isWebAddress(address)) return this.documentAt(address, fetches, from.draft)
      return new SchemaError(`${from.name} was downloaded, so it may not refer to the local ${quoted(address)}`)
    }
    // A schema that is kept beside its parts often has the `$id` under which they are published together.
    const beside = URL.canParse(written, from.location) ? new URL(written, from.location).href : ''
    return this.documentAt(existsSync(pathOf(beside) ?? '') ? beside : address, fetches, from.draft)
  }

  private documentAt(address: string, fetches: boolean, draft?: Draft): Promise<Target> {
    const read = async (): Promise<Target> => {
      const interpret: Interpret<SchemaDocument> = (...given) => new SchemaDocument(...given, draft)
      try {
        return builtInDocument(address) ?? (await this.read(address, fetches, interpret)) ?? 'not fetched'
      } catch (error) {
        if (error instanceof SchemaError) return error
        throw error
      }
    }
    if (!this.documents.has(address)) this.documents.set(address, read())
    return this.documents.get(address)!
  }

  /** Throws a `SchemaError`. Its message quotes no line of the text, since a data file may name any file as its schema. */
  async read<Result>(address: string, fetches: boolean, interpret: Interpret<Result>): Promise<Result | undefined> {
    try {
      return isWebAddress(address) ? await this.readRemote(address, fetches, interpret) : readLocal(address, interpret)
    } catch (error) {
      if (!(error instanceof Failure) || error instanceof SchemaError) throw error
      throw new SchemaError(describe(error), { hint: error.place ? undefined : error.hint })
    }
  }

  private async readRemote<Result>(
    address: string,
    fetches: boolean,
    interpret: Interpret<Result>,
  ): Promise<Result | undefined> {
    const name = nameOf(address)
    const known = cachedCopy(address)
    const resultOf = ({ text, format, location }: NonNullable<typeof known>): Result =>
      interpret(soleValue(loadText(text, { format, keepsSyntax: false }, name)), location, name)
    if (!fetches) return known && resultOf(known)
    try {
      const copy = await download(address, known)
      // Only what makes sense is kept, so that a server's bad day does not spoil the cache.
      const result = resultOf(copy)
      if (copy !== known) this.keep(address, copy)
      return result
    } catch (error) {
      if (!known || !(error instanceof Failure)) throw error
      this.reporter.warn(`${describe(error)}; the copy in the cache is used`)
      return resultOf(known)
    }
  }

  private keep(...given: Parameters<typeof keepCopy>): void {
    try {
      keepCopy(...given)
    } catch (error) {
      if (!this.hasWarnedOfCache) this.reporter.warn(`cannot write to the cache of schemas: ${reasonOf(error)}`)
      this.hasWarnedOfCache = true
    }
  }
}

function describe({ place, message }: Failure): string {
  return place ? `${formatPlace(place)}: ${message}` : message
}

function readLocal<Result>(address: string, interpret: Interpret<Result>): Result {
  const [path, name] = [pathOf(address), nameOf(address)]
  if (path === undefined)
    throw new SchemaError(`cannot read the schema ${name}: it is neither a local file nor an http(s) address`)
  if (!existsSync(path)) throw new SchemaError(`cannot read the schema ${name}: no such file`)
  // A data file could otherwise make us wait on a device. `--schema <(…)` gives a pipe under /dev/fd.
  if (!statSync(path).isFile() && !/^\/dev\/fd\/\d\d+$/.test(path))
    throw new SchemaError(`cannot read the schema ${name}: it is no regular file`)
  return interpret(
    soleValue(loadSourceSync({ ...fileSource(path, false), name }, { keepsSyntax: false })),
    address,
    name,
  )
}

function soleValue({ documents, context }: LoadedFile): Value {
  if (documents.length === 1) return documents[0]!.value
  throw new InputError(
    `${context.name} is no JSON Schema: it ${documents.length === 0 ? 'is empty' : 'has several documents'}`,
  )
}
