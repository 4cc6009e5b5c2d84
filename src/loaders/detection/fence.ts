/** A Markdown code fence around a whole input, as chats and wikis hand data over. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { MORE, wholeInput } from '../loader.js'

export interface Fence {
  readonly opening: Buffer
  readonly body: Buffer
  readonly closing: Buffer
  readonly language: string
}

export function* findFence(window: ByteWindow): Generator<typeof MORE, Fence | undefined, void> {
  const head = (): string => window.bytes.toString('latin1', 0, 256)
  while (!window.ended && window.bytes.length < 256 && /^\s*(`{0,2}|~{0,2})$/.test(head())) yield MORE
  if (!/^\s*(```|~~~)/.test(head())) return undefined
  const bytes = yield* wholeInput(window)
  const [opening, mark, language = ''] = /^\s*(`{3,}|~{3,})[ \t]*(\w*)[^\r\n`]*(?:\r\n?|\n)/.exec(head()) ?? []
  if (opening === undefined) return undefined
  const end = bytes.lastIndexOf(mark!)
  if (end < opening.length || bytes.toString('latin1', end + mark!.length).trim() !== '') return undefined
  return {
    opening: bytes.subarray(0, opening.length),
    body: bytes.subarray(opening.length, end),
    closing: bytes.subarray(end),
    language,
  }
}
