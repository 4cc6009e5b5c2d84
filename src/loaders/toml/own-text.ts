/** The text that a container has in its TOML file, for editing as text. */
import { lineEnd, lineStart, withCommentsBelow } from '../../edit/text/lines.js'
import { lineEndOf, type Span } from '../../edit/text/pieces.js'
import { childOf, valueAtPath, type Path } from '../../tree/path.js'
import { List, type Value } from '../../tree/value.js'
import type { OwnText } from '../format.js'
import { bytesLike, type LoadedFile } from '../loader.js'
import type { TomlDocument, TomlSyntax } from './load.js'
import type { SectionNode, ValueNode } from './nodes.js'
import { TomlTable } from './tree.js'

export function tomlOwnText(file: LoadedFile, _documentPosition: number, path: Path): OwnText | undefined {
  const { value: root, syntax } = file.documents[0] as TomlDocument
  const { text } = syntax
  const span =
    path.length === 0
      ? { start: 0, end: text.length }
      : (valueSpan(root, path) ?? sectionsSpan(syntax, valueAtPath(root, path)))
  if (!span) return undefined
  const own = text.slice(span.start, span.end)
  return {
    text: own.replaceAll('\r\n', '\n').replace(/\n?$/, '\n'),
    replacedBy(typed) {
      const lines = typed.replace(/\r?\n$/, '') + (own.endsWith('\n') ? '\n' : '')
      return bytesLike(
        file.text,
        text.slice(0, span.start) + lines.replace(/\r?\n/g, lineEndOf(text)) + text.slice(span.end),
      )
    },
  }
}

/** Where an array or an inline table is written. */
function valueSpan(root: Value, path: Path): Span | undefined {
  let node: ValueNode | undefined
  let parent: Value | undefined = root
  for (const step of path) {
    const offset: unknown = parent instanceof TomlTable ? parent.members.get(step as string) : undefined
    if (typeof offset === 'number') node = (parent as TomlTable).pairAt(offset).value
    else node = node?.type === 'array' ? node.elements.at(step as number) : undefined
    parent = childOf(parent, step)
  }
  return node && { start: node.range[0], end: node.range[1] }
}

/** Where the sections of a table, or of a list of them, are. Undefined if dotted keys make it, or others stand between. */
function sectionsSpan({ text, statements }: TomlSyntax, value: Value | undefined): Span | undefined {
  const tables = (value instanceof List ? value.items() : [value]).filter((item) => item instanceof TomlTable)
  if (tables[0]?.definedBy === 'dots') return undefined
  for (const { members } of tables)
    for (const member of [...members.values()].flat()) if (typeof member !== 'number') tables.push(member)
  const starts = new Set(tables.map(({ headerStart }) => headerStart))
  const isOwn = ({ range }: SectionNode): boolean => starts.has(range[0])
  const sections = statements.filter((statement) => statement.type === 'section')
  const run = sections.slice(sections.findIndex(isOwn), sections.findLastIndex(isOwn) + 1)
  const last = run.at(-1)
  if (!last || !run.every(isOwn)) return undefined
  const end = lineEnd(text, (last.body.at(-1) ?? last).range[1])
  const withBelow = withCommentsBelow(text, end, text.length, -1)
  const headsNextSection = /^[ \t]*\[/.test(text.slice(withBelow, lineEnd(text, withBelow)))
  return { start: lineStart(text, run[0]!.range[0]), end: headsNextSection ? end : withBelow }
}
