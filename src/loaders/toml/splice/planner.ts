/**
 * Which statements the new TOML has, and in what order. A table's `key = value` lines rise to the section that holds
 * them, and its sections rise to the file.
 */
import { alignMarked } from '../../../edit/align.js'
import { arrangeBrackets, HASH_TOKENS, type Bracketed } from '../../../edit/text/brackets.js'
import { isSameKind, isUnchanged } from '../../../edit/difference.js'
import { settle } from '../../../edit/text/settle.js'
import { Moves, type Copy } from '../../../syntax/moves.js'
import { joinText } from '../../../edit/text/pieces.js'
import { EMPTY_DICT } from '../../../tree/built.js'
import { ADDED, isReordered, singly } from '../../../tree/changes/parts.js'
import { unmarked, type MarkedValue } from '../../../tree/marks.js'
import { markedAtPath, type Path } from '../../../tree/path.js'
import { Dict, isContainer, type List } from '../../../tree/value.js'
import { SMALLEST_SPLICE } from '../../saving/splicer.js'
import { outlineOfInline, type Member, type Table, type Tables } from '../outline.js'
import type { Elements, Ranged, KeyPart, ValueNode } from '../nodes.js'
import { TomlParser } from '../parser.js'
import { TomlTable } from '../tree.js'
import { isTableList, tomlHeader, tomlKey } from '../write.js'
import { FreshToml } from './fresh.js'
import type { Plan, Scope, Section } from './plan.js'
import { keyLike, styledLike } from './scalars.js'

const EMPTY_TABLE: Table = { kind: 'table', members: new Map(), spellings: [], isDotted: false }

/** Undefined if the path goes into an inline value. */
function memberAt(root: Table, path: Path): Member | undefined {
  return path.reduce<Member | undefined>((member, step) => {
    if (member?.kind === 'tables') return member.tables[step as number]
    return member?.kind === 'table' ? member.members.get(step as string) : undefined
  }, root)
}

export class Planner {
  /** Whether sections had to become one inline value. */
  isRewritten = false
  private readonly moves: Moves
  private readonly renamed = new Map<Ranged, string>()
  private readonly fresh: FreshToml

  constructor(
    private readonly text: string,
    private readonly eol: string,
    private readonly rewriteDepth: number,
    private readonly root: {
      readonly outline: Table
      readonly before: Dict
      readonly after: Dict
      readonly copies?: readonly Copy[]
    },
  ) {
    this.fresh = new FreshToml(text, eol, (value, path) => this.copied(value, path))
    this.moves = new Moves(root.before, root.after, root.copies)
  }

  plan(): Plan {
    const { outline, before, after } = this.root
    return this.table(outline, before, after, { path: [], prefix: '', isInline: false })
  }

  private table(table: Table, before: Dict, after: Dict, scope: Scope): Plan {
    const parts = singly(alignMarked(before, after))
    const members = [...table.members.values()]
    const plans = parts.map(({ from, key, marked: value }, at): Plan => {
      const name = key ?? before.keyAt(from)
      const inner = { ...scope, path: [...scope.path, name] }
      if (from === ADDED) return this.moved(value!, inner) ?? this.fresh.member(value!, inner, members, at)
      const [member, old] = [members[from]!, before.markedAt(from)]
      for (const spelling of key === undefined ? [] : member.spellings)
        this.renamed.set(spelling, keyLike(spelling, name, inner.path))
      const wanted = value === undefined ? old : value
      const plan = this.member(member, old, wanted, inner)
      if (plan) return plan
      this.isRewritten ||= isSameKind(old, wanted) && isContainer(wanted) && wanted.size > 0
      const { lines, sections } = this.fresh.member(wanted, inner, members, at)
      const replaced = member.kind === 'table' ? member.header : undefined
      return { lines: lines.map((line, at) => (at === 0 ? { ...line, replaced } : line)), sections }
    })
    const own: Section[] = table.header
      ? [{ old: table.header, rank: table.header.range[0], header: '', lines: [] }]
      : []
    const moves = isReordered(parts)
    const lines = settle(
      plans.flatMap((plan) => plan.lines),
      moves,
    )
    const sections = settle([...own, ...plans.flatMap((plan) => plan.sections)], moves)
    if (table.header) {
      const header = scope.isMoved
        ? tomlHeader(scope.path).replace(/\]+$/, '')
        : this.respelled(table.header.key.keys, table.header.range[0], table.header.key.range[1])
      return {
        lines: [],
        sections: sections.map((section) => (section === own[0] ? { ...section, header, lines } : section)),
      }
    }
    if (scope.path.length === 0 || scope.isInline || table.isDotted || lines.length === 0) return { lines, sections }
    return { lines: [], sections: settle([{ header: tomlHeader(scope.path), lines }, ...sections], false) }
  }

  /** The old statements of a new key that was deleted from another table, or of those inside a new table. */
  private moved(value: MarkedValue, scope: Scope): Plan | undefined {
    if (scope.isInline || this.rewriteDepth !== SMALLEST_SPLICE) return undefined
    const name = scope.path.at(-1) as string
    const from = this.moves.take(name, unmarked(value))
    const member = from && memberAt(this.root.outline, from)
    if (!member) {
      const isParent = scope.prefix === '' && value instanceof Dict && this.moves.leadInto(value)
      return isParent ? this.table(EMPTY_TABLE, EMPTY_DICT, value, scope) : undefined
    }
    if (member.kind !== 'pair' && scope.prefix !== '') return undefined
    for (const spelling of name === from.at(-1) ? [] : member.spellings)
      this.renamed.set(spelling, keyLike(spelling, name, scope.path))
    const plan = this.member(member, markedAtPath(this.root.before, from)!, value, { ...scope, isMoved: true })
    for (const statement of plan ? [...plan.lines, ...plan.sections] : []) statement.rank = undefined
    return plan
  }

  /** A copy of an inline table keeps its spelling, dotted keys and all. */
  private copied(value: MarkedValue, path: Path): string | undefined {
    const table = value instanceof Dict && this.rewriteDepth === SMALLEST_SPLICE ? value.origin : undefined
    if (!(table instanceof TomlTable) || table.bracketAt === undefined || table.syntax !== this.root.before.syntax)
      return undefined
    return this.value(new TomlParser(this.text, table.bracketAt).value(0), table, value, path)
  }

  /** Undefined if the member's statements cannot spell the new value. */
  private member(member: Member, before: MarkedValue, after: MarkedValue, scope: Scope): Plan | undefined {
    if (member.kind === 'pair') {
      const { pair } = member
      const key = scope.isMoved
        ? scope.prefix + this.respelled(pair.key.keys.slice(-1), pair.key.keys.at(-1)!.range[0], pair.value.range[0])
        : this.respelled(pair.key.keys, pair.range[0], pair.value.range[0])
      const text = key + this.value(pair.value, before, after, scope.path)
      return { lines: [{ old: pair, rank: pair.range[0], text }], sections: [] }
    }
    if (scope.path.length >= this.rewriteDepth && before !== after) return undefined
    if (member.kind === 'tables')
      return isTableList(after) ? this.tables(member, before as List, after, scope) : undefined
    if (!(after instanceof Dict)) return undefined
    const key = scope.prefix + tomlKey(scope.path.at(-1) as string, scope.path)
    if (after.size === 0 && !member.header)
      return member.isDotted ? { lines: [{ text: `${key} = {}` }], sections: [] } : undefined
    const prefix = member.isDotted ? `${key}.` : ''
    return this.table(member, before as Dict, after, { ...scope, prefix })
  }

  private tables({ tables }: Tables, before: List, after: List, { path, isMoved }: Scope): Plan {
    const parts = singly(alignMarked(before, after))
    const sections = parts.flatMap(({ from, marked: value }, at) => {
      if (from === ADDED)
        return this.fresh.sections(value as Dict, [...path, at], tables[Math.min(at, tables.length - 1)])
      const old = before.at(from) as Dict
      return this.table(tables[from]!, old, (value ?? old) as Dict, {
        path: [...path, at],
        prefix: '',
        isInline: false,
        isMoved,
      }).sections
    })
    return { lines: [], sections: settle(sections, isReordered(parts)) }
  }

  private respelled(keys: readonly KeyPart[], start: number, end: number): string {
    let text = ''
    for (const part of keys.filter((key) => this.renamed.has(key))) {
      text += this.text.slice(start, part.range[0]) + this.renamed.get(part)
      start = part.range[1]
    }
    return text + this.text.slice(start, end)
  }

  /** The new text of a pair's value, or of a part of one. */
  value(node: ValueNode, before: MarkedValue, after: MarkedValue, path: Path): string {
    const old = this.text.slice(...node.range)
    if (isContainer(after) ? before === after : isUnchanged(before, after)) return old
    if (
      node.type === 'scalar' ||
      !isSameKind(before, after) ||
      path.length >= this.rewriteDepth ||
      /^.\s*.$/.test(old)
    ) {
      return isUnchanged(before, after) ? old : styledLike(node, old, after, path, this.eol)
    }
    if (node.type === 'inline-table') {
      const { lines } = this.table(outlineOfInline(node), before as Dict, after as Dict, {
        path,
        prefix: '',
        isInline: true,
      })
      const positions = new Map(node.body.map((pair, at) => [pair, at]))
      const parts = lines.map((line) => ({ from: line.old ? positions.get(line.old)! : ADDED, count: 1 }))
      return joinText(
        this.text,
        arrangeBrackets(this.bracketed(node, node.body), parts, (_part, _indent, at) => lines[at]!.text),
      )
    }
    const { elements } = node
    const pieces = arrangeBrackets(
      this.bracketed(node, elements),
      singly(alignMarked(before as List, after as List)),
      ({ from, marked: value }, _, at) => {
        if (from === ADDED) return this.fresh.item(value!, [...path, at], elements)
        const item = (before as List).markedAt(from)
        return this.value(elements.at(from)!, item, value === undefined ? item : value, [...path, at])
      },
    )
    return joinText(this.text, pieces)
  }

  private bracketed({ range: [start, end] }: Ranged, children: Elements | readonly Ranged[]): Bracketed {
    const child = (at: number): { start: number; end: number } => {
      const { range } = children.at(at)!
      return { start: range[0], end: range[1] }
    }
    const slice = (from: number, to: number): string => this.text.slice(from, to)
    return { start, end, count: children.length, child, slice, tokens: HASH_TOKENS, eol: this.eol, space: ' ' }
  }
}
