/** Every way in which the TUI writes what the user asks for: save, save as, export and print. */
import { createReadStream, existsSync, realpathSync } from 'node:fs'
import { DEFAULT_SETTINGS } from '../../../config/settings.js'
import { ABSENT, ChangedOnDisk, type Stamp } from '../../../edit/write.js'
import { editingOf, type Format } from '../../../loaders/format.js'
import { JSON_FORMAT } from '../../../loaders/json/format.js'
import type { WriteOptions } from '../../../loaders/write-options.js'
import { printedBytes } from '../../../printing/printer.js'
import { checkWritable } from '../../../run/edit-file.js'
import { noteGuess, refuseDoubtfulGuess } from '../../../run/guessed-edit.js'
import { noteLostMark, noteNonFinite, outputOfFile, outputOfFormat, type Output } from '../../../run/outputs.js'
import { gzip } from '../../../sources/packed/gzip.js'
import { hasReadOnlyPacking } from '../../../sources/packed/packings.js'
import { expandPath } from '../../../sources/resolve.js'
import { OutputError } from '../../../support/errors.js'
import type { Reporter } from '../../../support/reporter.js'
import type { MarkedValue } from '../../../tree/marks.js'
import type { EffectOf, PrintedTable } from '../../effects.js'
import { contentOf, type Model } from '../../model.js'
import { EditedTexts, styleOf } from './edited-texts.js'
import type { JobControl } from '../time-slices.js'
import type { Workspace } from '../workspace.js'
import { formatOfFile } from '../../../loaders/formats.js'
import type { List } from '../../../tree/value.js'
import { withLateDocuments } from '../../state/revisions.js'
import { bytesOfCopy } from './texts.js'

const LINE_FEED = 0x0a

function isSameFile(path: string, other: string | undefined): boolean {
  return other !== undefined && existsSync(path) && existsSync(other) && realpathSync(path) === realpathSync(other)
}

/** Reads in pieces, so that keys go on while a large file is compared. */
async function holdsText(path: string, text: Buffer): Promise<boolean> {
  let length = 0
  try {
    for await (const piece of createReadStream(path, { highWaterMark: 1024 * 1024 }) as AsyncIterable<Buffer>)
      if (!piece.equals(text.subarray(length, (length += piece.length)))) return false
  } catch {
    return false // The file is gone, or can no longer be read.
  }
  return length === text.length
}

export function exportOutput(file: string): Output {
  return outputOfFile(file) ?? outputOfFormat(JSON_FORMAT)
}

export interface Saved {
  /** What was written, if anything was. */
  readonly name?: string
  /** Whether the document now counts as saved. */
  readonly isSaved: boolean
}

export class Saver {
  /** The files that were saved under another name in this run, which may be saved again without a `!`. */
  private readonly created = new Map<string, Stamp>()
  /** Where `:w` goes when the input is no file. */
  private adopted: string | undefined

  constructor(
    private readonly workspace: Workspace,
    private readonly reporter: Reporter,
  ) {}

  /** `beforeWriting` is called at the last moment at which the save can be given up. */
  save(
    { file: given, force }: EffectOf<'save'>,
    model: Model,
    control: JobControl,
    beforeWriting: () => void,
  ): Promise<Saved> {
    const { opened } = this.workspace
    const file = given === undefined ? this.adopted : expandPath(given)
    const ownPath = opened.length === 1 ? opened[0]!.input.source.path : undefined
    return this.withTexts(control, async (texts) => {
      if (file === undefined || isSameFile(file, ownPath))
        return { name: await this.saveInPlace(texts, model, force, beforeWriting), isSaved: true }
      const content = contentOf(model)
      const output = (): Output => outputOfFile(file) ?? outputOfFormat(this.format)
      const keepsText =
        opened.length === 1 &&
        !this.format.binary &&
        !hasReadOnlyPacking(file) &&
        (formatOfFile(file) === this.format || output().format === this.format)
      const text = keepsText ? await texts.textOf(0, content, styleOf(model)) : undefined
      const bytes = text
        ? bytesOfCopy(opened[0]!.file!, text)
        : this.rendered(model, content.documents.markedItems(), output())
      beforeWriting()
      await this.writeOther(texts, file, bytes, force, 'w')
      const hasOwnFile = opened.some(({ input }) => input.source.path !== undefined)
      if (!hasOwnFile) this.adopted = file
      return { name: file, isSaved: !hasOwnFile }
    })
  }

  export(
    { file, force }: EffectOf<'export'>,
    model: Model,
    values: readonly MarkedValue[],
    control: JobControl,
    table?: PrintedTable,
  ): Promise<void> {
    const bytes = this.rendered(model, values, exportOutput(file), true, table)
    return this.withTexts(control, (texts) => this.writeOther(texts, expandPath(file), bytes, force, 'export'))
  }

  /** Empty if a save would change nothing. Data that has no text of its own is compared as JSON. */
  diff(model: Model, control: JobControl): Promise<string> {
    const { workspace } = this
    const content = contentOf(model)
    return this.withTexts(control, async (texts) => {
      if (workspace.opened.length === 0 || workspace.opened.some(({ file }) => !file)) {
        const asJson = (documents: List): Buffer =>
          this.rendered(model, documents.markedItems(), outputOfFormat(JSON_FORMAT))
        return texts.diff(
          model.sources[0]?.name ?? model.setup.appName,
          asJson(withLateDocuments(model, model.saved)),
          asJson(content.documents),
        )
      }
      let diff = ''
      for (const [at, { input }] of workspace.opened.entries())
        diff += await texts.diff(
          input.source.name,
          workspace.textOnDisk(at),
          (await texts.textOf(at, content, styleOf(model)))!,
        )
      return diff
    })
  }

  /** The document in its own format. JSON is laid out anew if it is one line, or if an indent was chosen. */
  printed(model: Model): Buffer {
    const content = contentOf(model)
    const { opened } = this.workspace
    const [only] = opened
    if (opened.length !== 1 || !only?.file || this.format.binary)
      return this.rendered(model, content.documents.markedItems(), outputOfFormat(this.format))
    const { indent } = model.settings
    const isLaidOut = editingOf(this.format)?.isPrintedAnew?.(only.file, indent !== DEFAULT_SETTINGS.indent)
    const text = this.workspace.textOf(0, isLaidOut ? { ...content, indent } : content, styleOf(model), this.reporter)!
    return text.length === 0 || text.at(-1) === LINE_FEED ? text : Buffer.concat([text, Buffer.from('\n')])
  }

  private get format(): Format {
    return this.workspace.opened[0]?.input.context?.format ?? JSON_FORMAT
  }

  private async withTexts<Result>(control: JobControl, work: (texts: EditedTexts) => Promise<Result>): Promise<Result> {
    const texts = new EditedTexts(this.workspace, this.reporter, control)
    try {
      return await work(texts)
    } finally {
      texts.close()
    }
  }

  private async saveInPlace(
    texts: EditedTexts,
    model: Model,
    force: boolean,
    beforeWriting: () => void,
  ): Promise<string | undefined> {
    const { opened } = this.workspace
    if (opened.length === 0 || opened.some(({ input }) => input.source.path === undefined))
      throw new OutputError('the input is no file: name one, as in :w out.json, or print it with :x')
    if (opened.length === 1) checkWritable(opened[0]!.file!)
    // Lines that `--watch` takes in from here on may be missing from the new texts.
    const onDisk = opened.map((_, at) => this.workspace.textOnDisk(at))
    // Every text is made before any is written, so that a refusal leaves all the files alone.
    const edited: Buffer[] = []
    const style = { ...styleOf(model), force }
    for (const at of opened.keys()) edited.push((await texts.textOf(at, contentOf(model), style))!)
    for (const [at, { input, file }] of opened.entries()) {
      if (edited[at]!.equals(onDisk[at]!)) continue
      checkWritable(file!)
      refuseDoubtfulGuess(input.source.path!, file!.context)
    }
    beforeWriting()
    const names: string[] = []
    for (const [at, source] of opened.entries()) {
      const text = edited[at]!
      const isRewritten = force && !source.file!.readOnlyPacking && editingOf(source.file!.context.format)
      if (!isRewritten && text.equals(onDisk[at]!)) continue
      const path = source.input.source.path!
      const { grownStamp } = source
      if (grownStamp && !force && (await holdsText(path, onDisk[at]!))) source.stamp = grownStamp
      try {
        source.stamp = await texts.write(path, source.file!.encode(text), force ? undefined : source.stamp)
      } catch (error) {
        if (!(error instanceof ChangedOnDisk)) throw error
        throw new OutputError(`${path} has changed on disk: :w! overwrites it, and :e! reloads it`)
      }
      source.written = text
      source.grownStamp = undefined
      names.push(path)
      noteGuess(path, source.file!.context, this.reporter)
    }
    return names.join(', ') || undefined
  }

  private async writeOther(
    texts: EditedTexts,
    path: string,
    bytes: Buffer,
    force: boolean,
    command: string,
  ): Promise<void> {
    if (this.workspace.opened.some(({ input }) => isSameFile(path, input.source.path)))
      throw new OutputError(`${path} is open, so only :w writes to it`)
    const originals = this.workspace.opened.flatMap(({ input }) => input.source.path ?? [])
    const stamp = force ? undefined : (this.created.get(path) ?? ABSENT)
    try {
      this.created.set(path, await texts.write(path, /\.gz$/i.test(path) ? gzip(bytes) : bytes, stamp, originals))
    } catch (error) {
      if (!(error instanceof ChangedOnDisk)) throw error
      throw new OutputError(`${path} exists: add ! to overwrite it, as in :${command}! ${path}`)
    }
  }

  private rendered(
    model: Model,
    values: readonly MarkedValue[],
    output: Output,
    isExport = false,
    table?: PrintedTable,
  ): Buffer {
    const formulaGuard = isExport || output.format !== this.format
    const { headerless, noQuotes } = this.workspace.options
    const options: WriteOptions = {
      ...styleOf(model),
      formulaGuard,
      headerless,
      noQuotes,
      flatten: !table && model.setup.columns?.flattens,
      columns: table?.header,
      usesOwnText: true,
      reporter: this.reporter,
    }
    noteLostMark(values, output, this.reporter)
    const bytes = printedBytes(output.write, values, options)
    noteNonFinite(values, output, this.reporter)
    return bytes
  }
}
