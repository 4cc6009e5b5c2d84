import { lazyModule } from './package.js'

const levenshtein = lazyModule<typeof import('fastest-levenshtein')>('fastest-levenshtein')

/** The candidate that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined
  let bestDistance = Math.max(2, Math.floor(word.length / 3)) + 1
  for (const candidate of candidates) {
    const distance = levenshtein().distance(word.toLowerCase(), candidate.toLowerCase())
    if (distance < bestDistance && distance < word.length) [best, bestDistance] = [candidate, distance]
  }
  return best
}
