/** The table of input formats. */
import { loadCsv } from './csv/load.js'
import { loadJson, loadNdjson } from './json/load.js'
import { loadJwt } from './jwt.js'
import { FORMATS, type Format, type Loader } from './loader.js'
import { loadToml } from './toml/load.js'
import { loadYaml } from './yaml/load.js'

export const FORMAT_TABLE: Readonly<Record<Format, { extensions: readonly string[]; load: Loader }>> = {
  json: { extensions: ['json', 'jsonc', 'geojson', 'har', 'ipynb', 'webmanifest'], load: loadJson },
  ndjson: { extensions: ['ndjson', 'jsonl'], load: loadNdjson },
  yaml: { extensions: ['yaml', 'yml'], load: loadYaml },
  toml: { extensions: ['toml'], load: loadToml },
  csv: { extensions: ['csv'], load: loadCsv },
  tsv: { extensions: ['tsv', 'tab'], load: loadCsv },
  jwt: { extensions: ['jwt'], load: loadJwt },
}

/** The format that a file's extension names, in any case and under `.gz`. */
export function formatOfFile(fileName: string | undefined): Format | undefined {
  const extension = /\.([a-z]+?)(?:\.gz)?$/.exec(fileName?.toLowerCase() ?? '')?.[1] ?? ''
  return FORMATS.find((format) => FORMAT_TABLE[format].extensions.includes(extension))
}
