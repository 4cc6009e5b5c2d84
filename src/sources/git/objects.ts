/** Asking git. It is run with arguments and no shell, and the names of objects go to its stdin, where none is an option. */
import { errorCode, InputError, reasonOf } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'

const childProcess = lazyModule<typeof import('node:child_process')>('node:child_process')

export interface GitObject {
  readonly id: string
  /** `blob`, `tree`, `commit` or `tag`; or for a link that leads nowhere in its revision, a word such as `dangling`. */
  readonly type: string
  readonly bytes: Buffer
}

/** What git prints. Throws an `InputError` with git's own words if it fails. */
export function git(words: readonly string[], input?: string): Buffer {
  const { error, status, stdout, stderr } = childProcess().spawnSync('git', words, { input, maxBuffer: Infinity })
  if (status === 0) return stdout
  if (status === null)
    throw new InputError(
      `cannot run git: ${errorCode(error) === 'ENOENT' ? 'it is not installed' : reasonOf(error ?? 'it was stopped')}`,
    )
  throw new InputError(
    `git: ${
      stderr
        .toString()
        .replace(/^(?:fatal|error): /, '')
        .split('\n', 1)[0]
    }`,
  )
}

/** The fields of what git prints under `-z`. */
export function fieldsOf(printed: Buffer): string[] {
  return printed.toString().split('\0').slice(0, -1)
}

/** For each name, such as `HEAD:a.yaml` or an id, its object, or undefined if there is none. No name may hold a line break. */
export function gitObjects(names: readonly string[]): (GitObject | undefined)[] {
  if (names.length === 0) return []
  const printed = git(['cat-file', '--batch', '--follow-symlinks'], names.map((name) => `${name}\n`).join(''))
  let at = 0
  return names.map(() => {
    const start = printed.indexOf('\n', at) + 1
    const [, id = '', type, size] = /^(?:([\da-f]+) )?([a-z]+) (\d+)\n/.exec(printed.toString('utf8', at, start)) ?? []
    at = type === undefined ? start : start + Number(size) + 1
    return type === undefined ? undefined : { id, type, bytes: printed.subarray(start, at - 1) }
  })
}
