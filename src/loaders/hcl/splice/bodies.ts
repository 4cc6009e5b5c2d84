/** The new text of a body: which attributes and blocks it has, and in what order. */
import { alignMarked } from '../../../edit/align.js'
import { arrangeLines } from '../../../edit/text/lines.js'
import { joinText, type Piece } from '../../../edit/text/pieces.js'
import { settle } from '../../../edit/text/settle.js'
import { ownLines } from '../../../syntax/ownership.js'
import { dictFromEntries, EMPTY_DICT, listOf } from '../../../tree/built.js'
import { ADDED, isInPlace, isReordered, singly } from '../../../tree/changes/parts.js'
import { unmarked, type MarkedValue } from '../../../tree/marks.js'
import { formatPath, type Path } from '../../../tree/path.js'
import { Dict, List } from '../../../tree/value.js'
import type { LoadContext } from '../../loader.js'
import { cannotHold, kindInWords } from '../../saving/cannot-hold.js'
import type { HclSyntax } from '../load.js'
import type { Block, BodyNode, Statement } from '../nodes.js'
import { isBlockList, membersOf, subgroupsOf, type Group, type Member } from '../outline.js'
import { entryOf } from '../syntax.js'
import { bodyName, hclValue, INDENT_STEP, quotedText } from '../write.js'
import { BlockTypes } from './block-types.js'
import { replacing, ValueEditor } from './values.js'

/** A statement of the new body, without its indent and comments. An old one is ranked by its old place. */
interface Line {
  readonly old?: Statement
  rank?: number
  readonly text: string
  readonly isBlock: boolean
}

/** The statements of one key, and what they read back as. With no block left, the key is gone. */
interface Plan {
  readonly lines: Line[]
  readonly value: MarkedValue | undefined
}

/** Where statements go: their indent; the type and labels that lead to them in their body; their path in the tree. */
interface Scope {
  readonly indent: string
  readonly keys: readonly string[]
  readonly path: Path
  /** The type of the block whose body it is. */
  readonly parentType?: string
}

export class BodyEditor extends ValueEditor {
  readonly notes: string[] = []
  private readonly types: BlockTypes

  constructor(
    syntax: HclSyntax,
    eol: string,
    private readonly context: LoadContext,
  ) {
    super(syntax, eol)
    this.types = new BlockTypes(syntax.root, context.name, context.list)
  }

  /** `outer` is the indent of the block's header. The file's own body has no `parentType`. */
  body(
    node: BodyNode,
    before: Dict,
    after: Dict,
    outer: string,
    path: Path,
    parentType?: string,
  ): { text: string; value: Dict } {
    const { items } = node
    const entries = items.map((_, at) => entryOf(this.source, items, at, node.start))
    const hasLines =
      parentType === undefined ||
      (this.slice(node.start, node.end).includes('\n') && entries.every(({ lines }) => lines))
    const indent =
      hasLines && items[0] ? this.indentAt(items[0].start) : parentType === undefined ? '' : outer + INDENT_STEP
    const { lines, value } = this.members(membersOf(items), before, after, { indent, keys: [], path, parentType })
    const positions = new Map<Statement | undefined, number>(items.map((item, at) => [item, at]))
    const parts = lines.map(({ old }) => ({ from: positions.get(old) ?? ADDED, count: 1 }))
    const newLine = (at: number): Piece => [indent, lines[at]!.text, this.eol]
    const isSetApart = (at: number): boolean => at > 0 && (lines[at]!.isBlock || lines[at - 1]!.isBlock)
    const result = (pieces: Piece): { text: string; value: Dict } => ({
      text: joinText(this.text, pieces),
      value: value as Dict,
    })
    if (!hasLines && isInPlace(parts, items.length) && !lines[0]?.text.includes('\n'))
      return result(items[0] ? replacing(node, items[0], lines[0]!.text) : node)
    if (!hasLines || items.length === 0) {
      const comments = (
        items[0]
          ? this.slice(node.start, items[0].start) + this.slice(items[0].end, node.end)
          : this.slice(node.start, node.end)
      ).trimEnd()
      if (lines.length === 0) return result(items.length === 0 ? node : comments)
      const opening = parentType !== undefined ? this.eol : comments === '' ? '' : this.eol + this.eol
      return result([comments, opening, lines.map((_, at) => [isSetApart(at) ? this.eol : '', newLine(at)]), outer])
    }
    const extents = entries.map(ownLines)
    const arranged = arrangeLines({ extents, slice: this.slice, spacing: '' }, parts, ({ from }, at) => {
      const hasNoGap = from === ADDED || (from === 0 && at > 0)
      const own = from === ADDED ? newLine(at) : replacing(extents[from]!, items[from]!, lines[at]!.text)
      return [hasNoGap && isSetApart(at) && !(from === 0 && isReordered(parts)) ? this.eol : '', own]
    })
    return result(replacing(node, { start: extents[0]!.start, end: extents.at(-1)!.end }, arranged))
  }

  /** The statements of a body's keys, or the blocks under the labels of a group. */
  private members(
    members: ReadonlyMap<string, Member>,
    before: Dict,
    after: Dict,
    scope: Scope,
    labelsLeft?: number,
  ): Plan {
    const parts = singly(alignMarked(before, after))
    const plans = parts.map(({ from, key }, at): Plan => {
      const name = key ?? before.keyAt(from)
      const [value, inner] = [
        after.markedAt(at),
        { ...scope, keys: [...scope.keys, name], path: [...scope.path, name] },
      ]
      const member = from === ADDED ? undefined : members.get(before.keyAt(from))!
      if (member?.kind === 'attribute') {
        const text = this.attribute(
          member,
          key === undefined ? key : bodyName(key, inner.path),
          before.markedAt(from),
          value,
          inner.path,
        )
        return { lines: [{ old: member, rank: member.start, text, isBlock: false }], value }
      }
      if (member && (labelsLeft !== undefined || areBodies(value)))
        return this.group(member, before.markedAt(from), value, inner)
      return labelsLeft === undefined ? this.added(value, inner) : this.newBlocks(value, inner, labelsLeft)
    })
    const lines = plans.flatMap((plan) => plan.lines)
    const isMoved = isReordered(parts)
    const kept = plans.flatMap(({ value }, at) => (value === undefined ? [] : [[after.keyAt(at), value] as const]))
    return {
      lines: isMoved ? settle(lines, true) : withAttributesFirst(settle(lines, false)),
      value: dictFromEntries(kept, after),
    }
  }

  private group(group: Group, before: MarkedValue, after: MarkedValue, scope: Scope): Plan {
    const { blocks, depth } = group
    const subgroups = subgroupsOf(group)
    if (subgroups)
      return withoutEmpty(
        this.members(subgroups, before as Dict, labelsIn(after, scope), scope, blocks[0]!.keys.length - depth - 2),
      )
    const [olds, news] = [before instanceof List ? before : listOf([before]), bodiesIn(after, scope)]
    const parts = singly(alignMarked(olds, news))
    const plans = parts.map(({ from }, at) => {
      const inner = { ...scope, path: after instanceof List ? [...scope.path, at] : scope.path }
      const body = news.at(at) as Dict
      if (from === ADDED) return this.newBlock(body, inner)
      const { text, value } = this.block(blocks[from]!, olds.at(from) as Dict, body, inner)
      return { lines: [{ old: blocks[from], rank: blocks[from]!.start, text, isBlock: true }], value }
    })
    return {
      ...this.repeated(plans, scope),
      lines: settle(
        plans.flatMap(({ lines }) => lines),
        isReordered(parts),
      ),
    }
  }

  /** Blocks with the same keys are read back as a list if there are several. */
  private repeated(plans: readonly Plan[], { keys }: Scope): Plan {
    const bodies = plans.map(({ value }) => value!)
    const isList = bodies.length > 0 && isBlockList(keys, bodies.length, this.context.list)
    return { lines: plans.flatMap(({ lines }) => lines), value: isList ? listOf(bodies) : bodies[0] }
  }

  /** An old block under the keys of `scope`, which may be other ones than it had. */
  private block(block: Block, before: Dict, after: Dict, scope: Scope): { text: string; value: Dict } {
    const { keys, path } = scope
    const hasSameKeys = keys.length === block.keys.length && keys.every((key, at) => key === block.keys[at]!.name)
    const header = hasSameKeys ? this.slice(block.start, block.body.start) : headerOf(scope)
    if (before === after) return { text: header + this.slice(block.body.start, block.end), value: after }
    const { text, value } = this.body(block.body, before, after, this.indentAt(block.start), path, keys[0])
    return { text: `${header}${text}}`, value }
  }

  private newBlock(body: Dict, scope: Scope): Plan {
    const model = this.syntax.sources.get(body.origin)
    const { text, value } =
      model?.kind === 'block' ? this.block(model, body.origin, body, scope) : this.freshBlock(body, scope)
    return {
      lines: [
        { text: model?.kind === 'block' ? this.reindented(text, model.start, scope.indent) : text, isBlock: true },
      ],
      value,
    }
  }

  private freshBlock(body: Dict, scope: Scope): { text: string; value: Dict } {
    const { text, value } = this.body(
      { start: 0, end: 0, items: [] },
      EMPTY_DICT,
      body,
      scope.indent,
      scope.path,
      scope.keys[0],
    )
    return { text: `${headerOf(scope)}${text}}`, value }
  }

  private newBlocks(value: MarkedValue, scope: Scope, labelsLeft: number): Plan {
    if (labelsLeft > 0)
      return withoutEmpty(this.members(new Map(), EMPTY_DICT, labelsIn(value, scope), scope, labelsLeft - 1))
    const pathOf = (at: number): Path => (value instanceof List ? [...scope.path, at] : scope.path)
    return this.repeated(
      bodiesIn(value, scope)
        .items()
        .map((body, at) => this.newBlock(body as Dict, { ...scope, path: pathOf(at) })),
      scope,
    )
  }

  /** A new key of a body. */
  private added(value: MarkedValue, scope: Scope): Plan {
    const { indent, path } = scope
    const name = scope.keys[0]!
    const labels = areBodies(value) && this.syntax.hasTemplates ? this.labelsOf(value as Dict | List, scope) : null
    if (typeof labels === 'number' && !(value instanceof List && value.size === 0))
      return this.newBlocks(value, scope, labels)
    if (labels === undefined && (value as Dict | List).size > 0 && scope.parentType !== undefined)
      this.notes.push(`${formatPath(path)} was written as an attribute; if it is a block, add --list ${name}`)
    const text = this.fresh(`${bodyName(name, path)} = ${hclValue(value, this.style, indent, path, true)}`)
    return { lines: [{ text, isBlock: false }], value }
  }

  /** A copy of blocks is blocks again, and a copy of an attribute's value an attribute, unless its name says otherwise. */
  private labelsOf(value: Dict | List, { keys: [name], parentType }: Scope): number | null | undefined {
    const byName = this.types.labelsOf(name!, parentType)
    const model = this.syntax.sources.get(value.origin)
    if (byName !== undefined || !model) return byName
    return model.kind === 'group' ? model.blocks[0]!.keys.length - model.depth - 1 : model.kind === 'block' ? 0 : null
  }
}

function headerOf({ keys: [type, ...labels], path }: Scope): string {
  return [bodyName(type!, path), ...labels.map((label) => quotedText(label, false, path)), '{'].join(' ')
}

function areBodies(value: MarkedValue): boolean {
  return value instanceof Dict || (value instanceof List && value.items().every((item) => item instanceof Dict))
}

function bodiesIn(value: MarkedValue, { path }: Scope): List {
  if (areBodies(value)) return value instanceof List ? value : listOf([value])
  throw cannotHold(
    'HCL',
    `${kindInWords(unmarked(value))} as the body of a block`,
    path,
    'a block is an object, and repeated blocks are a list of objects',
  )
}

function labelsIn(value: MarkedValue, { path, keys }: Scope): Dict {
  if (value instanceof Dict) return value
  throw cannotHold(
    'HCL',
    kindInWords(unmarked(value)),
    path,
    `the keys of an object here are the labels of ${keys[0]} blocks`,
  )
}

function withoutEmpty(plan: Plan): Plan {
  return plan.lines.length === 0 ? { lines: [], value: undefined } : plan
}

/** A new attribute that would end a body of attributes and then blocks joins the attributes. */
function withAttributesFirst(lines: Line[]): Line[] {
  const lastOld = lines.findLastIndex(({ old }) => old)
  const lastAttribute = lines.findLastIndex(({ old, isBlock }) => old && !isBlock)
  const appended = new Set(lines.slice(lastOld + 1).filter(({ isBlock }) => !isBlock))
  return lastAttribute < 0
    ? lines
    : lines.filter((line) => !appended.has(line)).toSpliced(lastAttribute + 1, 0, ...appended)
}
