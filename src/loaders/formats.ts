/** The table of formats, and the ways to find one in it. */
import { hasReadOnlyPacking, withoutPackedExtension } from '../sources/packed/packings.js'
import { ACCESS_FORMAT } from './access/format.js'
import { CSV_FORMAT, TSV_FORMAT } from './csv/format.js'
import { ENV_FORMAT } from './env/format.js'
import type { Format } from './format.js'
import { HCL_FORMAT, TFVARS_FORMAT } from './hcl/format.js'
import { INI_FORMAT } from './ini/format.js'
import { JSON_FORMAT, NDJSON_FORMAT } from './json/format.js'
import { JSON5_FORMAT } from './json5/format.js'
import { JWT_FORMAT } from './jwt/format.js'
import { KLOG_FORMAT } from './klog/format.js'
import { LOG_FORMAT } from './log/format.js'
import { MARKDOWN_FORMAT } from './markdown/format.js'
import { PARQUET_FORMAT } from './parquet/format.js'
import { PROPERTIES_FORMAT } from './properties/format.js'
import { TOML_FORMAT } from './toml/format.js'
import { XLSX_FORMAT } from './xlsx/format.js'
import { XML_FORMAT } from './xml/format.js'
import { YAML_FORMAT } from './yaml/format.js'

/** Of two formats that fit a text equally well, the earlier wins. */
const BUILT_IN = [
  JSON_FORMAT,
  NDJSON_FORMAT,
  JSON5_FORMAT,
  YAML_FORMAT,
  INI_FORMAT,
  TOML_FORMAT,
  CSV_FORMAT,
  TSV_FORMAT,
  JWT_FORMAT,
  LOG_FORMAT,
  XML_FORMAT,
  ENV_FORMAT,
  PROPERTIES_FORMAT,
  MARKDOWN_FORMAT,
  HCL_FORMAT,
  TFVARS_FORMAT,
  ACCESS_FORMAT,
  KLOG_FORMAT,
  XLSX_FORMAT,
  PARQUET_FORMAT,
] as const

type BuiltIn = (typeof BUILT_IN)[number]
export type FormatName = BuiltIn['name'] | Extract<BuiltIn, { aliases: unknown }>['aliases'][number]
export type WritableFormatName = Extract<BuiltIn, { write: unknown }>['name']

const formats: Format[] = [...BUILT_IN]

export function allFormats(): readonly Format[] {
  return formats
}

/** Adds a format to the table of this process. */
export function registerFormat(format: Format): void {
  formats.push(format)
}

/** What `-f` takes. */
export function formatNames(): string[] {
  return formats.flatMap(({ name, aliases = [] }) => [name, ...aliases])
}

export function formatNamed(name: string | undefined): Format | undefined {
  if (name === undefined) return undefined
  return formats.find((format) => format.name === name || format.aliases?.includes(name))
}

/** The format that a file's extension or whole name tells, in any case and under `.gz`, `.zst` and their kin. */
export function formatOfFile(path: string | undefined): Format | undefined {
  if (path === undefined) return undefined
  const fileName = withoutPackedExtension(path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1))
  const extension = /\.(\w+)$/.exec(fileName)?.[1]!.toLowerCase() ?? ''
  return (
    formats.find(({ extensions }) => extensions.includes(extension)) ??
    formats.find(({ fileNames }) => fileNames?.test(fileName)) ??
    formats.find(({ isOwnPath }) => isOwnPath?.(path))
  )
}

/** What `--dialect` takes. */
export function dialectNames(): string[] {
  return formats.flatMap(({ dialects = [] }) => dialects)
}

export function formatOfDialect(name: string | undefined): Format | undefined {
  return name === undefined ? undefined : formats.find(({ dialects }) => dialects?.includes(name))
}

export function formatOfMediaType(mediaType: string | undefined): Format | undefined {
  if (mediaType === undefined) return undefined
  const suffix = /\+\w+$/.exec(mediaType)?.[0] ?? ''
  return formats.find(({ mediaTypes = [] }) => mediaTypes.includes(mediaType) || mediaTypes.includes(suffix))
}

/** Whether a file in a folder is read when the folder is printed. `named` is the format that `-f` gave. */
export function isReadInFolder(fileName: string, named: string | undefined): boolean {
  const format = formatOfFile(fileName)
  const wanted = formatNamed(named)
  // A folder that is printed can also be edited.
  if (hasReadOnlyPacking(fileName)) return false
  if (wanted && !wanted.isReadInFolders) return format === wanted
  // A name such as Cargo.lock does not make a file part of a folder's data.
  return format?.isReadInFolders === true && !format.fileNames?.test(fileName)
}
