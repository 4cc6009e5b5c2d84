/**
 * Recovery files, named `NAME-TIME-PID-DIGEST.EXTENSION`. The digest is of the real paths, and older files have none.
 * Beside each is its base, `.ITS-NAME.base`: the text that the changes were made to. Older files have no base either.
 */
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, rmSync, statSync } from 'node:fs'
import { basename, dirname, extname, join } from 'node:path'
import { stateFolder } from '../../../config/folders.js'
import { createPrivate, removeAbandoned } from '../../../edit/write.js'
import { loadText } from '../../../loaders/input.js'
import { JSON_FORMAT } from '../../../loaders/json/format.js'
import { printedBytes } from '../../../printing/printer.js'
import { InputError } from '../../../support/errors.js'
import { lazyModule } from '../../../support/package.js'
import { silentReporter } from '../../../support/reporter.js'
import { listOf } from '../../../tree/built.js'
import type { Value } from '../../../tree/value.js'
import type { EffectOf, Message, Recovery } from '../../effects.js'
import { contentOf, type Model } from '../../model.js'
import { styleOf } from './edited-texts.js'
import { mergedText } from './merge.js'
import { bytesOfCopy, markedRootOf, reread } from './texts.js'
import type { Workspace } from '../workspace.js'
import { xmlEncodingName } from '../../../sources/encoding/encodings.js'

const crypto = lazyModule<typeof import('node:crypto')>('node:crypto')

const DIGEST_LENGTH = 8
/** The name; the year, month, day, hour and minute; the digest; and the extension. */
const FILE_NAME = /^(.*)-(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)\d\d-\d+(?:-([\da-f]{8}))?\.(\w+)$/

const recoveryFolder = (): string => join(stateFolder(), 'recovery')
const basePathOf = (path: string): string => join(dirname(path), `.${basename(path)}.base`)

/** What the open files hold, as far as this run knows. */
function textOnDisk(workspace: Workspace): Buffer {
  const texts = workspace.opened.flatMap(({ input, file }, at) =>
    file && input.source.path !== undefined ? [workspace.textOnDisk(at)] : [],
  )
  return texts.length === 1 ? texts[0]! : Buffer.concat(texts)
}

function nameOf({ sources }: Workspace): string {
  return basename(sources[0]?.name ?? '').replace(/\..*|[^\w-]/g, '') || 'document'
}

function digestOf({ sources }: Workspace): string {
  const paths = sources.map(({ path, name }) => (path !== undefined && existsSync(path) ? realpathSync(path) : name))
  return crypto().createHash('sha256').update(paths.join('\n')).digest('hex').slice(0, DIGEST_LENGTH)
}

/** Undefined where the recovery file is always JSON. */
function ownExtension({ opened }: Workspace): string | undefined {
  const format = opened.length === 1 ? opened[0]!.input.context?.format : undefined
  return format && (format.extensions[0] ?? format.name)
}

/** Writes unsaved changes where only the user can read them, as plain JSON if their own format fails. Gives the path. */
export function writeRecovery(workspace: Workspace, model: Model): string {
  const content = contentOf(model)
  let ownText: Buffer | undefined
  try {
    const text =
      workspace.opened.length === 1 ? workspace.textOf(0, content, styleOf(model), silentReporter) : undefined
    ownText = text && bytesOfCopy(workspace.opened[0]!.file!, text)
  } catch {
    // JSON can hold anything.
  }
  const time = new Date()
    .toISOString()
    .replace(/\D|\.\d+/g, '')
    .slice(0, 'YYYYMMDDhhmmss'.length)
  const extension = ownText ? ownExtension(workspace) : JSON_FORMAT.name
  const path = join(recoveryFolder(), `${nameOf(workspace)}-${time}-${process.pid}-${digestOf(workspace)}.${extension}`)
  mkdirSync(recoveryFolder(), { recursive: true, mode: 0o700 })
  const text = ownText ?? printedBytes(JSON_FORMAT.write, content.documents.markedItems(), styleOf(model))
  removeAbandoned(recoveryFolder())
  createPrivate(path, text)
  try {
    createPrivate(basePathOf(path), textOnDisk(workspace))
  } catch {
    // The changes are safe. Without their base, the time of the file tells whether it has changed.
  }
  return path
}

export function deleteRecovery(path: string): void {
  for (const file of [path, basePathOf(path)]) rmSync(file, { force: true })
}

/** The newest one of the open files. One without a digest goes by its name and format alone. */
export function findRecovery(workspace: Workspace): Recovery | undefined {
  if (!workspace.sources.some(({ path }) => path !== undefined)) return undefined
  let files: string[]
  try {
    files = readdirSync(recoveryFolder())
  } catch {
    return undefined // There has never been one.
  }
  for (const file of files.sort().reverse()) {
    const [, name, year, month, day, hour, minute, digest, extension] = FILE_NAME.exec(file) ?? []
    if (name !== nameOf(workspace) || (digest ? digest !== digestOf(workspace) : extension !== ownExtension(workspace)))
      continue
    return { file: join(recoveryFolder(), file), date: `${year}-${month}-${day} ${hour}:${minute} UTC` }
  }
  return undefined
}

/** Some file systems keep times no more exactly than this. */
const TIME_SLACK_MS = 2000

function isAnyFileNewer({ sources }: Workspace, recovery: string): boolean {
  const timeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0
  return sources.some(({ path }) => path !== undefined && timeOf(path) > timeOf(recovery) + TIME_SLACK_MS)
}

/** The recovered text with all that the file has gained since. Throws an `InputError` if the two cannot be joined. */
function withLaterChanges(workspace: Workspace, path: string, ours: Buffer, isOwnText: boolean): Buffer {
  const base = existsSync(basePathOf(path)) ? readFileSync(basePathOf(path)) : undefined
  const theirs = textOnDisk(workspace)
  if (base ? base.equals(theirs) : !isAnyFileNewer(workspace, path)) return ours
  const read = (text: Buffer): Value => listOf(reread(workspace.opened[0]!.file!, text).documents.map(markedRootOf))
  const merged = base && isOwnText ? mergedText({ base, ours, theirs }, read) : undefined
  if (merged) return merged
  throw new InputError(`the file has changed since, which :recover! would undo; the unsaved changes are in ${path}`)
}

export function readRecovery(workspace: Workspace, model: Model, { file: path, force }: EffectOf<'recover'>): Message {
  const bytes = readFileSync(path)
  const stored = xmlEncodingName(bytes) === undefined ? bytes : loadText(bytes, {}, path).text
  const isOwnText = extname(path) === `.${ownExtension(workspace)}`
  const text = force ? stored : withLaterChanges(workspace, path, stored, isOwnText)
  if (isOwnText && workspace.canRebase) return { kind: 'recovered', ...workspace.rebased(contentOf(model), [text]) }
  const file = isOwnText ? reread(workspace.opened[0]!.file!, text) : loadText(text, { format: JSON_FORMAT.name }, path)
  const values = file.documents.map(markedRootOf)
  const documents = listOf(isOwnText && workspace.options.slurp ? [listOf(values)] : values)
  if (documents.size !== contentOf(model).documents.size)
    throw new InputError(`${path} has another number of documents, so they cannot be matched; open it with :e`)
  return { kind: 'recovered', documents }
}
