/** Fills a document's table: by the scanner, with the reference reader for what that declines. */
import { CORE } from '../scalars.js'
import { DECLINED } from './cursor.js'
import { Fault, ReferenceReader } from './reference.js'
import { Scanner } from './scanner.js'
import { NodeTable } from './table.js'

export interface IndexOptions {
  readonly isStrict: boolean
  /** Leave everything to the reference reader. */
  readonly isByReference?: boolean
}

/** Characters that the reference reader treats in ways of its own. */
const UNUSUAL = /[\0-\x08\x0b\x0c\x0e-\x1f]|\r(?!\n)|(?<![^\n])\ufeff/
const OPENING = /(?:(?:[ ]*(?:#[^\n]*)?|%[^\n]*)\r?\n)*?---(?=[ \t\r\n])/y
const DIRECTIVE = /^%(?:YAML 1\.[12]|TAG (![\w-]*!|!) ([\w:,./-]+))\r?$/
const ENDING = /^\.\.\.(?: +(?:#[^\n]*)?)?(?:\r?\n *(?:#[^\n]*)?)*$/
const USUAL_PREFIXES: ReadonlyMap<string, string> = new Map([
  ['!', '!'],
  ['!!', CORE],
])

/** Past this length, a fault is worded from its entry alone: all of the document would take the reference too long. */
const LONGEST_REREAD = 256 * 1024

/** Indexes the documents of one stream, in order. */
export class Indexer {
  /** Under YAML 1.1, directives hold for the later documents too. Unity's files depend on that. */
  private lastingDirectives = ''

  constructor(private readonly options: IndexOptions) {}

  /** `bodyEnd` is where the text's `...` line starts, if it has one. Undefined for a text with no document. */
  index(text: string, bodyEnd = text.length): NodeTable | undefined {
    const body =
      bodyEnd === text.length && text.endsWith('\n') ? text : text.slice(0, bodyEnd).replace(/(?<!\n)$/, '\n')
    OPENING.lastIndex = 0
    const rootFrom = OPENING.test(body) ? OPENING.lastIndex : 0
    const own = directivesIn(body.slice(0, rootFrom))
    const inherited = own === '' && rootFrom > 0 ? this.lastingDirectives : ''
    if (own !== '') this.lastingDirectives = /^%YAML[ \t]+1\.1\b/m.test(own) ? own : ''
    const isUsual =
      !this.options.isByReference &&
      !UNUSUAL.test(text) &&
      (bodyEnd === text.length || ENDING.test(text.slice(bodyEnd)))
    const scanned = isUsual ? this.scanned(new NodeTable(text, inherited), body, rootFrom, own + inherited) : undefined
    if (scanned) return scanned.finish()
    const table = new NodeTable(text, inherited)
    return new ReferenceReader(table, inherited, { start: 0, end: text.length }).document() ? table : undefined
  }

  private scanned(table: NodeTable, body: string, rootFrom: number, directives: string): NodeTable | undefined {
    const prefixes = tagPrefixesOf(directives)
    if (!prefixes) return undefined
    const { text } = table
    const readDeclined = (start: number, column: number, isItem: boolean): number => {
      const end = entryEnd(body, start, column, isItem)
      const opening = (directives && `${directives}---\n`) + ' '.repeat(column)
      new ReferenceReader(table, opening, { start, end }).entry(isItem)
      return end
    }
    try {
      new Scanner(body, table, this.options.isStrict, prefixes, readDeclined).document(rootFrom)
      return table
    } catch (error) {
      // In all of the document, the reference reader would stop at what was taken leniently.
      const isLastWord = text.length > LONGEST_REREAD || table.leniencies.length > 0
      if (error === DECLINED || (error instanceof Fault && !isLastWord)) return undefined
      throw error
    }
  }
}

function directivesIn(opening: string): string {
  if (!opening.includes('%')) return ''
  return Array.from(opening.match(/^%.*/gm) ?? [], (line) => `${line.trimEnd()}\n`).join('')
}

/** Undefined if there is a directive that the scanner does not know, or one is repeated. */
function tagPrefixesOf(directives: string): ReadonlyMap<string, string> | undefined {
  if (directives === '') return USUAL_PREFIXES
  const prefixes = new Map(USUAL_PREFIXES)
  const seen = new Set<string | undefined>()
  for (const line of directives.trimEnd().split('\n')) {
    const [whole, handle, prefix] = DIRECTIVE.exec(line) ?? []
    if (whole === undefined || seen.has(handle)) return undefined
    seen.add(handle)
    if (handle !== undefined) prefixes.set(handle, prefix!)
  }
  return prefixes
}

/**
 * The start of the first line that is no part of an entry. Lines at its own column are part of it if they close a
 * bracket or, under a key, if they are items or the value of a `?` key.
 */
function entryEnd(text: string, start: number, column: number, isItem: boolean): number {
  const continuing = isItem ? String.raw`[\]}]` : String.raw`[\]}]|[-:][ \t\r\n]`
  const next = new RegExp(String.raw`\n(?! {${column}}(?:${continuing}))(?= {0,${column}}[^ \t\r\n#]|$)`, 'g')
  next.lastIndex = start
  next.test(text)
  return next.lastIndex
}
