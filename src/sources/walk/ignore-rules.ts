/** What git leaves out of a folder: the rules of each `.gitignore` from the top of its repository down. */
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'
import type { Ignore } from 'ignore'
import { lazyModule } from '../../support/package.js'

const ignore = lazyModule<typeof import('ignore')>('ignore')

export const GIT_FOLDER = '.git'
const IGNORE_FILE = '.gitignore'
const EXCLUDE_FILE = join(GIT_FOLDER, 'info', 'exclude')

/** A matcher for lines in the syntax of `.gitignore`. Case counts, as it does in git. */
export function matcherOf(...rules: (string | Ignore)[]): Ignore {
  return rules.reduce<Ignore>((all, rule) => all.add(rule), ignore()({ ignorecase: false, allowRelativePaths: true }))
}

interface Layer {
  readonly matcher: Ignore
  /** The path from the folder that holds the rules down to the current folder: '' or `charts/web/`. */
  readonly prefix: string
}

/** The rules that hold in one folder. */
export class IgnoreRules {
  /** The deepest layer comes first, since its word counts. */
  private constructor(private readonly layers: readonly Layer[]) {}

  /** The rules that a folder has from those above it. Outside a repository it has none. `folder` is a real path. */
  static above(folder: string): IgnoreRules {
    let rules = new IgnoreRules([])
    let top = folder
    while (!existsSync(join(top, GIT_FOLDER))) {
      if (dirname(top) === top) return rules
      top = dirname(top)
    }
    for (const name of relative(top, folder).split(sep).filter(Boolean)) {
      rules = rules.withThoseOf(top, (entry) => existsSync(join(top, entry))).inside(name)
      top = join(top, name)
    }
    return rules
  }

  /** With the folder's own rules added. A repository inside another starts afresh. */
  withThoseOf(folder: string, hasEntry: (name: string) => boolean): IgnoreRules {
    const isTop = hasEntry(GIT_FOLDER)
    const files = [...(isTop ? [EXCLUDE_FILE] : []), ...(hasEntry(IGNORE_FILE) ? [IGNORE_FILE] : [])]
    if (files.length === 0) return this
    const texts = files.map((name) => textOf(join(folder, name))).filter(Boolean)
    const own = texts.length > 0 ? [{ matcher: matcherOf(...texts), prefix: '' }] : []
    return new IgnoreRules(isTop ? own : [...own, ...this.layers])
  }

  /** The rules for a subfolder that is entered, even if a layer names it: the user, or a deeper layer, has asked for it. */
  inside(name: string): IgnoreRules {
    return new IgnoreRules(
      this.layers.map(({ matcher, prefix }) => {
        const path = `${prefix}${name}/`
        const exception = `!/${path.replace(/[\\*?[\]]/g, '\\$&')}`
        return { matcher: matcher.ignores(path) ? matcherOf(matcher, exception) : matcher, prefix: path }
      }),
    )
  }

  /** `name` is that of an entry of the folder, and ends with `/` for a subfolder. */
  ignores(name: string): boolean {
    for (const { matcher, prefix } of this.layers) {
      const { ignored, unignored } = matcher.test(prefix + name)
      if (ignored || unignored) return ignored
    }
    return false
  }
}

function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8')
  } catch {
    return '' // git, too, goes on without a file that it cannot read.
  }
}
