/** The user's say in finding schemas, as plain data that can be sent to a thread. */
import { dirname } from 'node:path'
import type { Config } from '../../config/config.js'

export interface SchemaSettings {
  /** The path or address that `--schema` gave. */
  readonly given?: string
  readonly fetches: boolean
  readonly files: readonly (readonly [glob: string, schema: string])[]
  readonly catalog: string
  readonly configFolder: string
}

export function isWebAddress(address: string): boolean {
  return /^https?:\/\//i.test(address)
}

export function schemaSettings(
  { path, settings }: Config,
  flags: { readonly schema?: string; readonly fetch?: boolean },
): SchemaSettings {
  return {
    given: flags.schema,
    fetches: flags.fetch ?? settings.fetchesSchemas,
    files: [...settings.schemaFiles.entries()].map(([glob, schema]) => [glob, String(schema)]),
    catalog: settings.schemaCatalog,
    configFolder: dirname(path),
  }
}
