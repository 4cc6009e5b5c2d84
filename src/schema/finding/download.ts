/** One request for a schema or a catalogue. It carries no credential, not even one that is written in the address. */
import { formatOfFile, formatOfMediaType } from '../../loaders/formats.js'
import { JSON_FORMAT } from '../../loaders/json/format.js'
import { YAML_FORMAT } from '../../loaders/yaml/format.js'
import { chunksOf } from '../../sources/byte-stream.js'
import { httpSource, parseAddress } from '../../sources/http/http.js'
import { InputError } from '../../support/errors.js'
import { formatBytes } from '../../support/words.js'
import type { Copy } from './cache.js'

export interface Limits {
  /** How long the server may stay silent, and how long it may take in all. */
  readonly silenceMs: number
  readonly totalMs: number
  readonly bytes: number
}

export const LIMITS: Limits = { silenceMs: 10_000, totalMs: 60_000, bytes: 50e6 }

/** Gives `known` itself if the server says that it has not changed. */
export async function download(address: string, known: Copy | undefined, limits = LIMITS): Promise<Copy> {
  const conditions = Object.entries({ 'if-none-match': known?.etag, 'if-modified-since': known?.lastModified })
  const headers = conditions.filter((header): header is [string, string] => header[1] !== undefined)
  const source = httpSource(
    { ...parseAddress(address), headers, patienceMs: limits.silenceMs, isConditional: headers.length > 0 },
    [],
  )
  const stream = source.open(true)
  const deadline = Date.now() + limits.totalMs
  const chunks: Buffer[] = []
  let size = 0
  try {
    for await (const chunk of chunksOf(stream)) {
      chunks.push(chunk)
      size += chunk.length
      if (size > limits.bytes)
        throw new InputError(
          `cannot read ${source.name}: it is larger than ${formatBytes(limits.bytes)}, which is the limit`,
        )
      if (Date.now() > deadline)
        throw new InputError(
          `cannot read ${source.name}: it takes longer than ${limits.totalMs / 1000} s, which is the limit`,
        )
    }
  } finally {
    stream.close()
  }
  const { fileName, mediaType, origin } = source.response!()!
  if (origin!.isUnchanged) return known!
  // Nearly any text is valid YAML, an error page too, so a schema is read as YAML only if it is called that.
  const isYaml = [formatOfFile(fileName), formatOfMediaType(mediaType)].includes(YAML_FORMAT)
  const { address: location, etag, lastModified } = origin!
  return {
    location,
    format: (isYaml ? YAML_FORMAT : JSON_FORMAT).name,
    etag,
    lastModified,
    text: Buffer.concat(chunks),
  }
}
