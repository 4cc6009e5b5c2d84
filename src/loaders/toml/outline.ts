/** TOML's statements, arranged as the tables that they describe. The loader has already refused any clash. */
import type { InlineTableNode, KeyPart, PairNode, SectionNode, Statement } from './nodes.js'

interface Named {
  /** Every place where this member's key is written. */
  readonly spellings: KeyPart[]
}

export interface Table extends Named {
  readonly kind: 'table'
  readonly members: Map<string, Member>
  /** Its `[header]`, if it has one. */
  header?: SectionNode
  /** Whether dotted keys made it. With neither those nor a header, deeper headers imply it. */
  isDotted: boolean
}

/** A list of `[[tables]]`. */
export interface Tables extends Named {
  readonly kind: 'tables'
  readonly tables: Table[]
}

export interface Pair extends Named {
  readonly kind: 'pair'
  readonly pair: PairNode
}

export type Member = Table | Tables | Pair

function newTable(isDotted = false): Table {
  return { kind: 'table', members: new Map(), spellings: [], isDotted }
}

export function outlineOf(statements: readonly Statement[]): Table {
  const root = newTable()
  for (const statement of statements) {
    if (statement.type === 'pair') addPair(root, statement)
    else {
      const table = openSection(root, statement)
      table.header = statement
      for (const pair of statement.body) addPair(table, pair)
    }
  }
  return root
}

export function outlineOfInline(node: InlineTableNode): Table {
  const table = newTable()
  for (const pair of node.body) addPair(table, pair)
  return table
}

function openSection(root: Table, { isListItem, key: { keys } }: SectionNode): Table {
  if (!isListItem) return descend(root, keys, false)
  const parent = descend(root, keys.slice(0, -1), false)
  const name = keys.at(-1)!.name
  const list = (parent.members.get(name) ?? { kind: 'tables', tables: [], spellings: [] }) as Tables
  parent.members.set(name, list)
  list.spellings.push(keys.at(-1)!)
  list.tables.push(newTable())
  return list.tables.at(-1)!
}

function addPair(table: Table, pair: PairNode): void {
  const { keys } = pair.key
  const last = keys.at(-1)!
  descend(table, keys.slice(0, -1), true).members.set(last.name, { kind: 'pair', pair, spellings: [last] })
}

function descend(table: Table, parts: readonly KeyPart[], isDotted: boolean): Table {
  for (const part of parts) {
    const member = (table.members.get(part.name) ?? newTable(isDotted)) as Table | Tables
    table.members.set(part.name, member)
    member.spellings.push(part)
    table = member.kind === 'tables' ? member.tables.at(-1)! : member
  }
  return table
}
