/** The data files of a repository: what `grep`, `check` and `--glob` take from a folder. */
import { isTemplateFault, mayBeTemplate } from '../../loaders/detection/template.js'
import type { Format } from '../../loaders/format.js'
import { formatNamed, formatOfFile } from '../../loaders/formats.js'
import { loadSourceSync } from '../../loaders/input.js'
import type { LoadOptions } from '../../loaders/loader.js'
import { memorySource } from '../../sources/source.js'
import { peekAtSmallFile } from '../../sources/walk/small-file.js'
import { walk, type WalkedFile } from '../../sources/walk/walk.js'
import { InputError } from '../../support/errors.js'
import type { Reporter } from '../../support/reporter.js'
import { shellWord } from '../../support/shell-word.js'
import { counted } from '../../support/words.js'
import { Dict } from '../../tree/value.js'

const TEMPLATE_EXTENSION = /\.(?:tpl|tmpl|gotmpl|j2|jinja2?|njk|liquid|erb|ejs|hbs|mustache)$/i

export interface FinderOptions {
  readonly globs?: readonly string[]
  /** With a format, only its files are taken, and those that a glob names. */
  readonly load: LoadOptions
  /** Called for a folder that cannot be read. Without this, the error is thrown. */
  readonly onError?: (error: InputError) => void
  /** Leaves out a small file whose bytes show that it is of no interest. Each character of `bytes` is one of them. */
  readonly isOfInterest?: (bytes: string, path: string, format: Format | undefined) => boolean
}

/** Finds the data files of folders, and keeps count of what it passes over. */
export class DataFileFinder {
  private readonly templates: string[] = []
  private readonly outsideLinks: string[] = []
  private readonly folders: string[] = []
  private hasMatch = false

  constructor(private readonly options: FinderOptions) {}

  *pathsIn(folder: string): Generator<string> {
    const { globs, load, onError, isOfInterest } = this.options
    const isWanted = ({ path, isNamed }: WalkedFile): boolean =>
      isNamed || hasDataName(path.replace(TEMPLATE_EXTENSION, ''), load.format)
    const onOutsideLink = (path: string): void => void this.outsideLinks.push(path)
    this.folders.push(folder)
    for (const file of walk(folder, { globs, isWanted, onError, onOutsideLink })) {
      const { path } = file
      const bytes = peekAtSmallFile(path)
      const format = formatOfFile(path)
      this.hasMatch = true
      if (this.isTemplate(file, format?.hasProse ? undefined : bytes)) this.templates.push(path)
      else if (bytes === undefined) yield path
      else if (isOfInterest?.(bytes, path, format) !== false && !(format?.hasProse && this.isOnlyProse(file, bytes)))
        yield path
    }
  }

  /** Says what was passed over, once all folders have been walked. */
  report(reporter: Reporter): void {
    const { templates, outsideLinks, folders } = this
    if (templates.length > 0) reporter.note(`passed over ${counted(templates.length, 'template')}${example(templates)}`)
    if (outsideLinks.length > 0)
      reporter.note(`did not follow ${counted(outsideLinks.length, 'link')} out of the folder${example(outsideLinks)}`)
    for (const folder of this.hasMatch ? [] : folders) reportNoFiles(folder, this.options.globs, reporter)
  }

  private isTemplate({ path, isNamed }: WalkedFile, bytes: string | undefined): boolean {
    if (!isNamed && TEMPLATE_EXTENSION.test(path)) return true
    if (!bytes || !mayBeTemplate(bytes)) return false
    const loaded = this.load(path, bytes)
    return loaded instanceof InputError && isTemplateFault(loaded, bytes)
  }

  /** A README is no data file, and an edit of its folder must not give it front matter. */
  private isOnlyProse({ path, isNamed }: WalkedFile, bytes: string): boolean {
    if (isNamed) return false
    const loaded = this.load(path, bytes)
    return loaded instanceof Dict && loaded.size === 0
  }

  /** The first document, or why there is none. */
  private load(path: string, bytes: string): unknown {
    try {
      const options = { ...this.options.load, keepsSyntax: false, keepsText: false }
      return loadSourceSync(memorySource(Buffer.from(bytes, 'latin1'), path, path), options).documents[0]?.value
    } catch (error) {
      if (error instanceof InputError) return error
      throw error
    }
  }
}

/** Whether a file's name tells a format; and if `-f` named one, that format. */
export function hasDataName(path: string, named: string | undefined): boolean {
  const format = formatOfFile(path)
  return format !== undefined && (named === undefined || format === formatNamed(named))
}

export function reportNoFiles(folder: string, globs: readonly string[] | undefined, reporter: Reporter): void {
  const name = folder === '.' ? 'this folder' : folder
  if (!globs?.length) return reporter.note(`${name} has no data files`)
  reporter.warn(`no file in ${name} matches ${globs.map((glob) => `--glob ${shellWord(glob)}`).join(' ')}`)
}

export function example(paths: readonly string[]): string {
  return paths.length === 1 ? `: ${paths[0]}` : `, such as ${paths[0]}`
}
