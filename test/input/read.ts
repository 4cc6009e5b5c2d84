import { loadSourceSync, type InputOptions } from '../../src/loaders/input.js'
import type { LoadedFile } from '../../src/loaders/loader.js'
import type { Source } from '../../src/sources/source.js'
import { jsonText } from '../../src/tree/json/writer.js'
import type { Value } from '../../src/tree/value.js'

export interface Reading {
  readonly file: LoadedFile
  readonly values: Value[]
  /** The documents as compact JSON, with a space between them. */
  readonly json: string
  readonly lines: number[]
  /** Notes and warnings, one a line. */
  readonly remarks: string
}

/** Reads a pipe that delivers these chunks. */
export function readChunks(chunks: readonly Buffer[], options: InputOptions = {}): Reading {
  const pending = chunks.filter((chunk) => chunk.length > 0)
  const readSync = (target: Buffer): number => {
    const chunk = pending.shift()
    const count = chunk?.copy(target) ?? 0
    if (chunk && count < chunk.length) pending.unshift(chunk.subarray(count))
    return count
  }
  const source: Source = {
    name: 'in',
    open: () => ({ isPrompt: false, readSync, read: async (target) => readSync(target), close() {} }),
  }
  const remarks: string[] = []
  const remark = (message: string): void => void remarks.push(message)
  const file = loadSourceSync(source, options, { note: remark, warn: remark, progress() {} })
  const values = file.documents.map(({ value }) => value)
  const json = values.map((value) => jsonText(value)).join(' ')
  return { file, values, json, lines: file.documents.map(({ line }) => line), remarks: remarks.join('\n') }
}

export function read(content: string | Buffer, options: InputOptions = {}): Reading {
  return readChunks([Buffer.from(content)], options)
}

export function parsed<Expected extends Value>(json: string): Expected {
  return read(json, { format: 'json' }).values[0] as Expected
}

/** The error for this input, as `line:column: message; hint`. */
export function refusal(content: string | Buffer, options: InputOptions = {}): string {
  try {
    return `accepted as ${read(content, options).json}`
  } catch (error) {
    if (error.name !== 'InputError') throw error
    return `${error.place ? `${error.place.line}:${error.place.column}: ` : ''}${error.message}; ${error.hint ?? ''}`
  }
}
