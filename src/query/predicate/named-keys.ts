/** The keys that a predicate reads from its row, as far as its form tells. A key that is computed is not among them. */
import { parseCel, type Node as CelNode } from '../cel/parser.js'
import { parseProgram } from '../jq/parse/parser.js'
import type { Node as JqNode } from '../jq/parse/syntax.js'
import type { Language } from '../query.js'

/** Keys from the row down. `null` stands for any child: `.tags[].name` is `['tags', null, 'name']`. */
export type KeyPath = readonly (string | null)[]

type Note = (path: KeyPath) => KeyPath

/** For a text that compiles. A path comes after the shorter ones that it starts with. */
export function namedKeys(text: string, language: Language): KeyPath[] {
  const found = new Map<string, KeyPath>()
  const note: Note = (path) => {
    found.set(JSON.stringify(path), path)
    return path
  }
  if (language === 'jq') followJq(parseProgram({ name: '', text }).body, [], note)
  else followCel(parseCel(text).root, new Map([['_', []]]), note)
  return [...found.values()]
}

/** jq's builtins that run their parameters on their own input, and those that run them on its children. */
const ON_INPUT = /^(select|IN|isempty|first|last|test|contains|inside|startswith|endswith|index)$/
const ON_CHILDREN = /^(map|any|all)$/
/** These give their input, or nothing. */
const PASSING = /^(select|objects|arrays|values)$/

/** `input` is the place in the row that the node is given. Returns the place that it gives, if it gives one. */
function followJq(node: JqNode, input: KeyPath | undefined, note: Note): KeyPath | undefined {
  if (!input) return undefined
  const follow = (child: JqNode): KeyPath | undefined => followJq(child, input, note)
  const followAll = (...children: JqNode[]): undefined => void children.forEach(follow)
  switch (node.kind) {
    case 'identity':
      return input
    case 'index': {
      const target = follow(node.target)
      if (!target || node.key.kind !== 'literal') return followAll(node.key)
      return typeof node.key.value === 'string' ? note([...target, node.key.value]) : [...target, null]
    }
    case 'iterate': {
      const target = follow(node.target)
      return target && [...target, null]
    }
    case 'pipe':
      return followJq(node.right, follow(node.left), note)
    case 'try':
      return follow(node.body)
    case 'binary':
    case 'and':
    case 'or':
    case 'alternative':
      return followAll(node.left, node.right)
    case 'comma':
      return followAll(...node.parts)
    case 'string':
      return followAll(...node.parts.filter((part) => typeof part !== 'string'))
    case 'array':
      return node.body && followAll(node.body)
    case 'slice':
      return followAll(node.target)
    case 'negate':
      return followAll(node.operand)
    case 'if':
      return followAll(node.condition, node.yes, node.no)
    case 'bind':
      return followAll(node.source, node.body)
    case 'call': {
      const [first, second] = node.parameters
      if (first && ON_CHILDREN.test(node.name))
        followJq(second ?? first, second ? follow(first) : [...input, null], note)
      else if (ON_INPUT.test(node.name)) followAll(...node.parameters)
      return PASSING.test(node.name) ? input : undefined
    }
    default:
      return undefined
  }
}

const CEL_LOOPS = /^(all|exists|exists_one|existsOne|filter|map)$/

/** `places` has the variables that stand for a place in the row. */
function followCel(node: CelNode, places: ReadonlyMap<string, KeyPath>, note: Note): KeyPath | undefined {
  const follow = (child: CelNode): KeyPath | undefined => followCel(child, places, note)
  switch (node.op) {
    case 'value':
    case 'map':
      return undefined
    case 'id':
      return places.get(node.args)
    case '.':
    case '.?': {
      const target = follow(node.args[0])
      // The parser is given underscores in place of a name in backticks.
      return target && (/^_+$/.test(node.args[1]) ? undefined : note([...target, node.args[1]]))
    }
    case '[]':
    case '[?]': {
      const [target, key] = [follow(node.args[0]), node.args[1]]
      if (!target || key.op !== 'value') return void follow(key)
      return typeof key.args === 'string' ? note([...target, key.args]) : [...target, null]
    }
    case '!_':
    case '-_':
      return void follow(node.args)
    case 'call':
      return void node.args[1].forEach(follow)
    case 'rcall': {
      const [name, receiver, [variable, ...rest]] = node.args
      const target = follow(receiver)
      if (!CEL_LOOPS.test(name)) return void node.args[2].forEach(follow)
      if (target && variable?.op === 'id' && rest.length === 1)
        followCel(rest[0]!, new Map(places).set(variable.args, [...target, null]), note)
      return undefined
    }
    default:
      return void node.args.forEach(follow)
  }
}
