/** A folder's files as a developer thinks of them: hidden ones too, but not `.git`, `node_modules` or what git ignores. */
import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs'
import { join, sep } from 'node:path'
import { InputError, reasonOf } from '../../support/errors.js'
import { Globs } from './globs.js'
import { GIT_FOLDER, IgnoreRules } from './ignore-rules.js'

const NEVER_ENTERED = [GIT_FOLDER, 'node_modules']

export interface WalkedFile {
  /** It starts with the folder as that was given. */
  readonly path: string
  /** Whether a glob chose the file by its own name. */
  readonly isNamed: boolean
}

export interface WalkOptions {
  readonly globs?: readonly string[]
  readonly isWanted?: (file: WalkedFile) => boolean
  /** Called for a folder that cannot be read. Without this, the error is thrown. */
  readonly onError?: (error: InputError) => void
  /** Called for a link to a folder or a wanted file that is outside the folder. */
  readonly onOutsideLink?: (path: string) => void
}

/**
 * The files in path order, and then those that only a link leads to. No file comes twice, so a link that loops leads
 * nowhere; nor does one that leaves the folder.
 */
export function walk(folder: string, options: WalkOptions = {}): Generator<WalkedFile> {
  return new Walk(folder, options).files()
}

/** A folder that is being listed. Each of its three paths is empty, or ends with a separator. */
interface Level {
  readonly path: string
  readonly realPath: string
  /** From the top of the walk, with `/`. */
  readonly globPath: string
  readonly rules: IgnoreRules
}

class Walk {
  private readonly globs: Globs
  private readonly top: Level
  /** The real paths of the folders that were entered, and of the files that were given. */
  private readonly seen = new Set<string>()
  private readonly links: { level: Level; name: string }[] = []

  constructor(
    folder: string,
    private readonly options: WalkOptions,
  ) {
    const realPath = realpathSync.native(folder)
    const path = join(folder, sep)
    this.globs = new Globs(options.globs ?? [], folder)
    const rules = IgnoreRules.above(realPath)
    this.top = { path: path === `.${sep}` ? '' : path, realPath: join(realPath, sep), globPath: '', rules }
  }

  *files(): Generator<WalkedFile> {
    yield* this.filesIn(this.top)
    for (const { level, name } of this.links) yield* this.follow(level, name)
  }

  private *filesIn(folder: Level): Generator<WalkedFile> {
    this.seen.add(folder.realPath)
    const entries = this.entriesOf(folder.path || '.')
    const hasEntry = (wanted: string): boolean => entries.some(({ name }) => name === wanted)
    const level = { ...folder, rules: folder.rules.withThoseOf(folder.path, hasEntry) }
    for (const entry of entries) {
      const { name } = entry
      if (entry.isFile()) {
        const file = this.chosenFile(level, name)
        if (file && this.isFirstVisit(level.realPath + name)) yield file
      } else if (entry.isDirectory()) {
        const realPath = level.realPath + name + sep
        if (!this.seen.has(realPath) && this.isEntered(level, name)) yield* this.filesIn(below(level, name, realPath))
      } else if (entry.isSymbolicLink()) this.links.push({ level, name })
    }
  }

  private *follow(level: Level, name: string): Generator<WalkedFile> {
    const target = targetOf(level.path + name)
    if (target === undefined || this.seen.has(target)) return
    const isFolder = target.endsWith(sep)
    const file = isFolder ? undefined : this.chosenFile(level, name)
    if (isFolder ? !this.isEntered(level, name) : !file) return
    if (!target.startsWith(this.top.realPath)) return this.options.onOutsideLink?.(level.path + name)
    if (target.slice(this.top.realPath.length).split(sep).includes(GIT_FOLDER)) return
    if (!file) yield* this.filesIn(below(level, name, target))
    else if (this.isFirstVisit(target)) yield file
  }

  private chosenFile({ path, globPath, rules }: Level, name: string): WalkedFile | undefined {
    const choice = this.globs.choiceOf(globPath + name)
    if (choice === 'excluded' || name === GIT_FOLDER) return undefined
    const file = { path: path + name, isNamed: choice === 'named' }
    return this.options.isWanted?.(file) === false || rules.ignores(name) ? undefined : file
  }

  private isEntered({ globPath, rules }: Level, name: string): boolean {
    return (
      !NEVER_ENTERED.includes(name) && !rules.ignores(`${name}/`) && !this.globs.excludesFolder(`${globPath}${name}/`)
    )
  }

  private isFirstVisit(realPath: string): boolean {
    return this.seen.size < this.seen.add(realPath).size
  }

  private entriesOf(folder: string): Dirent[] {
    try {
      const keyOf = (entry: Dirent): string => (entry.isDirectory() ? `${entry.name}/` : entry.name)
      return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1))
    } catch (error) {
      const failure = new InputError(`cannot read ${folder}: ${reasonOf(error)}`)
      if (!this.options.onError) throw failure
      this.options.onError(failure)
      return []
    }
  }
}

function below({ path, globPath, rules }: Level, name: string, realPath: string): Level {
  return { path: path + name + sep, realPath, globPath: `${globPath}${name}/`, rules: rules.inside(name) }
}

/** The real path of what a link leads to, with a separator at the end for a folder. Undefined unless it is a file or a folder. */
function targetOf(link: string): string | undefined {
  try {
    const target = realpathSync.native(link)
    const stats = statSync(target)
    return stats.isDirectory() ? join(target, sep) : stats.isFile() ? target : undefined
  } catch {
    return undefined // It dangles, or leads back to itself.
  }
}
