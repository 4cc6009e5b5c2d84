/** jq's entry point: from text to a `Query`. */
import { CompileError, isStackOverflow, RunError } from '../../support/errors.js'
import { dictFromEntries, EMPTY_LIST } from '../../tree/built.js'
import { TooDeepError } from '../../tree/order.js'
import type { Value } from '../../tree/value.js'
import type { Query, QueryOptions } from '../query.js'
import type { Runtime } from './builtins/builtin.js'
import { toJson } from './builtins/strings.js'
import { environment } from './builtins/surroundings.js'
import { builtinNames, findBuiltin } from './builtins/table.js'
import { compileNode } from './compile/compiler.js'
import { define } from './compile/functions.js'
import { Scope, type Callable } from './compile/scope.js'
import { JqError, TOP_LEVEL } from './errors.js'
import { EMPTY_ENV, type Filter } from './filter.js'
import { DEFAULT_SEARCH_PATHS, Modules } from './modules.js'
import { OPERATORS, PREDICATE_OPERATORS } from './operators.js'
import { parseProgram } from './parser.js'
import type { NodeOf, Source } from './syntax.js'

export interface JqOptions extends QueryOptions {
  /** Where modules are looked for. */
  readonly searchPaths?: readonly string[]
  /** The file that the program came from. */
  readonly file?: { readonly name: string; readonly folder: string }
  /** Whether the definitions in `~/.jq` are in force. */
  readonly readsHomeFile?: boolean
}

/** An error that the program did not catch. */
export class UncaughtError extends RunError {
  constructor(readonly value: Value) {
    super(typeof value === 'string' ? value : `(not a string): ${toJson(value)}`)
  }
}

export function compileJq(text: string, options: JqOptions = {}): Query {
  const source: Source = { name: options.file?.name ?? TOP_LEVEL, text }
  const runtime: Runtime = {
    host: {},
    readsInputs: false,
    searchPaths: options.searchPaths ?? DEFAULT_SEARCH_PATHS,
    programFolder: options.file?.folder ?? process.cwd(),
    builtinNames,
    describeModule: (name) => modules.describe(name),
  }
  const root = rootScope(source, runtime, options)
  const modules = new Modules(runtime.searchPaths, root)
  let filter: Filter
  try {
    const program = parseProgram(source)
    const scope = modules.link(
      program,
      options.readsHomeFile ? modules.withHomeFile(root) : root,
      runtime.programFolder,
    )
    filter = scope.compile(program.body)
  } catch (error) {
    throw isStackOverflow(error) ? new CompileError('the expression is nested too deeply') : error
  }
  return {
    language: 'jq',
    canGiveMany: !filter.maybe,
    readsInputs: runtime.readsInputs,
    run(input, emit, host = {}) {
      runtime.host = host
      try {
        filter.each(input, EMPTY_ENV, emit)
      } catch (error) {
        throw asFailure(error)
      }
    },
  }
}

function asFailure(error: unknown): unknown {
  if (error instanceof JqError) return new UncaughtError(error.value)
  if (error instanceof TooDeepError) return new UncaughtError(error.message)
  if (isStackOverflow(error)) {
    const hint = 'make the recursive call the last step of its function, or use reduce, until or recurse'
    return new RunError('the program ran out of stack: its recursion is too deep', { hint, cause: error })
  }
  return error instanceof RangeError ? new RunError(`a value grew too large: ${error.message}`) : error
}

function rootScope(source: Source, runtime: Runtime, { variables = new Map(), isPredicate }: QueryOptions): Scope {
  const written = new Map<string, Callable>()
  const builtin = (name: string): Callable | undefined => {
    const found = findBuiltin(name)
    if (typeof found !== 'string') {
      return (
        found &&
        ((parameters, scope) =>
          found(
            parameters.map((node) => scope.compile(node)),
            runtime,
          ))
      )
    }
    if (!written.has(name)) {
      const text = { name: '<builtin>', text: found }
      const { definition } = parseProgram(text).body as NodeOf<'define'>
      written.set(name, (define(definition, bare.inSource(text)).find(name) as { call: Callable }).call)
    }
    return written.get(name)
  }
  const compiler = { compile: compileNode, builtin, builtinNames, operators: OPERATORS }
  const bare = new Scope(compiler, source)
  const own = isPredicate ? new Scope({ ...compiler, operators: PREDICATE_OPERATORS }, source) : bare
  let scope = own.with('$ENV', { kind: 'function', call: () => environment([], runtime) })
  const given = dictFromEntries(Object.entries({ positional: EMPTY_LIST, named: dictFromEntries(variables) }))
  scope = scope.with('$ARGS', { kind: 'constant', value: given })
  for (const [name, value] of variables) scope = scope.with(`$${name}`, { kind: 'constant', value })
  return scope
}
