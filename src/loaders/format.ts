/** What there is to know about a format. Code outside a format's folder asks this record, and never compares names. */
import type { Patch } from '../edit/text/pieces.js'
import type { Indent } from '../printing/options.js'
import type { PrinterFactory } from '../printing/printer.js'
import type { OutputError } from '../support/errors.js'
import type { MarkedValue, Marks } from '../tree/marks.js'
import type { Path } from '../tree/path.js'
import type { Value } from '../tree/value.js'
import type { CommentStyle } from '../tree/written.js'
import type { Fit, Sample } from './detection/sample.js'
import type { NewText } from './saving/new-text.js'
import type { Document, LoadOptions, Loading } from './document.js'
import type { Results, SpliceOptions, Spliced } from './saving/splicer.js'
import type { ByteWindow } from '../sources/byte-window.js'
import type { Reporter } from '../support/reporter.js'
import type { TextStart } from '../syntax/source-text.js'

export interface Format {
  /** As `-f` and `-o` take it. */
  readonly name: string
  /** Other names that `-f` takes. */
  readonly aliases?: readonly string[]
  /** As messages write it. */
  readonly title: string
  /** In lower case, without the dot. */
  readonly extensions: readonly string[]
  /** File names that mean this format whatever their extension, such as `Cargo.lock`. */
  readonly fileNames?: RegExp
  /** Whether a path that no extension or whole name claims is one of its files, such as `.git/config`. */
  readonly isOwnPath?: (path: string) => boolean
  /** The HTTP content types that name it. `+json` stands for every type that ends so. */
  readonly mediaTypes?: readonly string[]
  /**
   * Whether a text that has this format's extension or media type is plainly something else, so that its content
   * decides: a `.md` file that is one code fence, or JSON that is served as XML.
   */
  readonly isMisnamed?: (text: Buffer) => boolean
  /** Whether code fences are a part of its text, so that one around the input is not dropped. */
  readonly hasOwnFences?: boolean
  /** Whether its data is only a part of its text. In folders and under git, `diff` then compares the text. */
  readonly hasProse?: boolean
  /** Whether printing a folder takes these files. If not, it takes them only when `-f` names the format. */
  readonly isReadInFolders?: boolean
  /**
   * Finds where its text may spell a letter, a digit or one of `_.:-` in a key or a string otherwise than as itself. `grep`
   * need not parse a file that lacks both this and the sought text. Without this, every file is parsed.
   */
  readonly hidesText?: RegExp
  /** How well the start of an input fits, as one of `FIT`. Without this the format is never guessed. */
  readonly recognise?: (sample: Sample) => Fit
  /** Set for a format that is no text. Its loader reads the window's `seekable`, and its writer prints bytes. */
  readonly binary?: Binary
  readonly read: Loader
  /** Whether a text holds no data, in a format where such a text may be read just as a written null is. */
  readonly hasNoData?: (text: Buffer) => boolean
  /** Whether its specification allows only UTF-8, so that `--strict` refuses UTF-16. */
  readonly isUtf8Only?: boolean
  /** Whether an input is a stream of records even if it has only one, so that `--limit` counts records. */
  readonly isStream?: boolean
  /** Whether `read` makes the same of any run of whole lines as it would in their place, unless it reports something. */
  readonly isCutAtLines?: boolean
  /** Options under which runs of lines are read alike, for an input that starts with `head`. Undefined if there are none. */
  readonly optionsForLines?: (head: Buffer, options: LoadOptions) => LoadOptions | undefined
  /** Whether `lazy-json jq` reads such a file with jq's own parser. */
  readonly isReadByJq?: (fileName: string) => boolean
  /** Makes `-o NAME`, and `:export` to a file with its extension. */
  readonly write?: PrinterFactory
  /** The output whose writer makes a new file of this name, where the name asks for other rules than those of `write`. */
  readonly writerNameFor?: (path: string) => string | undefined
  /** Only for a format of names and scalars: the name that `--flatten` gives to the value at a path. */
  readonly flatName?: (path: Path) => string
  /** Only if what `write` prints can have comments. With `standOnlyAbove`, readers disagree on one beside a value. */
  readonly comments?: { readonly style: CommentStyle; readonly standOnlyAbove?: boolean }
  /** Whether jq and CEL have `fromNAME` and `toNAME` for it. It must have `write`. */
  readonly hasFunctions?: boolean
  /** The NAME of those functions, where the format's own name is taken. */
  readonly nameInFunctions?: string
  /** Whether its text keeps these marks of a value. Without this it keeps none. */
  readonly holdsMarks?: (marks: Marks) => boolean
  /** Only for a format that has tags: the value with this tag, or with none for null. Undefined if `tag` is no valid one. */
  readonly withTag?: (value: MarkedValue, tag: string | null) => MarkedValue | undefined
  /** The data that a string holds in this format, for the TUI to unfold. Undefined if the string is something else. */
  readonly dataInString?: (text: string) => Value | undefined
  /** Whether its values are all text, so that for a schema `8080` may be a string or a number. */
  readonly isAllText?: boolean
  /** Whether a string `${…}` stands for an expression, whose value a schema cannot judge. */
  readonly hasExpressions?: boolean
  /** Whether a comment such as `#:schema …` may name a document's schema. */
  readonly namesSchemaInComment?: boolean
  /** Whether it has a spelling for NaN and the infinities. */
  readonly holdsNonFinite?: boolean
  readonly editing: Editing | ReadOnly
  /** Whether a document is rows that share their columns. The TUI then opens it as a table. */
  readonly isTable?: boolean
  /** Whether a file holds several tables, of which `--sheet` chooses one. */
  readonly hasSheets?: boolean
  /** What `--dialect` takes for it. */
  readonly dialects?: readonly string[]
  /** Whether `--list` applies: whether a list is written as a name that repeats. */
  readonly takesLists?: boolean
  /** The names that `--list` can take for these documents, where those are not simply all their keys. */
  readonly elementNamesIn?: (documents: readonly Value[]) => string[]
  readonly remarks?: Remarks
}

/** How a binary format is told from its content, which counts for more than a file's name. */
export interface Binary {
  /** For the first ten bytes, read as Latin-1. */
  readonly signature: RegExp
  /** Whether a zip that holds files of these names is one of its files. */
  readonly isOwnZip?: (names: readonly string[]) => boolean
}

export interface LoadContext extends Omit<LoadOptions, 'format'> {
  /** The source, as messages name it. */
  readonly name: string
  readonly format: Format
  /** Whether the format was told from the content, rather than by a flag or an extension. */
  readonly isGuessed: boolean
  /** Where the text starts in its file, if it is only a part of one, as front matter is. */
  readonly start?: TextStart
  readonly reporter: Reporter
}

/** The window holds UTF-8 with no byte-order mark. */
export type Loader = (window: ByteWindow, context: LoadContext) => Loading

/** An input that was read whole, with what an edit needs to write it back. */
export interface LoadedFile {
  readonly context: LoadContext
  /** The bytes that the loader saw. */
  readonly text: Buffer
  /** The loader's own documents, which know where in `text` their nodes are. */
  readonly documents: readonly Document[]
  /**
   * Dresses new text as the input was: code fence, encoding, byte-order mark and gzip. Throws an `OutputError` for a
   * character that the encoding cannot hold.
   */
  encode(text: Buffer): Buffer
  /** Whether `encode` changes nothing. */
  readonly isBare: boolean
  /** Set if the input was packed in a way that is not written, such as `zstd`. `encode` then leaves the packing out. */
  readonly readOnlyPacking?: string
}

/** Throws an `OutputError` for a value that the format cannot hold. */
export type Splicer = (file: LoadedFile, results: Results, options: SpliceOptions) => Spliced

export interface ReadOnly {
  /** Why not, as the end of "X cannot be edited: …". */
  readonly refusal: string
}

export interface Editing {
  readonly splice: Splicer
  /** Whether `splice` heeds `rewriteDepth`, so that a splice that reads back wrong is worth another try. */
  readonly canRewrite?: boolean
  /** Whether the parts of the text around the patches read back as expected. False means that all of it must be read. */
  readonly readsBackPatches?: (file: LoadedFile, expected: readonly MarkedValue[], patches: readonly Patch[]) => boolean
  /** What a reader that we did not write finds wrong with a new text, which our own has read back as `expected`. */
  readonly outsideFault?: (file: LoadedFile, edited: NewText, expected: readonly MarkedValue[]) => string | undefined
  /** What a document is read as once it has been written, where that is not the same value. */
  readonly asRead?: (document: Value, options: LoadContext) => Value
  /** Options for reading the new text back, where they differ from those that the file was read with. */
  readonly readBackOptions?: (file: LoadedFile) => LoadOptions
  /** Throws an `OutputError` for a value that a save would refuse at this path, so that the TUI can refuse it at once. */
  readonly checkValue?: (value: Value, path: Path, document?: Value) => void
  /** A last pass over the new text and its comments, which may change only space, as HCL's columns need. */
  readonly tidy?: (file: LoadedFile, text: Buffer) => Buffer
  /** Why this file may not be given a comment, though its format's reader would take one. */
  readonly commentRefusal?: (file: LoadedFile) => OutputError | undefined
  /** Whether an edit in one place of this file can change what another place means. */
  readonly hasAliases?: (file: LoadedFile) => boolean
  /** Lays a whole text out with another indent. `values` are its documents. */
  readonly reindent?: (text: Buffer, values: readonly Value[], indent: Indent) => Buffer
  /** Whether `:print` lays this text out anew, since it is hard to read or another indent was chosen. */
  readonly isPrintedAnew?: (file: LoadedFile, isIndentChosen: boolean) => boolean
  /** One document's own text. With this, `-o NAME` prints an edited document with its comments and layout. */
  readonly documentText?: (document: Document) => Buffer | undefined
}

/** What views for people say about values whose meaning the format fixes, such as a token's expiry. */
export interface Remarks {
  /** Noted once when only a part of a document is shown. */
  readonly caution: string
  /** The remark on an entry `depth` steps below the root. `now` is in milliseconds. */
  on(key: string, value: Value, depth: number, now: number): string | undefined
  /** A value with its remarks written in. With `isFlat`, the view has no nesting. */
  writtenIn(value: Value, now: number, isFlat: boolean): Value
}

export function isReadOnly(editing: Editing | ReadOnly): editing is ReadOnly {
  return 'refusal' in editing
}

/** Undefined for a read-only format. */
export function editingOf({ editing }: Format): Editing | undefined {
  return isReadOnly(editing) ? undefined : editing
}
