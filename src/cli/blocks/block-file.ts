/** Which sources can be cut into blocks of lines. */
import { closeSync, openSync, readSync, statSync } from 'node:fs'
import { detectFormat } from '../../loaders/detection/detect.js'
import type { Format } from '../../loaders/format.js'
import { formatNamed, formatOfFile } from '../../loaders/formats.js'
import { optionsForLines } from '../../loaders/json/as-lines.js'
import { MORE, type LoadOptions } from '../../loaders/loader.js'
import { ByteWindow } from '../../sources/byte-window.js'
import type { Source } from '../../sources/source.js'

/**
 * Block `n` has the lines that start within the `n`th stretch of this many bytes. The records of a larger block would
 * leave the processor's cache, and outlive more collections of garbage, before they are printed.
 */
export const BLOCK_BYTES = 256 * 1024
/** A smaller file gains too little to be worth the chance of reading it twice. */
const LEAST_BYTES = 64 * BLOCK_BYTES
/** More than detection looks at. */
const HEAD_BYTES = 128 * 1024

export interface BlockFile {
  readonly path: string
  readonly size: number
  /** How each block is read. The format is named. */
  readonly load: LoadOptions
}

export function blockFileOf({ path }: Source, load: LoadOptions): BlockFile | undefined {
  if (path === undefined) return undefined
  try {
    const { size } = statSync(path)
    if (size < LEAST_BYTES) return undefined
    const head = headOf(path)
    const named = formatNamed(load.format) ?? formatOfFile(path)
    const format = named ?? detected(head, path, load)
    if (!format) return undefined
    const options = optionsForLines(format, head, load) ?? (format.isCutAtLines && { ...load, format: format.name })
    return options ? { path, size, load: options } : undefined
  } catch {
    return undefined // The ordinary reader says what is wrong.
  }
}

function headOf(path: string): Buffer {
  const head = Buffer.allocUnsafeSlow(HEAD_BYTES)
  const fd = openSync(path, 'r')
  try {
    return head.subarray(0, readSync(fd, head))
  } finally {
    closeSync(fd)
  }
}

function detected(head: Buffer, name: string, load: LoadOptions): Format | undefined {
  const { value } = detectFormat(ByteWindow.of(head, name), name, load).next()
  return value === MORE ? undefined : value
}
