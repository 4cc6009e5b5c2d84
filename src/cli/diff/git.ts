/** Running as git's external diff: its arguments, what they say beyond the content, and its choice of colour. */
import { fileSource, type Source } from '../../sources/source.js'
import { lazyModule } from '../../support/package.js'

const childProcess = lazyModule<typeof import('node:child_process')>('node:child_process')

const GIT_ARGUMENTS = 7
/** For a renamed or copied file, git adds the new path and a message. */
const GIT_RENAME_ARGUMENTS = 9
/** A file that is absent on one side has `.` for its hash and its mode. */
export const ABSENT = '.'
const GIT_MODE = /^([0-7]{6}|\.)$/
export const LINK_MODE = '120000'
export const SUBMODULE_MODE = '160000'
/** For these modes, git's file holds the link's target or the submodule's commit, whatever the path's extension is. */
const POINTER_KINDS: Readonly<Record<string, string>> = { [LINK_MODE]: 'symbolic link', [SUBMODULE_MODE]: 'submodule' }

export const RENAMED = 'renamed'

export interface GitPair {
  readonly name: string
  readonly old: Source | undefined
  readonly new: Source | undefined
  /** What changed beside the content, such as `mode 100644 → 100755`. */
  readonly remarks: readonly string[]
  /** Whether either side is a link or a submodule. */
  readonly isPointer: boolean
}

interface GitSide {
  readonly name: string
  readonly mode: string
  /** Not called for a side that is absent. */
  readonly content: () => Source
}

/** What git says of one changed file. */
export interface GitChange {
  readonly old: GitSide
  readonly new: GitSide
  readonly move: typeof RENAMED | 'copied' | undefined
}

/** git gives: the path, and then for each side a file with its content, its hash and its mode. */
export function gitPair(words: readonly string[]): GitPair | undefined {
  if (words.length !== GIT_ARGUMENTS && words.length !== GIT_RENAME_ARGUMENTS) return undefined
  const [oldName = '', oldFile = '', , oldMode = '', newFile = '', , newMode = '', newName = oldName, message = ''] =
    words
  if (!GIT_MODE.test(oldMode) || !GIT_MODE.test(newMode)) return undefined
  return pairOfChange({
    old: { name: oldName, mode: oldMode, content: () => fileSource(oldFile) },
    new: { name: newName, mode: newMode, content: () => fileSource(newFile) },
    move: /^copy from /m.test(message) ? 'copied' : /^rename from /m.test(message) ? RENAMED : undefined,
  })
}

export function pairOfChange({ old, new: fresh, move }: GitChange): GitPair {
  const sourceOf = ({ name, mode, content }: GitSide, label: string): Source | undefined =>
    mode === ABSENT ? undefined : { ...content(), name: `${label}/${name}`, fileName: name }
  return {
    name: fresh.name === old.name ? old.name : `${old.name} → ${fresh.name}`,
    old: sourceOf(old, 'a'),
    new: sourceOf(fresh, 'b'),
    remarks: [move, modeRemark(old.mode, fresh.mode)].filter((remark) => remark !== undefined),
    isPointer: old.mode in POINTER_KINDS || fresh.mode in POINTER_KINDS,
  }
}

function modeRemark(oldMode: string, newMode: string): string | undefined {
  const [oldKind, newKind] = [POINTER_KINDS[oldMode], POINTER_KINDS[newMode]]
  if (oldMode === newMode || oldMode === ABSENT || newMode === ABSENT) return oldKind ?? newKind
  return (oldKind ?? newKind) ? `${oldKind ?? 'file'} → ${newKind ?? 'file'}` : `mode ${oldMode} → ${newMode}`
}

/** git sets this variable for every external diff. */
export function isCalledByGit(): boolean {
  return process.env.GIT_DIFF_PATH_TOTAL !== undefined
}

/** For a file with a merge conflict, git gives only the path. */
export function isUnmergedInGit(words: readonly string[]): boolean {
  return words.length === 1 && isCalledByGit()
}

/** Whether git would colour its own diff here, by `color.diff` and `color.ui`. */
export function gitWantsColor(atTerminal: boolean): boolean {
  const isSeen = atTerminal || process.env.GIT_PAGER_IN_USE === 'true'
  if (!isCalledByGit()) return isSeen
  const question = ['config', '--get-colorbool', 'color.diff', String(isSeen)]
  const { status, stdout } = childProcess().spawnSync('git', question, { encoding: 'utf8' })
  return status === 0 ? stdout.trim() === 'true' : isSeen
}
