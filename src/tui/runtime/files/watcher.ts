/** `--watch`. The files are polled, since that also sees one that is replaced, and works on every file system. */
import { closeSync, openSync, readSync, statSync } from 'node:fs'
import { ABSENT, stampOf } from '../../../edit/write.js'
import { Failure } from '../../../support/errors.js'
import type { Message } from '../../effects.js'
import type { Model } from '../../model.js'
import { reread } from './texts.js'
import type { OpenSource, Workspace } from '../workspace.js'

export const WATCH_MS = 200
/** A file is reloaded when it has stopped changing, since it may be half written before; or else after this many looks. */
const MOST_LOOKS = 5
/** A file counts as appended to if this many bytes at its start, and before its old end, are as they were. */
const BYTES_COMPARED = 4096
const LINE_FEED = 0x0a

function readRange(path: string, start: number, end: number): Buffer {
  const bytes = Buffer.alloc(end - start)
  const fd = openSync(path, 'r')
  try {
    return bytes.subarray(0, readSync(fd, bytes, 0, bytes.length, start))
  } finally {
    closeSync(fd)
  }
}

export class Watcher {
  /** The stamps of the files at the last look, and when a change was last reported. */
  private seen = ''
  private reported = ''
  private looks = 0

  constructor(private readonly workspace: Workspace) {}

  /** What has become of the files, if anything. */
  look(model: Model): Message | undefined {
    const { opened } = this.workspace
    const stamps = opened.map(({ input }) => stampOf(input.source.path!))
    const changed = opened.filter(({ stamp }, at) => stamps[at] !== stamp)
    const state = stamps.join(' ')
    if (changed.length === 0 || stamps.includes(ABSENT) || state === this.reported) return undefined
    const [first] = changed
    const hasOtherBase = [model, ...model.undoStack, ...model.redoStack].some(({ base }) => base)
    if (first === opened.at(-1) && !hasOtherBase && this.readAppended(first!, stamps.at(-1)!)) {
      this.reported = state
      return { kind: 'arrived', arrival: this.workspace.takeArrival() }
    }
    const isStill = state === this.seen
    this.seen = state
    if (!isStill && ++this.looks < MOST_LOOKS) return undefined
    this.looks = 0
    this.reported = state
    return { kind: 'changed-on-disk' }
  }

  /** Takes in the whole lines that a stream of records has gained. False if it was changed in another way. */
  private readAppended(source: OpenSource, stamp: string): boolean {
    const { file, appended, written, input } = source
    if (!file?.isBare || !file.context.format.isStream || written || this.workspace.options.slurp) return false
    const path = input.source.path!
    const known = appended.reduce((sum, { length }) => sum + length, file.text.length)
    const { size } = statSync(path)
    const start = file.text.subarray(0, BYTES_COMPARED)
    const ending = (appended.at(-1) ?? file.text).subarray(-BYTES_COMPARED)
    if (size <= known || ending.at(-1) !== LINE_FEED) return false
    if (
      !readRange(path, 0, start.length).equals(start) ||
      !readRange(path, known - ending.length, known).equals(ending)
    )
      return false
    const gained = readRange(path, known, size)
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
    if (lines.length === gained.length && stampOf(path) === stamp) source.stamp = stamp
    return true
  }
}
