/** The quick looks that tell whether a document may have a schema. They load no schema, so the TUI can take them between keys. */
import { existsSync } from 'node:fs'
import { join, parse } from 'node:path'
import type { Format } from '../../loaders/format.js'
import { wholeEntry } from '../../syntax/entries.js'
import { childOf } from '../../tree/path.js'
import type { Value } from '../../tree/value.js'
import { cacheOfSchemas } from './cache.js'
import { isWebAddress, type SchemaSettings } from './settings.js'

/** The file that a document is in. */
export interface Home {
  /** Missing for a pipe. */
  readonly fileName?: string
  readonly isRemote?: boolean
}

const SCHEMA_COMMENT = /^\ufeff? *#(?:[ \t]*yaml-language-server[ \t]*:.*?\$schema=|:schema[ \t]+)(\S+)/m
/** A comment that names the schema is looked for in this much of a document's start. */
const COMMENT_REACH = 64 * 1024

/** Tells what each document of one file names as its schema. Give it the documents in order. */
export function schemaNamer(): (document: Value, format: Format) => string | undefined {
  // A comment holds for the documents after it too, until another names a schema.
  let commented: string | undefined
  return (document, format) => {
    commented = (format.namesSchemaInComment ? schemaInComment(document) : undefined) ?? commented
    const keyed = childOf(document, '$schema')
    return commented ?? (typeof keyed === 'string' && keyed !== '' ? keyed : undefined)
  }
}

function schemaInComment(document: Value): string | undefined {
  const source = wholeEntry(document)?.source
  const text = source?.slice(0, Math.min(source.length, COMMENT_REACH)) ?? ''
  const found = SCHEMA_COMMENT.exec(text)
  // An indented line below the first data may be a part of a block of text.
  return found && !(found[0].startsWith(' ') && /^ *[^#\s%-]/m.test(text.slice(0, found.index))) ? found[1] : undefined
}

/** `values.schema.json` for `values.yaml`, if there is such a file. */
export function schemaBeside({ fileName, isRemote }: Home): string | undefined {
  if (fileName === undefined || isRemote) return undefined
  const { dir, name } = parse(fileName.replace(/\.gz$/i, ''))
  const beside = join(dir, `${name}.schema.json`)
  return existsSync(beside) ? beside : undefined
}

/** False only if a `SchemaFinder` is sure to find none for a document that names none. */
export function mayHaveSchema({ given, files, fetches, catalog }: SchemaSettings, home: Home): boolean {
  if (given !== undefined) return true
  if (home.fileName === undefined) return false
  return (
    files.length > 0 ||
    fetches ||
    !isWebAddress(catalog) ||
    existsSync(cacheOfSchemas()) ||
    schemaBeside(home) !== undefined
  )
}
