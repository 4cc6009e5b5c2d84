/** Unpackers do no I/O, as loaders do none, so each serves both blocking reads and the event loop. */
import { readFileSync } from 'node:fs'
import { InputError } from '../../support/errors.js'
import { moduleFile } from '../../support/package.js'
import { Backlog, type ByteStream, type UnpackedStream } from '../byte-stream.js'
import { ByteWindow } from '../byte-window.js'
import { checkUnpackedSize } from './limits.js'

/** Yielded to have the window of packed bytes filled. Never yielded once the window has ended. */
export const STARVED = Symbol('more packed bytes')

/** Yields pieces of bounded size, which are the caller's to keep. Bad data throws a `DamagedData`. */
export type Unpacking = Generator<Uint8Array | typeof STARVED, void, void>
export type Unpacker = (packed: ByteWindow) => Unpacking

/** Its message is the reason alone, such as `it is cut short`. */
export class DamagedData extends Error {
  /** With `isUnsupported`, the data may be sound, and asks for something that is not done here. */
  constructor(
    reason: string,
    private readonly isUnsupported = false,
  ) {
    super(reason)
  }

  /** `what` is the thing that was unpacked, such as `its xz data`. */
  asFailure(name: string, what: string): InputError {
    const verdict = this.isUnsupported ? 'cannot be unpacked here' : 'is damaged'
    return new InputError(`cannot read ${name}: ${what} ${verdict} (${this.message})`, { cause: this })
  }
}

export const CUT_SHORT = 'it is cut short'

/** Waits until the window holds `count` bytes, or has ended. Gives whether it holds them. */
export function* holds(packed: ByteWindow, count: number): Generator<typeof STARVED, boolean, void> {
  while (packed.bytes.length < count && !packed.ended) yield STARVED
  return packed.bytes.length >= count
}

/** What a stream with blocking reads unpacks to. */
export function* piecesOf(unpack: Unpacker, packed: ByteWindow): Generator<Uint8Array, void, void> {
  for (const step of unpack(packed)) {
    if (step === STARVED) packed.fillSync()
    else yield step
  }
}

/** A read returns after about this much, so that a large target does not hold up its first records. */
const ENOUGH_FOR_A_READ = 512 * 1024
const HELD_HINT = 'a stream of smaller documents, such as NDJSON, has no limit; nor has what another program unpacks'

export function unpackedStream(unpack: Unpacker, packed: ByteStream, name: string, what: string): UnpackedStream {
  const window = new ByteWindow(packed, name)
  const steps = unpack(window)
  const backlog = new Backlog()
  let total = 0
  let isStarved = false
  let failure: unknown

  /** Undefined if nothing can be given before the window is filled. */
  const moveTo = (target: Buffer): number | undefined => {
    let count = backlog.moveTo(target)
    try {
      while (!failure && !isStarved && count < Math.min(target.length, ENOUGH_FOR_A_READ)) {
        const { done, value } = steps.next()
        if (done) break
        if (value === STARVED) isStarved = true
        else {
          backlog.bytes = value
          count += backlog.moveTo(target.subarray(count))
        }
      }
    } catch (error) {
      failure = error instanceof DamagedData ? error.asFailure(name, what) : error
    }
    // What came before a fault is given first, and the next read fails.
    if (count === 0 && failure) throw failure
    total += count
    if (count > 0 || !isStarved) return count
    isStarved = false
    return undefined
  }

  return {
    isPrompt: packed.isPrompt,
    async read(target) {
      let count
      while ((count = moveTo(target)) === undefined) await window.fill()
      return count
    },
    readSync(target) {
      let count
      while ((count = moveTo(target)) === undefined) window.fillSync()
      return count
    },
    checkHeld: (count) => checkUnpackedSize(name, count, (window.offset * count) / total, HELD_HINT),
    close() {
      steps.return()
      packed.close()
    },
  }
}

/** The part of the WebAssembly API that is used here. Node's types leave it out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object, imports: object) => { exports: unknown }
}

/**
 * Starts the WebAssembly that a package carries as base64 in its script. The packages' own wrappers only start
 * asynchronously, which the library's `load` cannot wait for, and they overlook errors and all but the first stream.
 */
export function embeddedWasm<Exports>(packageName: string, imports: object = {}): Exports {
  const [base64] = /AGFzbQ[\w+/=]+/.exec(readFileSync(moduleFile(packageName), 'latin1'))!
  return new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(base64, 'base64')), imports).exports as Exports
}
