/** `--watch`. The files are polled, since that also sees one that is replaced, and works on every file system. */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { ABSENT, stampOf } from '../../../edit/write.js'
import { Failure } from '../../../support/errors.js'
import type { Message } from '../../effects.js'
import type { Model } from '../../model.js'
import { reread } from './texts.js'
import type { OpenSource, Workspace } from '../workspace.js'

export const WATCH_MS = 200
/** A file is reloaded when it has stopped changing, since it may be half written before; or else after this many looks. */
const MOST_LOOKS = 5
/** A file is shown as appended to if this many bytes at its start, and before its old end, are as they were. */
const BYTES_COMPARED = 1024 * 1024
const LINE_FEED = 0x0a

function readRange(fd: number, start: number, end: number): Buffer {
  const bytes = Buffer.allocUnsafe(end - start)
  return bytes.subarray(0, readSync(fd, bytes, 0, bytes.length, start))
}

/** What a file holds after the `known` parts. Undefined if it holds no more, or no longer seems to start with them. */
function gainedSince(path: string, known: readonly Buffer[]): Buffer | undefined {
  const length = known.reduce((sum, part) => sum + part.length, 0)
  const [start, ending] = [known[0]!.subarray(0, BYTES_COMPARED), endingOf(known)]
  const fd = openSync(path, 'r')
  try {
    const { size } = fstatSync(fd)
    const holds = (bytes: Buffer, at: number): boolean => readRange(fd, at, at + bytes.length).equals(bytes)
    const hasGrown = size > length && ending.at(-1) === LINE_FEED
    return hasGrown && holds(start, 0) && holds(ending, length - ending.length)
      ? readRange(fd, length, size)
      : undefined
  } finally {
    closeSync(fd)
  }
}

function endingOf(parts: readonly Buffer[]): Buffer {
  const last: Buffer[] = []
  for (let at = parts.length - 1, room = BYTES_COMPARED; at >= 0 && room > 0; room -= parts[at--]!.length)
    last.push(parts[at]!.subarray(-room))
  return Buffer.concat(last.reverse())
}

export class Watcher {
  /** The stamps of the files at the last look, and when a change was last reported. */
  private seen = ''
  private reported = ''
  private looks = 0
  /** Once a file is known to have changed in another way, no later change of it counts as an append. */
  private isRewritten = false

  constructor(private readonly workspace: Workspace) {}

  /** What has become of the files, if anything. */
  look(model: Model): Message | undefined {
    const { opened } = this.workspace
    const stamps = opened.map(({ input }) => stampOf(input.source.path!))
    const changed = opened.filter(({ stamp, grownStamp }, at) => stamps[at] !== (grownStamp ?? stamp))
    const state = stamps.join(' ')
    if (changed.length === 0 || stamps.includes(ABSENT) || state === this.reported) return undefined
    const [first] = changed
    const hasOtherBase = [model, ...model.undoStack, ...model.redoStack].some(({ base }) => base)
    const mayBeAppended = first === opened.at(-1) && !hasOtherBase && !this.isRewritten
    if (mayBeAppended && this.readAppended(first!, stamps.at(-1)!)) {
      this.reported = state
      return { kind: 'arrived', arrival: this.workspace.takeArrival() }
    }
    const isStill = state === this.seen
    this.seen = state
    if (!isStill && ++this.looks < MOST_LOOKS) return undefined
    this.looks = 0
    this.reported = state
    this.isRewritten = true
    return { kind: 'changed-on-disk' }
  }

  /** Takes in the whole lines that a stream of records has gained. False if it was changed in another way. */
  private readAppended(source: OpenSource, stamp: string): boolean {
    const { file, appended, written, input } = source
    if (!file?.isBare || !file.context.format.isStream || written || this.workspace.options.slurp) return false
    const path = input.source.path!
    const gained = gainedSince(path, [file.text, ...appended])
    if (!gained) return false
    const lines = gained.subarray(0, gained.lastIndexOf(LINE_FEED) + 1)
    if (lines.length === 0) return true
    try {
      this.workspace.takeIn(source, reread(file, lines).documents)
    } catch (error) {
      if (error instanceof Failure) return false
      throw error
    }
    appended.push(lines)
    // While the file holds a part of a line that has not been read, a save must not replace it.
    if (lines.length === gained.length && stampOf(path) === stamp) source.grownStamp = stamp
    return true
  }
}
