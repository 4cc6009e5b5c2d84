/** `diff --git`: the files that differ between a revision and the work tree, or between two revisions. */
import { readlinkSync } from 'node:fs'
import { join } from 'node:path'
import { formatOfFile } from '../../loaders/formats.js'
import { example, reportNoFiles } from '../../run/repository/data-files.js'
import { fieldsOf, git, gitObjects } from '../../sources/git/objects.js'
import { blobSource } from '../../sources/git/revision.js'
import { fileSource, memorySource, type Source } from '../../sources/source.js'
import { Globs } from '../../sources/walk/globs.js'
import { InputError, UsageError } from '../../support/errors.js'
import type { Reporter } from '../../support/reporter.js'
import { counted, quoted } from '../../support/words.js'
import { ABSENT, LINK_MODE, pairOfChange, SUBMODULE_MODE, type GitChange, type GitPair } from './git.js'

/** git gives this id to what is only in the work tree, and this mode to what is absent. */
const ZEROS = /^0+$/
const MOVES: Readonly<Record<string, GitChange['move']>> = { R: 'renamed', C: 'copied' }

interface Version {
  readonly name: string
  readonly mode: string
  readonly id: string
}

/** `range` is `REV`, `A..B` or `A...B`. Names start at the top of the repository, as in git's own diff. */
export function revisionPairs(
  range: string,
  paths: readonly string[],
  patterns: readonly string[] | undefined,
  reporter: Reporter,
): GitPair[] {
  if (range === '' || range.startsWith('-'))
    throw new UsageError(`--git takes a revision, not ${quoted(range)}`, {
      hint: 'as in: --git HEAD, or --git main..topic',
    })
  const top = git(['rev-parse', '--show-toplevel']).toString().replace(/\n$/, '')
  const globs = new Globs(patterns ?? [])
  const all = changesIn(range, paths)
  const changes = all.filter(({ old, fresh }) => globs.chooses(old.name) || globs.chooses(fresh.name))
  if (all.length === 0) checkPathsExist(range, paths)
  else if (changes.length === 0) reportNoFiles(`the changes of ${range}`, patterns, reporter)
  if (!range.includes('..')) noteUntracked(paths, globs, reporter)

  const stored = changes
    .flatMap(({ old, fresh }) => [old, fresh])
    .filter(({ id, mode }) => !ZEROS.test(id) && mode !== SUBMODULE_MODE)
  const blobs = new Map(gitObjects(stored.map(({ id }) => id)).map((blob, at) => [stored[at]!.id, blob]))
  const contentOf = ({ name, mode, id }: Version): Source => {
    const path = join(top, name)
    if (mode === SUBMODULE_MODE)
      return memorySource(Buffer.from(ZEROS.test(id) ? 'changed in the work tree' : id), name)
    if (!ZEROS.test(id)) return blobSource(blobs.get(id), name, name)
    return mode === LINK_MODE ? memorySource(readlinkSync(path, 'buffer'), name) : fileSource(path)
  }
  const sideOf = (version: Version): GitChange['old'] => ({
    name: version.name,
    mode: ZEROS.test(version.mode) ? ABSENT : version.mode,
    content: () => contentOf(version),
  })
  return changes.map(({ old, fresh, move }) => pairOfChange({ old: sideOf(old), new: sideOf(fresh), move }))
}

/** Each of git's records is `:MODE MODE ID ID STATUS` and a name, or two names for a rename or a copy. */
function changesIn(
  range: string,
  paths: readonly string[],
): { old: Version; fresh: Version; move: GitChange['move'] }[] {
  const options = ['--raw', '-z', '--no-abbrev', '--find-renames', '--no-ext-diff']
  const fields = fieldsOf(git(['-c', 'diff.relative=false', 'diff', ...options, range, '--', ...paths]))
  const changes = []
  for (let at = 0; at < fields.length;) {
    const [oldMode = '', newMode = '', oldId = '', newId = '', status = ''] = fields[at++]!.slice(1).split(' ')
    const move = MOVES[status.charAt(0)]
    const oldName = fields[at++]!
    const fresh = { name: move ? fields[at++]! : oldName, mode: newMode, id: newId }
    changes.push({ old: { name: oldName, mode: oldMode, id: oldId }, fresh, move })
  }
  return changes
}

/** git finds no change under a mistyped path, which would pass for "the same". */
function checkPathsExist(range: string, paths: readonly string[]): void {
  const revision = range.split(/\.{2,3}/).at(-1) || 'HEAD'
  const isKnown = (path: string): boolean =>
    git(['ls-files', '--cached', '--others', `--with-tree=${revision}`, '--', path]).length > 0
  const unknown = paths.find((path) => !isKnown(path))
  if (unknown !== undefined)
    throw new InputError(`cannot compare ${unknown}: it is neither in ${range} nor in the work tree`)
}

function noteUntracked(paths: readonly string[], globs: Globs, reporter: Reporter): void {
  const where = paths.length > 0 ? paths : [':/']
  const names = fieldsOf(git(['ls-files', '-z', '--others', '--exclude-standard', '--full-name', '--', ...where]))
  const untracked = names.filter((name) => formatOfFile(name) && globs.chooses(name))
  if (untracked.length === 0) return
  reporter.note(
    `left out ${counted(untracked.length, 'untracked file')}${example(untracked)}; git add -N brings a file in`,
  )
}
