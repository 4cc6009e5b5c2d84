/** The patterns of `--glob`: lines of `.gitignore` that choose files, and with `!` leave them out. The last to match wins. */
import { sep } from 'node:path'
import type { Ignore } from 'ignore'
import { UsageError } from '../../support/errors.js'
import { matcherOf } from './ignore-rules.js'

/** `named` is by the file's own name, as `*.conf` does it; `included` is by its folder, or for want of any pattern. */
export type Choice = 'named' | 'included' | 'excluded'

interface Glob {
  readonly excludes: boolean
  readonly matcher: Ignore
  /** For the pattern's last part alone. Undefined if that part takes any name, as in `charts/**`. */
  readonly nameMatcher: Ignore | undefined
}

export class Globs {
  private readonly lastFirst: readonly Glob[]

  /** A pattern with a slash starts at the folder that is walked. It may also start with `folder`, as that was typed. */
  constructor(patterns: readonly string[], folder = '') {
    const typed = `${folder
      .split(sep)
      .join('/')
      .replace(/^\.\/|\/+$/g, '')}/`
    this.lastFirst = patterns.map((pattern) => globOf(pattern, typed)).reverse()
  }

  /** `path` starts at the folder that is walked, has `/` between its parts, and here ends with one too. */
  excludesFolder(path: string): boolean {
    return this.lastFirst.find(({ matcher }) => matcher.ignores(path))?.excludes ?? false
  }

  choiceOf(path: string): Choice {
    const glob = this.lastFirst.find(({ matcher }) => matcher.ignores(path))
    if (!glob) return this.lastFirst.every(({ excludes }) => excludes) ? 'included' : 'excluded'
    if (glob.excludes) return 'excluded'
    return glob.nameMatcher?.ignores(path.slice(path.lastIndexOf('/') + 1)) ? 'named' : 'included'
  }

  /** The same for a path that no walk has led to, such as one that git lists. */
  chooses(path: string): boolean {
    const folders = Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1))
    return !folders.some((folder) => this.excludesFolder(folder)) && this.choiceOf(path) !== 'excluded'
  }
}

function globOf(pattern: string, typedFolder: string): Glob {
  const excludes = pattern.startsWith('!')
  const body = excludes ? pattern.slice(1) : pattern
  if (body.trim() === '')
    throw new UsageError('--glob takes a pattern, and this one is empty', { hint: "as in: --glob '*.yaml'" })
  const lines = withBracesExpanded(body).flatMap((line) => {
    const bare = line.replace(/^\.\//, '')
    const below = bare.startsWith(typedFolder) ? [`/${bare.slice(typedFolder.length) || '*'}`] : []
    return [bare === line ? line : `/${bare}`, ...below]
  })
  const names = lines.map((line) => line.slice(line.lastIndexOf('/') + 1)).filter((name) => /[^*]/.test(name))
  const matcherFor = (all: string[]): Ignore => matcherOf(...all.map((line) => line.replace(/^[#!]/, '\\$&')))
  return { excludes, matcher: matcherFor(lines), nameMatcher: names.length > 0 ? matcherFor(names) : undefined }
}

/** `*.{yml,yaml}` becomes `*.yml` and `*.yaml`. git has no such syntax, but ripgrep's users expect it. */
function withBracesExpanded(pattern: string): string[] {
  const group = /(?<!\\)\{([^{}]*,[^{}]*)\}/.exec(pattern)
  if (!group) return [pattern]
  const [before, after] = [pattern.slice(0, group.index), pattern.slice(group.index + group[0].length)]
  return group[1]!.split(',').flatMap((choice) => withBracesExpanded(before + choice + after))
}
