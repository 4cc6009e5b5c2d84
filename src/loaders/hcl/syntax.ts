/** Where HCL's entries are written, from its parser's nodes. */
import type { Span } from '../../support/span.js'
import type { EntryNode } from '../../syntax/node-syntax.js'
import { besideValue } from '../../syntax/ownership.js'
import { DocumentText } from '../../syntax/source-text.js'
import type { Body, Entry, SourceText } from '../../tree/written.js'
import { HCL_COMMENTS } from './comment-style.js'
import type { Block, BodyNode, Expression, Statement } from './nodes.js'
import { isBlockList, membersOf, namesOf, subgroupsOf, type Member } from './outline.js'

export function hclSource(text: string): SourceText {
  return new DocumentText(text, HCL_COMMENTS)
}

/** The entry of an attribute, a block or an item. `inside` is where the text of its container starts. */
export function entryOf(
  source: SourceText,
  siblings: readonly (Statement | Expression)[],
  position: number,
  inside: number,
): Entry {
  const node = siblings[position]!
  const { start, end } = node
  const before = source.raw(source.lineStart(start), start)
  return {
    source,
    start,
    end,
    floor: siblings[position - 1]?.end ?? inside,
    follows: position > 0 ? 'entry' : inside === 0 ? 'nothing' : 'opening',
    besideAt: besideAt(source, node.kind === 'attribute' ? node.value : node),
    lines: before.trim() === '' ? { indent: before.length } : undefined,
  }
}

/** Nothing may follow the words that open and close a heredoc. */
function besideAt(source: SourceText, node: Block | Expression): number[] {
  if (node.kind === 'heredoc') return []
  if (node.kind === 'block') return besideValue(source, { start: node.body.start - 1, end: node.end })
  return node.kind === 'expression' ? [node.end] : besideValue(source, node)
}

export function hclRoot(text: string, root: BodyNode, listed: readonly string[] | undefined): EntryNode {
  const source = hclSource(text)
  const child = new Nodes(source, listed).inBody(root, false)
  const body = (): Body => ({ source, start: 0, end: text.length, indent: '' })
  return { ...child(0), floor: 0, follows: 'opening', besideAt: [], lines: undefined, isScattered: true, body, child }
}

type ChildAt = (position: number) => EntryNode

class Nodes {
  constructor(
    private readonly source: SourceText,
    private readonly listed: readonly string[] | undefined,
  ) {}

  inBody({ items, start }: BodyNode, isObject: boolean): ChildAt {
    let known: { members: Member[]; positions: Map<Statement, number> } | undefined
    return (position) => {
      known ??= {
        members: [...membersOf(items, isObject).values()],
        positions: new Map(items.map((item, at) => [item, at])),
      }
      const { members, positions } = known
      return this.member(members[position]!, (statement) => {
        const entry = entryOf(this.source, items, positions.get(statement)!, start)
        // A block of one line has no room for a comment, and may not be broken just before its attribute.
        return isObject || entry.lines ? entry : { ...entry, besideAt: [], takesNoComments: true }
      })
    }
  }

  private member(member: Member, entryFor: (statement: Statement) => Entry): EntryNode {
    if (member.kind === 'attribute') return this.expression(entryFor(member), member.value)
    const { blocks } = member
    const block = (at: number): EntryNode => {
      const entry = entryFor(blocks[at]!)
      return { ...entry, child: this.inBody(blocks[at]!.body, false), body: () => this.bodyAt(entry) }
    }
    const subgroups = subgroupsOf(member)
    if (!subgroups && !isBlockList(namesOf(blocks[0]!), blocks.length, this.listed)) return block(0)
    const inner = subgroups && [...subgroups.values()]
    // A type, a label or a list has no text of its own. It stands where its first block does.
    const child: ChildAt = inner ? (at) => this.member(inner[at]!, entryFor) : block
    return { ...entryFor(blocks[0]!), takesNoComments: true, isScattered: true, child }
  }

  private expression(entry: Entry, node: Expression): EntryNode {
    const body = (): Body => this.bodyAt(node)
    if (node.kind === 'object') return { ...entry, body, child: this.inBody({ ...node, start: node.start + 1 }, true) }
    const items = node.kind === 'tuple' ? node.items : []
    return {
      ...entry,
      body,
      child: (at) => this.expression(entryOf(this.source, items, at, node.start + 1), items[at]!),
    }
  }

  /** The lines of a heredoc may not be moved to another indent. */
  private bodyAt({ start, end }: Span): Body {
    const { source } = this
    const indent = /^[ \t]*/.exec(source.raw(source.lineStart(start), start))![0]
    return { source, start, end, indent: source.raw(start, end).includes('<<') ? '' : indent }
  }
}
