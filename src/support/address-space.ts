/** The limit that `ulimit -v` sets. Only Linux tells of it; elsewhere there is taken to be none. */
import { readFileSync } from 'node:fs'

let limit: number | undefined

/** In bytes, or Infinity. */
export function addressSpaceLimit(): number {
  return (limit ??= numberIn('/proc/self/limits', /^Max address space +(\d+)/m) ?? Infinity)
}

/** How many more bytes this process may map, or Infinity. */
export function addressSpaceLeft(): number {
  if (addressSpaceLimit() === Infinity) return Infinity
  return addressSpaceLimit() - 1024 * (numberIn('/proc/self/status', /^VmSize:\s+(\d+) kB/m) ?? 0)
}

function numberIn(path: string, pattern: RegExp): number | undefined {
  try {
    return Number(pattern.exec(readFileSync(path, 'latin1'))?.[1]) || undefined
  } catch {
    return undefined
  }
}
