/** Every way in which the TUI writes: save, save as, export, print and recovery. */
import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { stateFolder } from '../../config/folders.js'
import { DEFAULT_SETTINGS } from '../../config/settings.js'
import { ABSENT, ChangedOnDisk, writeSafely, type Stamp } from '../../edit/write.js'
import { checkEditable } from '../../loaders/edit-text.js'
import { editingOf, type Format } from '../../loaders/format.js'
import { JSON_FORMAT } from '../../loaders/json/format.js'
import type { EditStyle } from '../../loaders/splicer.js'
import { printedBytes } from '../../render/printer.js'
import { saveFile } from '../../run/edit-file.js'
import { outputOfFile, outputOfFormat, type Output } from '../../run/outputs.js'
import { gzip } from '../../sources/gzip.js'
import { expandPath } from '../../sources/resolve.js'
import { OutputError } from '../../support/errors.js'
import { silentReporter, type Reporter } from '../../support/reporter.js'
import type { Value } from '../../tree/value.js'
import type { Content, Model } from '../model.js'
import type { Workspace } from './workspace.js'

function isSameFile(path: string, other: string | undefined): boolean {
  return other !== undefined && existsSync(path) && existsSync(other) && realpathSync(path) === realpathSync(other)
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

  /** Returns the name that was written, if any was, and whether the document now counts as saved. */
  save(model: Model, content: Content, given: string | undefined, force: boolean): { name?: string; isSaved: boolean } {
    const { opened } = this.workspace
    const file = given === undefined ? this.adopted : expandPath(given)
    const ownPath = opened.length === 1 ? opened[0]!.input.source.path : undefined
    if (file === undefined || isSameFile(file, ownPath))
      return { name: this.saveInPlace(model, content, force), isSaved: true }
    const output = outputOfFile(file) ?? outputOfFormat(this.format)
    const text =
      output.format === this.format && opened.length === 1
        ? this.workspace.textOf(0, content, styleOf(model), this.reporter)
        : undefined
    this.writeOther(file, text ?? this.rendered(model, content.documents.items(), output), force, 'w')
    const hasOwnFile = opened.some(({ input }) => input.source.path !== undefined)
    if (!hasOwnFile) this.adopted = file
    return { name: file, isSaved: !hasOwnFile }
  }

  export(model: Model, values: readonly Value[], file: string, force: boolean): void {
    this.writeOther(
      expandPath(file),
      this.rendered(model, values, outputOfFile(file) ?? outputOfFormat(JSON_FORMAT), true),
      force,
      'export',
    )
  }

  /** The document in its own format. JSON is laid out anew if it is one line, or if an indent was chosen. */
  printed(model: Model, content: Content): Buffer {
    const { opened } = this.workspace
    const [only] = opened
    if (opened.length !== 1 || !only?.file)
      return this.rendered(model, content.documents.items(), outputOfFormat(this.format))
    const { indent } = model.settings
    const isLaidOut = editingOf(this.format)?.isPrintedAnew?.(only.file, indent !== DEFAULT_SETTINGS.indent)
    const text = this.workspace.textOf(0, isLaidOut ? { ...content, indent } : content, styleOf(model), this.reporter)!
    return text.length === 0 || text.at(-1) === 0x0a ? text : Buffer.concat([text, Buffer.from('\n')])
  }

  /** Writes unsaved changes where only the user can read them, as plain JSON if their own format fails. */
  recover(model: Model, content: Content): string {
    let [text, extension]: [Buffer | undefined, string] = [undefined, this.format.extensions[0]!]
    try {
      text =
        this.workspace.opened.length === 1
          ? this.workspace.textOf(0, content, styleOf(model), silentReporter)
          : undefined
    } catch {
      // JSON can hold anything.
    }
    if (!text)
      [text, extension] = [
        this.rendered(model, content.documents.items(), outputOfFormat(JSON_FORMAT)),
        JSON_FORMAT.name,
      ]
    const folder = join(stateFolder(), 'recovery')
    const name = basename(model.sources[0]?.name ?? 'document').replace(/\..*|[^\w-]/g, '')
    const path = join(
      folder,
      `${name || 'document'}-${new Date().toISOString().replace(/\D/g, '').slice(0, 14)}-${process.pid}.${extension}`,
    )
    mkdirSync(folder, { recursive: true, mode: 0o700 })
    writeFileSync(path, text, { mode: 0o600, flush: true })
    return path
  }

  private get format(): Format {
    return this.workspace.opened[0]?.input.context?.format ?? JSON_FORMAT
  }

  private saveInPlace(model: Model, content: Content, force: boolean): string | undefined {
    const { opened } = this.workspace
    if (opened.length === 0 || opened.some(({ input }) => input.source.path === undefined)) {
      throw new OutputError('the input is no file: name one, as in :w out.json, or print it with :x')
    }
    // Every text is made before any is written, so that a refusal leaves all the files alone.
    const texts = opened.map(({ file }, at) => {
      if (opened.length === 1) checkEditable(file!.context)
      return this.workspace.textOf(at, content, styleOf(model), this.reporter)!
    })
    const names = opened.flatMap((source, at) => {
      const text = texts[at]!
      if (!force && text.equals(source.written ?? source.file!.text)) return []
      const path = source.input.source.path!
      try {
        source.stamp = saveFile(path, source.file!, { text }, force ? undefined : source.stamp)
      } catch (error) {
        throw error instanceof ChangedOnDisk
          ? new OutputError(`${path} has changed on disk: :w! overwrites it, and :e! reloads it`)
          : error
      }
      source.written = text
      return [path]
    })
    return names.join(', ') || undefined
  }

  private writeOther(path: string, bytes: Buffer, force: boolean, command: string): void {
    if (this.workspace.opened.some(({ input }) => isSameFile(path, input.source.path)))
      throw new OutputError(`${path} is open, so only :w writes to it`)
    try {
      this.created.set(
        path,
        writeSafely(
          path,
          /\.gz$/i.test(path) ? gzip(bytes) : bytes,
          force ? undefined : (this.created.get(path) ?? ABSENT),
        ),
      )
    } catch (error) {
      throw error instanceof ChangedOnDisk
        ? new OutputError(`${path} exists: add ! to overwrite it, as in :${command}! ${path}`)
        : error
    }
  }

  private rendered(model: Model, values: readonly Value[], output: Output, isExport = false): Buffer {
    const formulaGuard = isExport || output.format !== this.format
    return printedBytes(output.write, values, { ...styleOf(model), formulaGuard, reporter: this.reporter })
  }
}

function styleOf({ settings: { indent, yamlIndent, literalBlockStrings } }: Model): EditStyle {
  return { indent, yamlIndent, literalBlockStrings }
}
