/** YAML 1.2. A stream is indexed one document at a time, as they arrive. */
import { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { claimMemory } from '../../support/memory.js'
import { formatPlace, placeInBytes, type Place } from '../../support/place.js'
import { silentReporter } from '../../support/reporter.js'
import { startWithin } from '../../syntax/source-text.js'
import { Marked, unmarked } from '../../tree/marks.js'
import { invisibleHint, refuseForeign } from '../detection/foreign.js'
import { TemplateError } from '../detection/template.js'
import type { Format } from '../format.js'
import { expectTextFits, MORE, type Document, type LoadContext, type Loading } from '../loader.js'
import { checkedTree } from './index/checker.js'
import { Indexer } from './index/indexer.js'
import { Fault } from './index/reference.js'
import { EMPTY, HAS_PROPERTIES } from './index/table.js'
import type { YamlTree } from './index/tree.js'
import { Splitter, type Piece } from './splitter.js'
import { YamlSyntax } from './syntax.js'

export interface YamlDocument extends Document {
  readonly tree: YamlTree
  /** They start where those of the document before end. */
  readonly bytes: Buffer
}

export interface YamlContext extends LoadContext {
  /** Leave everything to the reference reader. */
  readonly isByReference?: boolean
}

/** Documents that are dropped while they are still young cost the collector least. */
const BATCH_SIZE = 16
const TEMPLATE = /(?<!\$)\{\{.*\}\}|\{%.*%\}/
const TEMPLATE_HINT = 'render the template first (helm template, for one), or put the {{ … }} in quotes'
const [LF, CR] = [0x0a, 0x0d]

export function* loadYaml(window: ByteWindow, context: YamlContext): Loading<YamlDocument> {
  const [splitter, reader] = [new Splitter(), new DocumentReader(context)]
  /** How far the stream is known to have no lone carriage return. */
  let plainEnd = 0
  for (;;) {
    const { ended, offset } = window
    const firstLone = loneCrIn(window.bytes, Math.max(0, plainEnd - offset), ended)
    const bytes = firstLone < 0 ? window.bytes : withLineFeeds(window.bytes, firstLone, ended)
    plainEnd = offset + (firstLone < 0 ? bytes.length - 1 : firstLone)
    let documents: YamlDocument[] = []
    let start = 0
    try {
      for (let piece; start < bytes.length && (piece = splitter.next(bytes, start, ended)); start = piece.end) {
        const document = reader.read(bytes, start, piece)
        if (document) documents.push(document)
        if (documents.length < BATCH_SIZE || context.keepsSyntax) continue
        const batch = documents
        documents = []
        yield batch
      }
    } finally {
      // The documents before a broken one are answered, however the input was cut into chunks.
      if (documents.length > 0) yield documents
    }
    window.release(start)
    if (ended) return
    expectTextFits(window.bytes, context)
    yield MORE
  }
}

/** The documents of a text that we wrote. Undefined if it is not valid. */
export function documentsIn(text: string, isByReference = false): YamlDocument[] | undefined {
  const context = {
    name: 'the new text',
    format: { title: 'YAML' } as Format,
    isGuessed: false,
    reporter: silentReporter,
    isByReference,
  }
  try {
    return [...loadYaml(ByteWindow.of(Buffer.from(text), context.name), context)].flatMap((batch) =>
      batch === MORE ? [] : batch,
    )
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** The first carriage return from `from` on that no line feed follows, or -1. A last one counts once the input has ended. */
function loneCrIn(bytes: Buffer, from: number, isEnded: boolean): number {
  let at = bytes.indexOf(CR, from)
  while (at >= 0 && bytes[at + 1] === LF) at = bytes.indexOf(CR, at + 1)
  return at === bytes.length - 1 && !isEnded ? -1 : at
}

/** In YAML a lone carriage return ends a line. Each becomes a line feed in a copy, so that offsets stay the file's. */
function withLineFeeds(bytes: Buffer, firstLone: number, isEnded: boolean): Buffer {
  const copy = Buffer.from(bytes)
  for (let at = firstLone; at >= 0; at = loneCrIn(bytes, at + 1, isEnded)) copy[at] = LF
  return copy
}

class DocumentReader {
  private readonly indexer: Indexer
  private text = ''
  /** The line on which `text` starts. */
  private firstLine = 1
  private isFirst = true
  private hasGivenAny = false
  private bytesRead = 0
  private hasWarned = false
  private hasNotedIndent = false

  constructor(private readonly context: YamlContext) {
    this.indexer = new Indexer({
      isStrict: context.strict ?? false,
      isByReference: context.isByReference,
    })
  }

  read(bytes: Buffer, start: number, { bodyEnd, end, hasContent }: Piece): YamlDocument | undefined {
    const { context, isFirst } = this
    const own = bytes.subarray(start, end)
    if (isFirst && !context.strict) refuseForeign(own, context)
    expectTextFits(own, context)
    claimMemory(own.length)
    this.isFirst = false
    const byte = this.bytesRead
    this.bytesRead += own.length
    this.firstLine += lineBreaksIn(this.text, this.text.length)
    const text = (this.text = own.toString())
    if (!hasContent && !/^\ufeff?%/m.test(text)) return undefined
    const endingLength = bodyEnd === end ? 0 : bytes.toString('utf8', bodyEnd, end).length
    const tree = this.treeOf(text, text.length - endingLength)
    if (!tree) return undefined
    tree.syntax = new YamlSyntax(tree, startWithin(context.start, { line: this.firstLine, byte }), !this.hasGivenAny)
    this.hasGivenAny = true
    const { table } = tree
    const root = tree.marked(0)
    const isEmpty = table.form(0) === EMPTY && !table.has(0, HAS_PROPERTIES)
    return {
      value: unmarked(root),
      marked: root instanceof Marked ? root : undefined,
      isBlank: isEmpty && !(isFirst && end === bytes.length),
      line: this.firstLine + lineBreaksIn(text, table.start(0)),
      tree,
      bytes: own,
    }
  }

  private treeOf(text: string, bodyEnd: number): YamlTree | undefined {
    const { strict = false, reporter } = this.context
    try {
      const table = this.indexer.index(text, bodyEnd)
      const tree = table && checkedTree(table, strict, (fault, key) => this.warn(fault, key))
      const underIndented = this.hasNotedIndent ? undefined : table?.leniencies.find(({ start, end }) => start === end)
      if (underIndented) {
        this.hasNotedIndent = true
        const place = formatPlace(this.place(underIndented.start))
        reporter.note(`${place}: quotes or brackets go on here at too small an indent (--strict refuses it)`)
      }
      return tree
    } catch (error) {
      throw error instanceof Fault ? this.failure(error) : error
    }
  }

  private warn({ message, offset }: Fault, repeatedKey: string | undefined): void {
    const { reporter } = this.context
    if (repeatedKey !== undefined && reporter.repeatedKey)
      return reporter.repeatedKey(repeatedKey, { column: 1, ...this.place(offset) })
    if (!this.hasWarned) reporter.warn(`${formatPlace(this.place(offset))}: ${message}`)
    this.hasWarned = true
  }

  private failure({ message, offset, kind }: Fault): InputError {
    const template =
      kind === 'template' ? offset : kind === 'syntax' && !this.context.strict ? templateIn(this.text) : -1
    if (template >= 0) {
      const place = this.place(template)
      return new TemplateError('this is a template, not YAML: it has {{ … }} syntax', { place, hint: TEMPLATE_HINT })
    }
    const place = this.place(offset)
    const hasTab = kind === 'syntax' && /^ *\t/.test(this.text.slice(this.text.lastIndexOf('\n', offset) + 1))
    return new InputError(message, { place, hint: hasTab ? 'indent with spaces, not tabs' : invisibleHint(place) })
  }

  private place(offset: number): Place {
    const { text } = this
    return placeInBytes(this.context.name, Buffer.from(text), Buffer.byteLength(text.slice(0, offset)), this.firstLine)
  }
}

function lineBreaksIn(text: string, end: number): number {
  let count = 0
  for (let at = -1; (at = text.indexOf('\n', at + 1)) >= 0 && at < end;) count++
  return count
}

/** A template explains an error only where it stands unquoted. -1 if there is none. */
function templateIn(text: string): number {
  if (!TEMPLATE.test(text)) return -1
  const bare = text.replace(/(?<=^|\s)("[^"\n]*"|'[^'\n]*'|#.*)/g, (part) => ' '.repeat(part.length))
  return bare.search(new RegExp(`(?<=^\\s*|[:-] +)(?:${TEMPLATE.source})`, 'm'))
}
