/** The jobs that need the text which a save would write: `V`, `:line` and `gc`. */
import { Failure, UsageError } from '../../../support/errors.js'
import { ROWS_PER_PAUSE, type Pausable } from '../../../support/pausable.js'
import { silentReporter } from '../../../support/reporter.js'
import { wholeEntry } from '../../../syntax/entries.js'
import { spotOnLine } from '../../comments/on-line.js'
import { toggleComment } from '../../comments/toggle.js'
import type { EffectOf, Message, Reread } from '../../effects.js'
import { countLinesTo, sourceNumber } from '../../file-text/cursor-line.js'
import { contentOf, type Model } from '../../model.js'
import { documentsOf } from '../../panes/pane.js'
import type { FileText } from '../../state/file-text.js'
import { inSlices, letKeysIn, type JobControl } from '../time-slices.js'
import type { Workspace } from '../workspace.js'
import { EditedTexts, styleOf } from './edited-texts.js'

/** A larger text is made only for `V`, and is not read again, since that would hold up the keys. */
const LARGEST_READ_AGAIN = 128 * 1024
const LINE_FEED = 0x0a
const HUNK_START = /^@@ -(\d+),\d+ \+(\d+),/

function* lineStartsOf(bytes: Buffer): Pausable<number[]> {
  const lineEnd = bytes.includes(LINE_FEED) ? '\n' : '\r'
  const starts: number[] = []
  for (let start = 0; start < bytes.length; start = bytes.indexOf(lineEnd.charCodeAt(0), start) + 1 || bytes.length)
    if (starts.push(start) % ROWS_PER_PAUSE === 0) yield
  return starts
}

/** From a unified diff. Each unchanged line that it shows says how far the lines from there on have moved. */
function shiftsOf(diff: string): FileText['shifts'] {
  const shifts: [number, number][] = []
  let [oldLine, newLine] = [0, 0]
  for (const line of diff.split('\n').slice(2)) {
    const [, oldStart, newStart] = HUNK_START.exec(line) ?? []
    if (oldStart) [oldLine, newLine] = [Number(oldStart), Number(newStart)]
    if (line[0] === ' ' && newLine - oldLine !== (shifts.at(-1)?.[1] ?? 0)) shifts.push([oldLine, newLine - oldLine])
    if (line[0] === ' ' || line[0] === '-') oldLine++
    if (line[0] === ' ' || line[0] === '+') newLine++
  }
  return shifts
}

export async function makeFileText(
  model: Model,
  workspace: Workspace,
  control: JobControl,
): Promise<Message | undefined> {
  const isSmall = workspace.largestBytes <= LARGEST_READ_AGAIN
  if (!model.showsFileText && !(isSmall && workspace.canRebase)) return undefined
  await letKeysIn() // An edit is drawn first.
  control.signal.throwIfAborted()
  const [source, content] = [sourceNumber(model), contentOf(model)]
  const blank = {
    id: model.id,
    loaded: model.loaded,
    source,
    bytes: Buffer.alloc(0),
    lineStarts: [],
    shifts: [],
    oldDocuments: [],
  }
  const lacking = (fault: string): Message => ({ kind: 'made-text', text: { ...blank, fault } })
  if (!workspace.opened[source]?.file)
    return lacking(model.isLoading ? 'the input has not ended yet' : 'there is no file')
  const texts = new EditedTexts(workspace, silentReporter, control)
  try {
    const old = workspace.baseText(source, content.base)
    const bytes = model.id === 0 ? old : (await texts.textOf(source, content, styleOf(model)))!
    const isReadAgain = bytes !== old && isSmall && workspace.canRebase && workspace.opened.length === 1
    const text: FileText = {
      ...blank,
      bytes,
      lineStarts: await inSlices(lineStartsOf(bytes), control),
      documents: isReadAgain ? workspace.rebased(content, [bytes]).documents : undefined,
      shifts: bytes === old ? [] : shiftsOf(await texts.diff('', old, bytes)),
      oldDocuments: workspace.baseDocuments(source, content),
    }
    return { kind: 'made-text', text }
  } catch (error) {
    if (!(error instanceof Failure)) throw error
    return lacking(`this cannot be saved: ${error.message}`)
  } finally {
    texts.close()
  }
}

/** The documents as the text of a save would be read. */
async function asSaved(model: Model, workspace: Workspace, control: JobControl): Promise<Reread> {
  await letKeysIn() // The frame names the job first.
  control.signal.throwIfAborted()
  const content = contentOf(model)
  return workspace.rebased(content, workspace.editedTexts(content, styleOf(model), silentReporter))
}

export async function findLine(
  { line }: EffectOf<'find-line'>,
  model: Model,
  workspace: Workspace,
  control: JobControl,
): Promise<Message> {
  const source = sourceNumber(model)
  if (!workspace.opened[source]) throw new UsageError('there is no file')
  const now = model.id !== 0 && workspace.canRebase ? await asSaved(model, workspace, control) : undefined
  const own = now?.base.files[source]!.documents ?? workspace.opened[source].documents
  if (own.length === 0) throw new UsageError('there is no document')
  const number = Math.max(
    0,
    own.findLastIndex((document) => document.line <= line),
  )
  const position = (now?.base ?? model).sources[source]!.first + number
  const text = wholeEntry(own[number]!.value)?.source
  if (text) await inSlices(countLinesTo({ source: text, offset: text.length }), control)
  const shown = now?.documents ?? documentsOf(model.pane)
  if (!workspace.options.slurp) return { kind: 'spot', ...spotOnLine(shown, Math.min(position, shown.size - 1), line) }
  const { path, comment } = spotOnLine(model.loaded.at(0) as typeof shown, position, line)
  return { kind: 'spot', path: [0, ...path], comment }
}

export async function toggle(
  { path, chosen }: EffectOf<'toggle-comment'>,
  model: Model,
  workspace: Workspace,
  control: JobControl,
): Promise<Message> {
  if (!workspace.canRebase) throw new UsageError('comments cannot be toggled with --slurp, or while more may arrive')
  const { base, documents } = await asSaved(model, workspace, control)
  const source = sourceNumber(model)
  const texts = base.files.map(({ text }) => text)
  const read = (text: Buffer): Reread => workspace.rebased({ ...contentOf(model), base }, texts.with(source, text))
  const { reread, done, ...spot } = toggleComment({ text: texts[source]!, documents, read }, path, chosen)
  return { kind: 'spot', ...spot, change: { reread, done } }
}
