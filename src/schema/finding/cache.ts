/** Downloaded schemas and catalogues. Each is one file: a line of JSON that says where it came from, and then its text. */
import { mkdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { cacheFolder } from '../../config/folders.js'
import { createPrivate, removeAbandoned } from '../../edit/write.js'
import { lazyModule } from '../../support/package.js'

const crypto = lazyModule<typeof import('node:crypto')>('node:crypto')

const VERSION = 1

export interface Copy {
  /** Where the text came from, after redirects. Its relative addresses start from here. */
  readonly location: string
  readonly format: string
  /** What the server gave, to be asked later whether the text has changed. */
  readonly etag?: string
  readonly lastModified?: string
  readonly text: Buffer
}

export function cacheOfSchemas(): string {
  return join(cacheFolder(), 'schemas')
}

function pathOf(address: string): string {
  return join(cacheOfSchemas(), crypto().createHash('sha256').update(address).digest('hex').slice(0, 32))
}

/** A file that cannot be read, or was cut short, is no copy. */
export function cachedCopy(address: string): Copy | undefined {
  try {
    const bytes = readFileSync(pathOf(address))
    const text = bytes.subarray(bytes.indexOf('\n') + 1)
    const heading = JSON.parse(bytes.toString('utf8', 0, bytes.length - text.length)) as Copy & Record<string, unknown>
    return heading.version === VERSION && heading.size === text.length ? { ...heading, text } : undefined
  } catch {
    return undefined
  }
}

export function keepCopy(address: string, { text, ...heading }: Copy): void {
  const path = pathOf(address)
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 })
  removeAbandoned(dirname(path))
  createPrivate(path, [Buffer.from(`${JSON.stringify({ version: VERSION, size: text.length, ...heading })}\n`), text])
}
