/** Making, comparing and writing the text of a save. For a large file that is done in a worker, and keys go on. */
import { writeSafely, type Stamp } from '../../edit/write.js'
import type { EditStyle } from '../../loaders/splicer.js'
import type { Reporter } from '../../support/reporter.js'
import { listOf } from '../../tree/built.js'
import type { List } from '../../tree/value.js'
import { changesBetween } from '../changes/changes.js'
import { scriptOf } from '../changes/script.js'
import type { Content, Model } from '../model.js'
import type { Pausable } from '../pausable.js'
import type { FileOutcome, FileTask } from './file-tasks.js'
import { asBuffer, pack } from './packing.js'
import { diffText } from './texts.js'
import { Thread } from './thread.js'
import { inSlices, type JobControl } from './time-slices.js'
import type { Workspace } from './workspace.js'

export function styleOf({ settings: { indent, yamlIndent, literalBlockStrings } }: Model): EditStyle {
  return { indent, yamlIndent, literalBlockStrings }
}

/** One for each job. It must be closed. */
export class EditedTexts {
  /** A worker of its own, since an endless query may be holding the other. */
  private readonly thread = new Thread(false)

  constructor(
    private readonly workspace: Workspace,
    private readonly reporter: Reporter,
    private readonly control: JobControl,
  ) {}

  /** A source's own text with the edits spliced in; undefined if it has not been read to its end. */
  async textOf(at: number, content: Content, style: EditStyle): Promise<Buffer | undefined> {
    const { workspace, reporter, control } = this
    if (!workspace.isLargeAndPlain) return workspace.textOf(at, content, style, reporter)
    this.thread.start()
    const scripts = await inSlices(this.scriptsOf(at, content), control)
    const text = workspace.baseText(at, content.base)
    if (scripts.size === 0 && content.indent === undefined) return text
    const { format, reporter: _, ...options } = workspace.opened[at]!.file!.context
    const context = { ...options, format: format.name }
    const outcome = await this.perform({
      kind: 'edit',
      text,
      context,
      scripts: await inSlices(pack(scripts), control),
      style,
      indent: content.indent,
    })
    for (const note of outcome.notes!) reporter.note(note)
    return asBuffer(outcome.text!)
  }

  async diff(name: string, before: Buffer, after: Buffer): Promise<string> {
    return this.workspace.isLargeAndPlain
      ? (await this.perform({ kind: 'diff', name, before, after })).diff!
      : diffText(name, before, after)
  }

  /** This cannot be cancelled. With `stamp`, a file that no longer has it is left alone. */
  async write(path: string, bytes: Buffer, stamp: Stamp | undefined): Promise<Stamp> {
    if (!this.workspace.isLargeAndPlain) return writeSafely(path, bytes, stamp)
    return (await this.perform({ kind: 'write', path, bytes, stamp }, new AbortController().signal)).stamp!
  }

  close(): void {
    this.thread.stop()
  }

  private perform(fileTask: FileTask, signal = this.control.signal): Promise<FileOutcome> {
    return this.thread.ask(() => ({ fileTask }), signal)
  }

  private *scriptsOf(at: number, content: Content): Pausable<List> {
    const results = this.workspace.resultsOf(at, content)
    const scripts: List[] = []
    for (const [number, { value }] of this.workspace.baseDocuments(at, content).entries()) {
      const result = results[number]
      const changes = result === undefined ? undefined : yield* changesBetween(value, result)
      if (result === undefined || changes) scripts.push(listOf([number, changes ? yield* scriptOf(changes) : null]))
      yield
    }
    return listOf(scripts)
  }
}
