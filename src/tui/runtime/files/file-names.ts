/** The names of files, for the picker and for completion. */
import { readdirSync, statSync } from 'node:fs'
import { join, sep } from 'node:path'
import { formatOfFile } from '../../../loaders/formats.js'
import type { Completion } from '../../../query/completion.js'
import { expandPath, filesUnder } from '../../../sources/resolve.js'
import { errorCode } from '../../../support/errors.js'
import type { EffectOf, Message } from '../../effects.js'
import { wordCompletion } from '../../modes/command.js'
import type { Pausable } from '../../../support/pausable.js'

const MAX_LISTED_FILES = 20_000
/** The picker is shown what has been found after each so many files. */
const FILES_PER_REPORT = 2000

export function* listFiles({ folder }: EffectOf<'list-files'>, report: (message: Message) => void): Pausable<Message> {
  const files: string[] = []
  let seen = 0
  // Every file is taken from the walk, so that a large folder with no data files still lets keys through.
  for (const path of filesUnder(folder, () => true, { skipsUnreadable: true })) {
    if (formatOfFile(path) && files.push(path) === MAX_LISTED_FILES) break
    if (++seen % FILES_PER_REPORT === 0) report({ kind: 'listed', files: [...files] })
    yield
  }
  return { kind: 'listed', files }
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory()
  } catch {
    return false // Whoever opens it will say what is wrong.
  }
}

/** Hidden files are offered once their dot is typed. */
export function fileCompletions({ typed, start }: EffectOf<'complete-file'>): Completion[] {
  const nameStart = Math.max(typed.lastIndexOf('/'), typed.lastIndexOf(sep)) + 1
  const [folder, begun] = [expandPath(typed.slice(0, nameStart)) || '.', typed.slice(nameStart)]
  try {
    return readdirSync(folder)
      .filter((name) => name.startsWith(begun) && (begun !== '' || !name.startsWith('.')))
      .sort()
      .map((name) => wordCompletion(start + nameStart, isFolder(join(folder, name)) ? `${name}/` : name))
  } catch (error) {
    if (errorCode(error) === undefined) throw error
    return []
  }
}
