/** The statements of a body, arranged as the tree has them: a block nests under its type and its labels. */
import { quoted } from '../../support/words.js'
import { HclFault, type Attribute, type Block, type Statement } from './nodes.js'

/** The blocks whose first keys are the same, up to the one at `depth`. */
export interface Group {
  readonly kind: 'group'
  readonly depth: number
  readonly blocks: Block[]
}

export type Member = Attribute | Group

/** By name, in the order of the text. In an object, the last of a repeated key counts; in a body a repeat is an error. */
export function membersOf(statements: readonly Statement[], isObject = false): Map<string, Member> {
  const members = new Map<string, Member>()
  for (const statement of statements) {
    const { name, start } = statement.kind === 'block' ? statement.keys[0]! : statement.key
    const earlier = members.get(name)
    if (earlier && !isObject && (earlier.kind === 'attribute' || statement.kind === 'attribute'))
      throw new HclFault(`duplicate key ${quoted(name)}: it is already defined`, start)
    if (statement.kind === 'attribute') members.set(name, statement)
    else addBlock(members, statement, 0)
  }
  return members
}

/** The groups under the next label. Undefined if the blocks have no more labels. */
export function subgroupsOf({ blocks, depth }: Group): Map<string, Member> | undefined {
  const endsHere = ({ keys }: Block): boolean => keys.length === depth + 1
  const odd = blocks.find((block) => endsHere(block) !== endsHere(blocks[0]!))
  if (odd)
    throw new HclFault(
      `this ${odd.keys[0]!.name} block has another number of labels than the first, so one tree cannot hold both`,
      odd.start,
    )
  if (endsHere(blocks[0]!)) return undefined
  const members = new Map<string, Member>()
  for (const block of blocks) addBlock(members, block, depth + 1)
  return members
}

function addBlock(members: Map<string, Member>, block: Block, depth: number): void {
  const { name } = block.keys[depth]!
  if (!(members.get(name) as Group | undefined)?.blocks.push(block))
    members.set(name, { kind: 'group', depth, blocks: [block] })
}

/** Whether blocks with these keys are a list: there are several, or `--list` names their type or last label. */
export function isBlockList(keys: readonly string[], count: number, listed: readonly string[] = []): boolean {
  return count > 1 || listed.includes(keys[0]!) || listed.includes(keys.at(-1)!)
}

export function namesOf({ keys }: Block): string[] {
  return keys.map(({ name }) => name)
}
