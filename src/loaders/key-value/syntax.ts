/** Where the entries of INI, .env and properties are written, from their lines. */
import { lineComments } from '../../syntax/comment-styles.js'
import type { EntryNode } from '../../syntax/node-syntax.js'
import { DocumentText } from '../../syntax/source-text.js'
import { formatPath, stepAt, valueAtPath, type Path } from '../../tree/path.js'
import type { Container, Dict } from '../../tree/value.js'
import type { CommentStyle, Entry, SourceText } from '../../tree/written.js'
import type { Dialect } from './dialect.js'
import { inOrder, type Entry as Setting, type Outline, type Section } from './entries.js'

const HEADER_LINE = /^\s*\[.*\]\s*$/
const SETTING_LINE = /^[\w.-]+ *=/

function styleOf({ commentMarks }: Dialect): CommentStyle {
  return {
    ...lineComments(...commentMarks),
    exampleAfter: (line) => (HEADER_LINE.test(line) ? SETTING_LINE : undefined),
  }
}

/** One document of a text. */
interface Lines extends Outline {
  readonly text: string
  readonly start: number
  readonly dialect: Dialect
}

/** The entry of each setting and section, in the order of the text. */
export function lineEntries(lines: Lines): Map<Setting | Section, Entry> {
  const { text, dialect } = lines
  const source = new DocumentText(text, styleOf(dialect))
  const entries = new Map<Setting | Section, Entry>()
  let previous: Setting | Section | undefined
  for (const item of inOrder(lines)) {
    const opensBlock = !previous || ('entries' in previous && !('entries' in item))
    const follows = !previous && lines.start === 0 ? 'nothing' : opensBlock ? 'opening' : 'entry'
    entries.set(item, { ...spanOf(source, item, dialect), source, floor: previous?.end ?? lines.start, follows })
    previous = item
  }
  return entries
}

function spanOf(
  source: SourceText,
  item: Setting | Section,
  dialect: Dialect,
): Omit<Entry, 'source' | 'floor' | 'follows'> {
  const written = source.raw(item.start, item.end).trimEnd()
  const indent = Math.max(0, written.search(/\S/))
  const commentAt = item.comment === undefined ? written.length : written.lastIndexOf(item.comment)
  const dataEnd = item.start + written.slice(0, commentAt).trimEnd().length
  const isOneLine = !written.includes('\n')
  const canBeFollowed = dialect.takesCommentBeside && (isOneLine || ('isQuoted' in item && item.isQuoted))
  const last = 'entries' in item ? item.entries.at(-1) : undefined
  const ownEnd = isOneLine || written.endsWith(item.comment ?? '') ? dataEnd : item.start + written.length
  return {
    start: item.start + indent,
    end: last ? last.start + source.raw(last.start, last.end).trimEnd().length : ownEnd,
    besideAt: item.comment !== undefined || canBeFollowed ? [dataEnd] : [],
    lines: { indent },
    isScattered: 'entries' in item,
  }
}

/** `paths` tells where in the tree each setting and section is. */
export function keyValueRoot(
  root: Dict,
  lines: Lines & { readonly paths: ReadonlyMap<Setting | Section, Path> },
): EntryNode {
  const byPath = new Map<string, Entry>()
  for (const [item, entry] of lineEntries(lines)) {
    // Of settings that repeat a key the last one counts. Sections of one name are where the first one is.
    const path = formatPath(lines.paths.get(item)!)
    if (!('entries' in item && byPath.has(path))) byPath.set(path, entry)
  }
  const nodeAt = (path: Path): EntryNode => {
    const child = (position: number): EntryNode =>
      nodeAt([...path, stepAt(valueAtPath(root, path) as Container, position)])
    const own = byPath.get(formatPath(path))
    if (own) return { ...own, child }
    // A list, or the root, has no text of its own. It stands where its first child does, and the root owns the heading.
    const comments = path.length === 0 && lines.start === 0 ? ({ floor: 0, follows: 'opening' } as const) : undefined
    return {
      ...child(0),
      besideAt: [],
      lines: undefined,
      isScattered: true,
      takesNoComments: !comments,
      ...comments,
      child,
    }
  }
  return nodeAt([])
}
