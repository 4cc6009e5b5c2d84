/** Turns CEL's syntax tree into closures. Every value is `dyn`: types are checked as it runs. */
import { nearest } from '../../support/nearest.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { Dict } from '../../tree/value.js'
import { asCelError, CelError } from './errors.js'
import { extreme } from './functions/math.js'
import { asBool, asOptional, MACROS, type Evaluate } from './macros.js'
import { BINARY, negate, select, selectOptional } from './operators.js'
import { dispatch, type Overload } from './overloads.js'
import { celError, type Node, type Syntax } from './parser.js'
import { CelMap, CelType, DURATION, itemsOf, TIMESTAMP, type CelValue } from './values.js'

const TYPES = [
  ...'bool bytes double int list map null_type optional_type string type uint'.split(' '),
  TIMESTAMP,
  DURATION,
]

/** The variables in force, by slot. The root is the first. */
type Names = readonly string[]

export class Compiler {
  /** The functions and, with their dot, the methods that the expression calls. */
  readonly calledNames = new Set<string>()

  constructor(
    private readonly syntax: Syntax,
    private readonly overloads: readonly Overload[],
    private readonly variables: ReadonlyMap<string, MarkedValue>,
    private readonly onComparison?: (a: CelValue, b: CelValue) => void,
  ) {}

  compile(node: Node, names: Names = ['_']): Evaluate {
    const evaluate = this.compileBare(node, names)
    if (node.op === 'value' || node.op === 'id') return evaluate
    return (frame) => {
      try {
        return evaluate(frame)
      } catch (error) {
        if (error instanceof CelError) error.at ??= node.pos
        throw error
      }
    }
  }

  private compileBare(node: Node, names: Names): Evaluate {
    const inner = (child: Node): Evaluate => this.compile(child, names)
    switch (node.op) {
      case 'value': {
        const value = this.syntax.literalOf(node)
        return () => value
      }
      case 'id':
        return this.identifier(node.args, node.start, names)
      case '.':
      case '.?': {
        const dotted = qualifiedName(node)
        if (dotted && TYPES.includes(dotted)) return this.identifier(dotted, node.start, names)
        const [target, field] = [inner(node.args[0]), this.syntax.fieldOf(node)]
        if (node.op === '.?') return (frame) => selectOptional(target(frame), field)
        return (frame) => {
          const parent = target(frame)
          return (parent instanceof Dict ? parent.getMarked(field) : undefined) ?? select(parent, field)
        }
      }
      case 'list':
        return this.list(node, names)
      case 'map':
        return this.map(node, names)
      case 'call':
        return this.call(node, node.args[0], node.args[1], names)
      case 'rcall':
        return this.method(node, names)
      case '?:': {
        const [test, yes, no] = node.args.map(inner) as [Evaluate, Evaluate, Evaluate]
        return (frame) => (asBool(test(frame)) ? yes : no)(frame)
      }
      case '!_':
      case '-_': {
        const operand = inner(node.args)
        return node.op === '!_' ? (frame) => !asBool(operand(frame)) : (frame) => negate(unmarked(operand(frame)))
      }
      default: {
        const [left, right] = node.args.map(inner) as [Evaluate, Evaluate]
        if (node.op === '&&' || node.op === '||') return logic(node.op === '||', left, right)
        const operate = node.op === '[]' ? select : node.op === '[?]' ? selectOptional : BINARY[node.op]!
        const { onComparison } = this
        if (!onComparison || !/^(?:[=!]=|[<>]=?|in)$/.test(node.op))
          return (frame) => operate(unmarked(left(frame)), unmarked(right(frame)))
        return (frame) => {
          const [a, b] = [unmarked(left(frame)), unmarked(right(frame))]
          onComparison(a, Array.isArray(b) && node.op === 'in' ? ((b[0] as CelValue | undefined) ?? null) : b)
          return operate(a, b)
        }
      }
    }
  }

  private identifier(name: string, at: number, names: Names): Evaluate {
    const slot = names.lastIndexOf(name)
    if (slot >= 0) return (frame) => frame[slot] as CelValue
    const value = this.variables.has(name)
      ? this.variables.get(name)
      : TYPES.includes(name)
        ? new CelType(name)
        : undefined
    if (value !== undefined) return () => value
    const dashed = /\.([\w-]+-)$/.exec(this.syntax.text.slice(0, at))?.[1]
    const near = nearest(name, [...names, ...this.variables.keys()])
    const hint = dashed
      ? `a key with a dash is written ["${dashed}${name}"]`
      : near
        ? `did you mean ${near}?`
        : `the data is _, so its key is _.${name}`
    throw celError(this.syntax.text, at, `undeclared reference to '${name}'`, hint)
  }

  private list(node: Node & { op: 'list' }, names: Names): Evaluate {
    const items = node.args.map((item, at) =>
      this.element(item, node.args[at - 1]?.end ?? node.start, item.start, names),
    )
    return (frame) => items.map((item) => item(frame)).filter((value) => value !== undefined)
  }

  private map(node: Node & { op: 'map' }, names: Names): Evaluate {
    const entries = node.args.map(([key, value], at) => ({
      key: this.compile(key, names),
      value: this.element(value, node.args[at - 1]?.[1].end ?? node.start, key.start, names),
    }))
    return (frame) => {
      const built = new CelMap()
      for (const entry of entries) {
        const [key, value] = [entry.key(frame), entry.value(frame)]
        if (value !== undefined) built.add(key, value)
      }
      return built
    }
  }

  /** An item or an entry's value. If it is marked `?` and has no value, it is left out. */
  private element(
    node: Node,
    markFrom: number,
    markTo: number,
    names: Names,
  ): (frame: CelValue[]) => CelValue | undefined {
    const evaluate = this.compile(node, names)
    return this.syntax.hasOptionalMark(markFrom, markTo) ? (frame) => asOptional(evaluate(frame)).value : evaluate
  }

  private method(node: Node & { op: 'rcall' }, names: Names): Evaluate {
    const [name, receiver, parameters] = node.args
    const space = receiver.op === 'id' && !names.includes(receiver.args) && !this.variables.has(receiver.args)
    if (space) return this.call(node, `${receiver.args}.${name}`, parameters, names)
    const macro = MACROS.get(name)
    const count = macro?.variables[parameters.length]
    if (!macro || count === undefined) return this.call(node, `.${name}`, [receiver, ...parameters], names)
    const bound = [...names, ...parameters.slice(0, count).map((parameter) => this.variableName(parameter))]
    const slots = bound.map((_, slot) => slot).slice(names.length)
    const target = this.compile(receiver, names)
    const bodies = parameters.slice(count).map((body) => this.compile(body, bound))
    return (frame) => macro.run(target(frame), frame, slots, bodies)
  }

  private variableName(node: Node): string {
    if (node.op === 'id') return node.args
    throw celError(this.syntax.text, node.start, "expected a variable's name", 'as in list.filter(x, x > 1)')
  }

  private call(node: Node, name: string, parameters: readonly Node[], names: Names): Evaluate {
    const [first, second, third] = parameters
    if (name === 'has' && first?.op === '.') {
      const [target, field] = [this.compile(first.args[0], names), this.syntax.fieldOf(first)]
      return (frame) => selectOptional(target(frame), field).value !== undefined
    }
    if (name === 'cel.bind' && parameters.length === 3) {
      const value = this.compile(second!, names)
      const body = this.compile(third!, [...names, this.variableName(first!)])
      return (frame) => {
        frame[names.length] = value(frame)
        return body(frame)
      }
    }
    this.calledNames.add(name)
    const fitting = this.overloads.filter((known) => known.name === name && known.types.length === parameters.length)
    const isExtreme = name === 'math.greatest' || name === 'math.least'
    if (fitting.length === 0 && !isExtreme) this.refuseCall(node, name, names)
    const operands = parameters.map((parameter) => this.compile(parameter, names))
    return (frame) => {
      const values = operands.map((operand) => operand(frame))
      return isExtreme ? extreme(name, itemsOf(values)) : dispatch(fitting, values)
    }
  }

  private refuseCall(node: Node, name: string, names: Names): never {
    const known = [
      ...this.overloads.map((overload) => overload.name),
      ...Array.from(MACROS.keys(), (macro) => `.${macro}`),
    ]
    known.push('math.greatest', 'math.least', 'cel.bind')
    const [space] = name.split('.')
    if (node.op === 'rcall' && space && !known.some((other) => other.startsWith(`${space}.`)))
      this.compile(node.args[1], names)
    const at = node.op === 'rcall' ? node.args[1].end : node.start
    if (known.includes(name)) throw celError(this.syntax.text, at, `${name}() does not take this many parameters`)
    const near = nearest(name, known)
    throw celError(this.syntax.text, at, `unknown function ${name}()`, near && `did you mean ${near}()?`)
  }
}

function qualifiedName(node: Node): string | undefined {
  const owner = node.op === '.' ? qualifiedName(node.args[0]) : undefined
  return node.op === 'id' ? node.args : owner && `${owner}.${(node.args as [Node, string])[1]}`
}

/** `&&` and `||` commute: either side can decide, even if the other fails. */
function logic(decisive: boolean, left: Evaluate, right: Evaluate): Evaluate {
  return (frame) => {
    let failure: CelError | undefined
    try {
      if (asBool(left(frame)) === decisive) return decisive
    } catch (error) {
      failure = asCelError(error)
    }
    if (asBool(right(frame)) === decisive) return decisive
    if (failure) throw failure
    return !decisive
  }
}
