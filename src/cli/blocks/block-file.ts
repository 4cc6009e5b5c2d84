/** Which sources can be cut into blocks of lines. */
import { readSync } from 'node:fs'
import { detectFormat } from '../../loaders/detection/detect.js'
import type { Format } from '../../loaders/format.js'
import { formatNamed, formatOfFile } from '../../loaders/formats.js'
import { MORE, type LoadOptions } from '../../loaders/loader.js'
import { ByteWindow } from '../../sources/byte-window.js'
import { isPacked } from '../../sources/packed/packings.js'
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
  /** Both threads read through this one descriptor, which the source owns. */
  readonly fd: number
  readonly size: number
  /** How each block is read. The format is named. */
  readonly load: LoadOptions
}

export function blockFileOf({ path, openEarly }: Source, load: LoadOptions): BlockFile | undefined {
  if (path === undefined || !openEarly) return undefined
  try {
    const { fd, stats } = openEarly()
    const { size } = stats
    if (size < LEAST_BYTES) return undefined
    const head = headOf(fd)
    if (isPacked(head)) return undefined
    const named = formatNamed(load.format) ?? formatOfFile(path)
    const format = named ?? detected(head, path, load)
    if (!format) return undefined
    const options = format.optionsForLines?.(head, load) ?? (format.isCutAtLines && { ...load, format: format.name })
    return options ? { path, fd, size, load: options } : undefined
  } catch {
    return undefined // The ordinary reader says what is wrong.
  }
}

function headOf(fd: number): Buffer {
  const head = Buffer.allocUnsafeSlow(HEAD_BYTES)
  return head.subarray(0, readSync(fd, head, 0, HEAD_BYTES, 0))
}

function detected(head: Buffer, name: string, load: LoadOptions): Format | undefined {
  const { value } = detectFormat(ByteWindow.of(head, name), name, load).next()
  return value === MORE ? undefined : value
}
