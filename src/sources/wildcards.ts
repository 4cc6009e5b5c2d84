/** No shell of Windows expands `*` and `?`, so each program there does it itself. */
import { existsSync, readdirSync } from 'node:fs'
import { join, parse } from 'node:path'

const ADDRESS = /^[a-z][a-z\d+.-]+:\/\//i
const WILDCARD = /[*?]/

/** On Windows, a word with wildcards becomes the paths that it matches, in order. One that matches nothing stays. */
export function withWildcardsExpanded(words: readonly string[]): readonly string[] {
  if (process.platform !== 'win32') return words
  return words.flatMap((word) => {
    const paths = WILDCARD.test(word) && !ADDRESS.test(word) ? pathsMatching(word) : []
    return paths.length > 0 ? paths : word
  })
}

function pathsMatching(pattern: string): string[] {
  // The `?` of a long path's `\\?\C:\` is in the root, and is no wildcard.
  const { root } = parse(pattern)
  let paths = [root]
  for (const part of pattern.slice(root.length).split(/[\\/]+/)) {
    const namesIn = WILDCARD.test(part) ? (folder: string) => namesMatching(folder, part) : () => [part]
    // `join` would turn the drive `C:`, which stands for its current folder, into its top folder.
    paths = paths.flatMap((folder) =>
      namesIn(folder).map((name) => (folder === root ? root + name : join(folder, name))),
    )
  }
  return paths.filter((path) => existsSync(path))
}

/** As in Windows' own commands, case does not count, and `*.*` also matches a name without a dot. */
function namesMatching(folder: string, pattern: string): string[] {
  const source = (pattern === '*.*' ? '*' : pattern)
    .replace(/[$()+.[\]^{|}]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*')
  const matcher = new RegExp(`^${source}$`, 'isu')
  try {
    return readdirSync(folder || '.')
      .filter((name) => matcher.test(name))
      .sort()
  } catch {
    return [] // An earlier wildcard matched a file, or a folder that may not be read.
  }
}
