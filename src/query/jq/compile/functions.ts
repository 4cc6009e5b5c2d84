/**
 * `def` and calls. A body is compiled when it is first called, and again for each mix of closures that give exactly
 * one result and closures that may not, so that most functions get the direct path.
 */
import { nearest } from '../../../support/nearest.js'
import type { MarkedValue } from '../../../tree/marks.js'
import { compileError } from '../errors.js'
import {
  ancestor,
  eachCombination,
  Env,
  makeFilter,
  TailCall,
  type Emit,
  type Filter,
  type Located,
} from '../filter.js'
import type { Definition, Node, NodeOf } from '../parse/syntax.js'
import { counted } from './depth.js'
import type { Meaning, Scope } from './scope.js'

interface Closure {
  readonly filter: Filter
  readonly env: Env
}

interface Variant {
  /** Missing while it is being compiled. */
  body: Filter | undefined
  isSingle: boolean
  isRecursive: boolean
}

/** In a scope, the function whose body is being compiled. No program can spell this name. */
const ENCLOSING = '<enclosing>'

export function define(definition: Definition, outer: Scope): Scope {
  const { name, parameters } = definition
  const variants = new Map<string, Variant>()
  const self: Meaning = { kind: 'function', call }
  const scope = outer.with(`${name}/${parameters.length}`, self)

  function variantFor(singles: readonly boolean[]): Variant {
    const key = singles.join()
    const known = variants.get(key)
    if (known) {
      known.isRecursive ||= !known.body
      return known
    }
    const inner = parameters.reduce(
      (inner, { name, isValue }, position) => inner.withSlot(isValue ? `$${name}` : `${name}/0`, singles[position]),
      scope.with(ENCLOSING, self),
    )
    // A recursive call is first taken to give one result. If the body then does not, that was wrong.
    const variant: Variant = { body: undefined, isSingle: true, isRecursive: false }
    const settled = variants.set(key, variant).size
    let body = inner.compile(definition.body, true)
    variant.isSingle = body.one !== undefined
    if (variant.isRecursive && !variant.isSingle) {
      for (const stale of [...variants.keys()].slice(settled)) variants.delete(stale)
      body = inner.compile(definition.body, true)
    }
    variant.body = body
    return variant
  }

  function call(nodes: readonly Node[], site: Scope, isTail: boolean): Filter {
    const given = nodes.map((node) => site.compile(node))
    const variant = variantFor(given.map(({ one }, position) => parameters[position]!.isValue || one !== undefined))
    const values = given.filter((_, position) => parameters[position]!.isValue)
    const isRecursive = !variant.body
    // A closure that is passed to the next round may wrap that of the last, and so nest as deeply as calls would.
    const isLoop = isTail && site.find(ENCLOSING) === self && values.length === given.length
    if (isRecursive && !isLoop) site.compiler.noteDeepRecursion(outer.source)
    const [callOne, callEach, callPaths] = isRecursive ? COUNTED_RUNS : [runOne, runEach, runPaths]
    const closures = nodes.map((node, position) => closureMaker(node, given[position]!, site))
    const hops = site.depth - outer.depth
    const frame = (env: Env, valueAt: (position: number) => MarkedValue): Env =>
      parameters.reduce(
        (inner, { isValue }, position) => new Env(inner, isValue ? valueAt(position) : closures[position]!(env)),
        ancestor(env, hops),
      )
    const eachFrame = (input: MarkedValue, env: Env, use: Emit<Env>): void =>
      eachCombination(values, input, env, (chosen) => use(frame(env, () => chosen.shift()!)))
    const paths: Filter['paths'] = (item, env, emit) =>
      eachFrame(item.value, env, (inner) => callPaths(variant.body!, item, inner, emit))
    if (!values.every(({ one }) => one)) {
      const each: Filter['each'] = (input, env, emit) =>
        eachFrame(input, env, (inner) => callEach(variant.body!, input, inner, emit))
      return makeFilter({ each, paths })
    }
    const enter = (input: MarkedValue, env: Env): Env =>
      given.length === 0 ? ancestor(env, hops) : frame(env, (position) => given[position]!.one!(input, env))
    const deferred = (input: MarkedValue, env: Env): TailCall => new TailCall(variant.body!, input, enter(input, env))
    if (!variant.isSingle) {
      const each: Filter['each'] = (input, env, emit) => callEach(variant.body!, input, enter(input, env), emit)
      return makeFilter({ each: isTail ? deferred : each, paths })
    }
    const one = (input: MarkedValue, env: Env): MarkedValue => callOne(variant.body!, input, enter(input, env))
    // In tail position only `runOne` ever sees the result, and it looks for a `TailCall`.
    const tail = deferred as unknown as typeof one
    return makeFilter({ one: isTail ? tail : one, each: (input, env, emit) => emit(one(input, env)), paths })
  }

  return scope
}

function runOne(body: Filter, input: MarkedValue, env: Env): MarkedValue {
  let result: MarkedValue | TailCall = body.one!(input, env)
  while (result instanceof TailCall) result = result.body.one!(result.input, result.env)
  return result
}

function runEach(body: Filter, input: MarkedValue, env: Env, emit: Emit): void {
  let next = body.each(input, env, emit)
  while (next instanceof TailCall) next = next.body.each(next.input, next.env, emit)
}

function runPaths(body: Filter, item: Located, env: Env, emit: Emit<Located>): void {
  body.paths(item, env, emit)
}

const COUNTED_RUNS = [counted(runOne), counted(runEach), counted(runPaths)] as const

/** A closure that is only handed on is not wrapped again, so a loop does not build a chain of them. */
function closureMaker(node: Node, filter: Filter, site: Scope): (env: Env) => Closure {
  const meaning = node.kind === 'call' && node.parameters.length === 0 ? site.find(`${node.name}/0`) : undefined
  if (meaning?.kind !== 'slot') return (env) => ({ filter, env })
  return (env) => ancestor(env, site.depth - meaning.depth).held as Closure
}

export function compileCall(node: NodeOf<'call'>, scope: Scope, isTail: boolean): Filter {
  const name = `${node.name}/${node.parameters.length}`
  const meaning = scope.find(name)
  if (meaning?.kind === 'slot') return callClosure(scope.depth - meaning.depth, meaning.isSingle)
  const call = meaning?.kind === 'function' ? meaning.call : scope.compiler.builtin(name)
  if (!call) throw compileError(scope.source, node.at, `${name} is not defined`, hintForUnknown(node, scope))
  return call(node.parameters, scope, isTail)
}

function callClosure(hops: number, isSingle: boolean): Filter {
  const closureIn = (env: Env): Closure => ancestor(env, hops).held as Closure
  return makeFilter({
    one: isSingle ? (input, env) => closureIn(env).filter.one!(input, closureIn(env).env) : undefined,
    each: (input, env, emit) => closureIn(env).filter.each(input, closureIn(env).env, emit),
    paths: (item, env, emit) => closureIn(env).filter.paths(item, closureIn(env).env, emit),
  })
}

function hintForUnknown({ name, at, parameters }: NodeOf<'call'>, scope: Scope): string | undefined {
  const { text } = scope.source
  const keyStart = /\.([A-Za-z_][\w-]*-)$/.exec(text.slice(0, at))?.[1]
  if (keyStart) return `a key with a dash needs quotes: ."${keyStart}${/^[\w-]+/.exec(text.slice(at))![0]}"`
  const known = [...scope.names(), ...scope.compiler.builtinNames()].filter((entry) => entry.includes('/'))
  const otherArities = known.filter((entry) => entry.startsWith(`${name}/`))
  if (otherArities.length > 0) return `there is ${otherArities.join(' and ')}; parameters are separated by ;`
  const near = nearest(name, new Set(known.map((entry) => entry.split('/')[0]!)))
  const asKey = parameters.length === 0 ? `the key ${name} is written .${name}` : undefined
  return near ? `did you mean ${near}?${asKey ? ` (${asKey})` : ''}` : asKey
}
