/** Making, comparing and writing the text of a save. For a large file a worker does it, so that keys go on. */
import { changesBetween } from '../../../edit/compare/compare.js'
import { writeSafely, type Stamp } from '../../../edit/write.js'
import type { EditStyle } from '../../../loaders/saving/splicer.js'
import type { Reporter } from '../../../support/reporter.js'
import { setComments } from '../../../syntax/wanted-comments.js'
import { listOf } from '../../../tree/built.js'
import type { List } from '../../../tree/value.js'
import { isOfUpdatesOnly, scriptOf } from '../../changes/script.js'
import type { Model } from '../../model.js'
import type { Pausable } from '../../../support/pausable.js'
import type { FileOutcome, FileTask, SentEdit } from './file-tasks.js'
import { asBuffer, pack } from '../queries/packing.js'
import { diffText, markedRootOf } from './texts.js'
import { Thread } from '../queries/thread.js'
import { inSlices, type JobControl } from '../time-slices.js'
import type { Workspace } from '../workspace.js'
import type { Content } from '../../state/content.js'

export function styleOf({ settings: { indent, yamlIndent, literalBlockStrings } }: Model): EditStyle {
  return { indent, yamlIndent, literalBlockStrings }
}

/** The edits of one source, ready for the worker. */
interface EditToSend {
  readonly sent: SentEdit
  /** Whether no document has changed. */
  readonly isEmpty: boolean
  /** Whether the worker would write the same text as this thread, comments included. See `isOfUpdatesOnly`. */
  readonly isLossless: boolean
}

/** Each job makes its own, and must close it. Throughout, `at` is the position of a source among those that are open. */
export class EditedTexts {
  /** A worker of its own, since the worker for queries may be busy with one that never ends. */
  private readonly thread = new Thread(false)

  constructor(
    private readonly workspace: Workspace,
    private readonly reporter: Reporter,
    private readonly control: JobControl,
  ) {}

  /** The source's text with the edits spliced in. Undefined if the source has not been read to its end. */
  async textOf(at: number, content: Content, style: EditStyle): Promise<Buffer | undefined> {
    const { workspace, reporter } = this
    const edit = workspace.isLarge ? await this.editToSend(at, content, style) : undefined
    // Plain data has no comments for the worker to lose. Any other edit that it cannot make whole is made here.
    if (!edit || !(workspace.isLargeAndPlain || edit.isLossless)) return workspace.textOf(at, content, style, reporter)
    if (edit.isEmpty && content.indent === undefined) return workspace.baseText(at, content.base)
    const { text, notes } = await this.perform({ kind: 'edit', ...edit.sent, indent: content.indent })
    for (const note of notes!) reporter.note(note)
    return asBuffer(text!)
  }

  /** Whether the edited text of every source would be read as the documents that are shown. */
  async readAsShown(content: Content, style: EditStyle): Promise<boolean> {
    for (const at of this.workspace.opened.keys()) {
      const { sent, isEmpty } = await this.editToSend(at, content, style)
      if (!isEmpty && !(await this.perform({ kind: 'check', ...sent })).readsAsShown) return false
    }
    return true
  }

  async diff(name: string, before: Buffer, after: Buffer): Promise<string> {
    return this.workspace.isLarge
      ? (await this.perform({ kind: 'diff', name, before, after })).diff!
      : diffText(name, before, after)
  }

  /** Writing cannot be cancelled. `stamp` is the file's state when it was read: if that has changed, nothing is written. */
  async write(path: string, bytes: Buffer, stamp: Stamp | undefined, originals?: readonly string[]): Promise<Stamp> {
    if (!this.workspace.isLarge) return writeSafely(path, bytes, stamp, originals)
    return (await this.perform({ kind: 'write', path, bytes, stamp, originals }, new AbortController().signal)).stamp!
  }

  close(): void {
    this.thread.stop()
  }

  private perform(fileTask: FileTask, signal = this.control.signal): Promise<FileOutcome> {
    return this.thread.ask(() => ({ fileTask }), signal)
  }

  private async editToSend(at: number, content: Content, style: EditStyle): Promise<EditToSend> {
    const { workspace, control } = this
    this.thread.start()
    const { scripts, comments, keepsOrigins } = await inSlices(this.scriptsOf(at, content), control)
    const { format, reporter: _, ...options } = workspace.opened[at]!.file!.context
    const context = { ...options, format: format.name }
    const sent = {
      text: workspace.baseText(at, content.base),
      context,
      scripts: await inSlices(pack(scripts), control),
      comments,
      style,
    }
    return {
      sent,
      isEmpty: scripts.size === 0 && comments.length === 0,
      isLossless: keepsOrigins && content.copies.length === 0,
    }
  }

  /** `scripts` is as in `SentEdit`. `keepsOrigins` says that each document was changed by updates only. */
  private *scriptsOf(
    at: number,
    content: Content,
  ): Pausable<{ scripts: List; comments: SentEdit['comments']; keepsOrigins: boolean }> {
    const results = this.workspace.resultsOf(at, content)
    const scripts: List[] = []
    const comments: SentEdit['comments'][number][] = []
    let keepsOrigins = true
    for (const [number, document] of this.workspace.baseDocuments(at, content).entries()) {
      const result = results[number]
      const changes = result === undefined ? undefined : yield* changesBetween(markedRootOf(document), result)
      if (result === undefined || changes) scripts.push(listOf([number, changes ? yield* scriptOf(changes) : null]))
      for (const set of setComments(result ?? null)) if ('comments' in set) comments.push({ number, ...set })
      if (changes && !this.workspace.isLargeAndPlain) keepsOrigins &&= isOfUpdatesOnly(changes)
      yield
    }
    return { scripts: listOf(scripts), comments, keepsOrigins }
  }
}
