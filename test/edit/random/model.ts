/** A plain, mutable tree that random edits are mirrored on, and that remembers which nodes they came near. */
import type { Choices } from './choices.js'

export interface Node {
  key?: string
  kind: 'scalar' | 'list' | 'object'
  scalar?: string | number | boolean | null
  children: Node[]
  /** Its own lines may have changed. */
  isNear?: boolean
  /** It got a new value, so the comments inside the old one may be gone. */
  isReplaced?: boolean
}

const AWKWARD = ['', ' ', '- ', '# ', 'a: ', '"', "'", '\\', ', ', '[', '}', '*', '\t', 'é😀', 'a\n', '\n', '"""', '0']

export function dataOf({ kind, scalar, children }: Node): unknown {
  if (kind === 'scalar') return scalar
  return kind === 'list' ? children.map(dataOf) : Object.fromEntries(children.map((node) => [node.key, dataOf(node)]))
}

export function nodesUnder(node: Node): Node[] {
  return [node, ...node.children.flatMap(nodesUnder)]
}

/** Scalars are all different, so that it is clear which list item an edit meant. */
export function randomNode(choices: Choices, depth: number, kind?: Node['kind'], isAwkward = false): Node {
  kind ??= depth === 0 ? 'scalar' : choices.pick(['scalar', 'scalar', 'object', 'list'] as const)
  if (kind === 'scalar') {
    const id = choices.id()
    const text = isAwkward ? choices.pick(AWKWARD) + id + choices.pick(AWKWARD) : `some text ${id}`
    return { kind, scalar: choices.pick([id, text, text, id + 0.5]), children: [] }
  }
  const itemKind = kind === 'list' && depth > 1 && choices.oneIn(2) ? 'object' : undefined
  const children = Array.from({ length: choices.pick([1, 2, 3, 4, 0]) }, () => ({
    ...randomNode(choices, depth - 1, itemKind, isAwkward),
    key: kind === 'object' ? randomKey(choices, isAwkward) : undefined,
  }))
  return { kind, children }
}

function randomKey(choices: Choices, isAwkward: boolean): string {
  return `${isAwkward && choices.oneIn(3) ? choices.pick(AWKWARD) : ''}k${choices.id()}`
}

export interface Edit {
  readonly expression: string
  readonly moves: boolean
}

/** Moves an entry from one object to the end of another that is not inside it. Undefined if there are no such two. */
export function randomTransfer(choices: Choices, root: Node): string | undefined {
  const objectsUnder = (node: Node, path: string): [Node, string][] => [
    ...(node.kind === 'object' ? [[node, path] as [Node, string]] : []),
    ...node.children.flatMap((child, at) => objectsUnder(child, `${path}[${JSON.stringify(child.key ?? at)}]`)),
  ]
  const objects = objectsUnder(root, '.')
  const [from, fromPath] = choices.pick(objects) ?? []
  const entry = from && choices.pick(from.children)
  if (!entry) return undefined
  const [to, toPath] =
    choices.pick(objects.filter(([node]) => node !== from && !nodesUnder(entry).includes(node))) ?? []
  if (!to) return undefined
  to.children.push(...from.children.splice(from.children.indexOf(entry), 1))
  const step = `[${JSON.stringify(entry.key)}]`
  return `${toPath}${step} = ${fromPath}${step} | del(${fromPath}${step})`
}

/** Makes one edit to the model, and gives the jq that does the same. */
export function randomEdit(choices: Choices, root: Node): Edit {
  let [parent, path] = [root, '.']
  const pathOf = (node: Node): string => `${path}[${JSON.stringify(node.key ?? parent.children.indexOf(node))}]`
  while (parent.children.some(({ kind }) => kind !== 'scalar') && !choices.oneIn(3)) {
    const next = choices.pick(parent.children.filter(({ kind }) => kind !== 'scalar'))
    ;[path, parent] = [pathOf(next), next]
  }
  const { children } = parent
  const isList = parent.kind === 'list'
  const action = children.length === 0 ? 'add' : choices.pick(['set', 'add', 'delete', 'rename', 'move'] as const)
  const at = choices.below(children.length + Number(action === 'add'))
  const child = children[at]
  // A list of TOML tables that gets anything else has to be written anew.
  const holdsObjects = isList && children.length > 0 && children.every(({ kind }) => kind === 'object')
  const fresh = holdsObjects
    ? randomNode(choices, 2, 'object', true)
    : randomNode(choices, choices.pick([0, 0, 2]), undefined, true)
  const value = JSON.stringify(dataOf(fresh))
  const key = randomKey(choices, true)
  // Brackets, commas and a shared dash are at a container's ends.
  const markEnds = (): void => [parent, children[0], children.at(-1)].forEach((node) => node && (node.isNear = true))
  const rearranged = (update: string): string =>
    `${path} |= (${isList ? update : `to_entries | ${update} | from_entries`})`

  if (action === 'set' || (action === 'rename' && isList)) {
    const expression = `${pathOf(child)} = ${value}`
    Object.assign(child, { scalar: undefined }, fresh, { isNear: true, isReplaced: true })
    parent.isNear = true
    return { expression, moves: false }
  }
  if (action === 'rename') {
    const old = JSON.stringify(child.key)
    child.key = key
    for (const node of nodesUnder(child)) node.isNear = true
    return { expression: rearranged(`(.[] | select(.key == ${old})).key = ${JSON.stringify(key)}`), moves: false }
  }
  markEnds()
  let expression: string
  if (action === 'delete') {
    expression = `del(${pathOf(child)})`
    children.splice(at, 1)
  } else if (action === 'add') {
    const item = isList ? value : `{key: ${JSON.stringify(key)}, value: ${value}}`
    expression = rearranged(`.[:${at}] + [${item}] + .[${at}:]`)
    children.splice(at, 0, { ...fresh, key: isList ? undefined : key })
  } else {
    expression = rearranged(`.[${at}:] + .[:${at}]`)
    children.push(...children.splice(0, at))
  }
  markEnds()
  return { expression, moves: action === 'move' }
}
