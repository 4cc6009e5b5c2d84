/**
 * Which statements the new TOML has, and in what order. A table's `key = value` lines rise to the section that holds
 * them, and its sections rise to the file.
 */
import type { AST } from 'toml-eslint-parser'
import { outlineOfInline, type Member, type Table, type Tables } from '../../loaders/toml/outline.js'
import { isTableList, tomlHeader, tomlKey } from '../../render/toml.js'
import { identical } from '../../tree/order.js'
import type { Path } from '../../tree/path.js'
import { Dict, isContainer, type List, type Value } from '../../tree/value.js'
import { align, isReordered, singly } from '../align.js'
import { arrangeBrackets, HASH_TOKENS, type Bracketed } from '../brackets.js'
import { isSameKind, isUnchanged } from '../difference.js'
import { ADDED } from '../match-items.js'
import { joinText } from '../pieces.js'
import { FreshToml } from './fresh.js'
import { settle, type Plan, type Scope, type Section } from './plan.js'
import { styledLike } from './scalars.js'

export class Planner {
  private readonly renamed = new Map<AST.TOMLNode, string>()
  private readonly fresh: FreshToml

  constructor(
    private readonly text: string,
    private readonly eol: string,
    private readonly rewriteDepth: number,
  ) {
    this.fresh = new FreshToml(text, eol)
  }

  table(table: Table, before: Dict, after: Dict, scope: Scope): Plan {
    const parts = singly(align(before, after))
    const members = [...table.members.values()]
    const plans = parts.map(({ from, key, value }, at): Plan => {
      const name = key ?? before.keyAt(from)
      const inner = { ...scope, path: [...scope.path, name] }
      if (from === ADDED) return this.fresh.member(value!, inner, members, at)
      const [member, old] = [members[from]!, before.valueAt(from)]
      for (const spelling of key === undefined ? [] : member.spellings)
        this.renamed.set(spelling, tomlKey(name, inner.path))
      const wanted = value === undefined ? old : value
      return this.member(member, old, wanted, inner) ?? this.fresh.member(wanted, inner, members, at)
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
      const header = this.respelled(table.header.key, table.header.range[0], table.header.key.range[1])
      return {
        lines: [],
        sections: sections.map((section) => (section === own[0] ? { ...section, header, lines } : section)),
      }
    }
    if (scope.path.length === 0 || scope.isInline || table.isDotted || lines.length === 0) return { lines, sections }
    return { lines: [], sections: settle([{ header: tomlHeader(scope.path), lines }, ...sections], false) }
  }

  /** Undefined if the member's statements cannot spell the new value. */
  private member(member: Member, before: Value, after: Value, scope: Scope): Plan | undefined {
    if (member.kind === 'pair') {
      const { pair } = member
      const text =
        this.respelled(pair.key, pair.range[0], pair.value.range[0]) + this.value(pair.value, before, after, scope.path)
      return { lines: [{ old: pair, rank: pair.range[0], text }], sections: [] }
    }
    if (scope.path.length >= this.rewriteDepth && !identical(before, after)) return undefined
    if (member.kind === 'tables')
      return isTableList(after) ? this.tables(member, before as List, after, scope.path) : undefined
    if (!(after instanceof Dict)) return undefined
    const key = scope.prefix + tomlKey(scope.path.at(-1) as string, scope.path)
    if (after.size === 0 && !member.header)
      return member.isDotted ? { lines: [{ text: `${key} = {}` }], sections: [] } : undefined
    const prefix = member.isDotted ? `${key}.` : ''
    return this.table(member, before as Dict, after, { ...scope, prefix })
  }

  private tables({ tables }: Tables, before: List, after: List, path: Path): Plan {
    const parts = singly(align(before, after))
    const sections = parts.flatMap(({ from, value }, at) => {
      if (from === ADDED)
        return this.fresh.sections(value as Dict, [...path, at], tables[Math.min(at, tables.length - 1)])
      const old = before.at(from) as Dict
      return this.table(tables[from]!, old, (value ?? old) as Dict, {
        path: [...path, at],
        prefix: '',
        isInline: false,
      }).sections
    })
    return { lines: [], sections: settle(sections, isReordered(parts)) }
  }

  private respelled({ keys }: AST.TOMLKey, start: number, end: number): string {
    let text = ''
    for (const part of keys.filter((key) => this.renamed.has(key))) {
      text += this.text.slice(start, part.range[0]) + this.renamed.get(part)
      start = part.range[1]
    }
    return text + this.text.slice(start, end)
  }

  private value(node: AST.TOMLContentNode, before: Value, after: Value, path: Path): string {
    const old = this.text.slice(...node.range)
    if (isContainer(after) ? identical(before, after) : isUnchanged(before, after)) return old
    if (
      node.type === 'TOMLValue' ||
      !isSameKind(before, after) ||
      path.length >= this.rewriteDepth ||
      /^.\s*.$/.test(old)
    ) {
      return isUnchanged(before, after) ? old : styledLike(node, old, after, path, this.eol)
    }
    if (node.type === 'TOMLInlineTable') {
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
      singly(align(before as List, after as List)),
      ({ from, value }, _, at) => {
        if (from === ADDED) return this.fresh.item(value!, [...path, at], elements)
        const item = (before as List).at(from)!
        return this.value(elements[from]!, item, value === undefined ? item : value, [...path, at])
      },
    )
    return joinText(this.text, pieces)
  }

  private bracketed({ range: [start, end] }: AST.TOMLNode, children: readonly AST.TOMLNode[]): Bracketed {
    const child = (at: number): { start: number; end: number } => ({
      start: children[at]!.range[0],
      end: children[at]!.range[1],
    })
    const slice = (from: number, to: number): string => this.text.slice(from, to)
    return { start, end, count: children.length, child, slice, tokens: HASH_TOKENS, eol: this.eol, space: ' ' }
  }
}
