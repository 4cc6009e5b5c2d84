import type { Value } from '../../../tree/value.js'
import type { Filter } from '../filter.js'
import type { Operators } from '../values/operators.js'
import type { Node, Source } from '../parse/syntax.js'

/** Compiles a call, given its parameters as written and the scope at the call. */
export type Callable = (parameters: readonly Node[], scope: Scope, isTail: boolean) => Filter

/** `depth` is the length that the run-time `Env` has once the slot is in it. */
export type Meaning =
  | { readonly kind: 'slot'; readonly depth: number; readonly isSingle: boolean }
  | { readonly kind: 'constant'; readonly value: Value }
  | { readonly kind: 'function'; readonly call: Callable }

/** What the pieces of the compiler need from the whole. */
export interface Compiler {
  /** With `isTail`, nothing is left to do after the node, so its filter may return a `TailCall`. */
  compile(node: Node, scope: Scope, isTail?: boolean): Filter
  builtin(name: string): Callable | undefined
  builtinNames(): readonly string[]
  /** Told of each recursive call that takes stack, with the text that defines the function. */
  noteDeepRecursion(source: Source): void
  readonly operators: Operators
}

/** The names in force at a place in a program: `$variable`, `*label` and `function/arity`. */
export class Scope {
  constructor(
    readonly compiler: Compiler,
    readonly source: Source,
    readonly depth = 0,
    private readonly entry?: { readonly name: string; readonly meaning: Meaning; readonly outer: Scope },
  ) {}

  compile(node: Node, isTail = false): Filter {
    return this.compiler.compile(node, this, isTail)
  }

  with(name: string, meaning: Meaning): Scope {
    const depth = meaning.kind === 'slot' ? meaning.depth : this.depth
    return new Scope(this.compiler, this.source, depth, { name, meaning, outer: this })
  }

  /** Adds a name whose value the caller pushes on the `Env`. `isSingle` is for closures: one result exactly. */
  withSlot(name: string, isSingle = true): Scope {
    return this.with(name, { kind: 'slot', depth: this.depth + 1, isSingle })
  }

  /** The same names, for the text of another file. */
  inSource(source: Source): Scope {
    return new Scope(this.compiler, source, this.depth, this.entry)
  }

  find(name: string): Meaning | undefined {
    for (let { entry } = this; entry; entry = entry.outer.entry) if (entry.name === name) return entry.meaning
    return undefined
  }

  /** Innermost first. */
  names(): string[] {
    const names: string[] = []
    for (let { entry } = this; entry; entry = entry.outer.entry) names.push(entry.name)
    return names
  }
}
