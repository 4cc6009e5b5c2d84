import { claimMemory } from '../support/memory.js'
import type { LoadContext } from './loader.js'

/** Refuses a document that is known to need this much heap, before any time is spent on reading it. */
export function refuseWithoutRoom(bytes: number, _context: LoadContext): void {
  claimMemory(bytes)
}
