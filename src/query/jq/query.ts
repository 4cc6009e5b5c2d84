/** jq's entry point: from text to a `Query`. */
import { CompileError, isStackOverflow, RunError } from '../../support/errors.js'
import { requestLargeStack } from '../../support/large-stack.js'
import { dictFromEntries, EMPTY_LIST } from '../../tree/built.js'
import { Marked, unmarked, type MarkedValue } from '../../tree/marks.js'
import { TooDeepError } from '../../tree/order.js'
import type { Value } from '../../tree/value.js'
import { withPlaces } from '../places/query.js'
import { OutOfStackError, type Query, type QueryOptions } from '../query.js'
import type { Runtime } from './builtins/builtin.js'
import { toJson } from './builtins/strings.js'
import { environment } from './builtins/surroundings.js'
import { builtinNames, findBuiltin } from './builtins/table.js'
import { compileNode } from './compile/compiler.js'
import { MAX_DEPTH, TOO_DEEP } from './compile/depth.js'
import { define } from './compile/functions.js'
import { Scope, type Callable, type Meaning } from './compile/scope.js'
import { JqError, TOP_LEVEL } from './errors.js'
import { EMPTY_ENV, makeFilter, type Filter } from './filter.js'
import { DEFAULT_SEARCH_PATHS, Modules } from './parse/modules.js'
import { OPERATORS, predicateOperators } from './values/operators.js'
import { parseProgram } from './parse/parser.js'
import type { NodeOf, Source } from './parse/syntax.js'
import { isUpdate } from './updates.js'
import { yqHint } from './parse/yq-habits.js'

export const BUILD_CONFIGURATION = 'built into lazy-json'
const BUILTIN = '<builtin>'

export interface JqOptions extends QueryOptions {
  /** Where modules are looked for. */
  readonly searchPaths?: readonly string[]
  /** The file that the program came from. */
  readonly file?: { readonly name: string; readonly folder: string }
  /** Whether the definitions in `~/.jq` are in force. */
  readonly readsHomeFile?: boolean
  /** Whether a program with no main expression is an error, as in jq, rather than `.`. */
  readonly needsMain?: boolean
}

/** An error that the program did not catch. */
export class UncaughtError extends RunError {
  constructor(readonly value: Value) {
    super(typeof value === 'string' ? value : `(not a string): ${toJson(value)}`)
  }
}

export function compileJq(text: string, options: JqOptions = {}): Query {
  return withPlaces((given) => compilePlain(text, given), options)
}

function compilePlain(text: string, options: JqOptions): Query {
  const source: Source = { name: options.file?.name ?? TOP_LEVEL, text }
  const runtime: Runtime = {
    host: {},
    readsInputs: false,
    searchPaths: options.searchPaths ?? DEFAULT_SEARCH_PATHS,
    programFolder: options.file?.folder ?? process.cwd(),
    builtinNames,
    describeModule: (name) => modules.describe(name),
  }
  let needsLargeStack = false
  const root = rootScope(source, runtime, options, ({ name }) => (needsLargeStack ||= name !== BUILTIN))
  const modules = new Modules(runtime.searchPaths, root)
  let filter: Filter
  let updates: boolean
  let plain: Query['program']
  try {
    const program = parseProgram(source)
    if (options.needsMain && !program.hasMain) throw new CompileError('Top-level program not given (try ".")')
    const scope = modules.link(
      program,
      options.readsHomeFile ? modules.withHomeFile(root) : root,
      runtime.programFolder,
    )
    filter = scope.compile(program.body)
    updates = isUpdate(program.body)
    if (program.imports.length === 0 && !options.readsHomeFile)
      plain = { body: program.body, variables: options.variables }
  } catch (error) {
    if (isStackOverflow(error)) throw new CompileError('the expression is nested too deeply')
    const hint = yqHint(text)
    throw hint && error instanceof CompileError ? new CompileError(error.message, { place: error.place, hint }) : error
  }
  if (needsLargeStack) requestLargeStack()
  return {
    language: 'jq',
    canGiveMany: !filter.maybe,
    isUpdate: updates,
    program: plain,
    readsInputs: runtime.readsInputs,
    readsPlaces: runtime.readsPlaces,
    run(input, emit, host = {}) {
      runtime.host = host
      try {
        filter.each(input, EMPTY_ENV, (result) => emit(unmarked(result), result))
      } catch (error) {
        throw asFailure(error)
      }
    },
  }
}

function asFailure(error: unknown): unknown {
  if (error instanceof JqError) return new UncaughtError(error.value)
  if (error instanceof TooDeepError) return new UncaughtError(error.message)
  const hint = 'see that the recursion ends, or make the recursive call the last step of its function'
  if (error === TOO_DEEP)
    return new RunError(`the recursion is too deep: the limit is ${MAX_DEPTH.toLocaleString('en')} levels`, { hint })
  if (isStackOverflow(error))
    return new OutOfStackError('the program ran out of stack: its recursion is too deep', { hint, cause: error })
  return error instanceof RangeError ? new RunError(`a value grew too large: ${error.message}`) : error
}

function rootScope(
  source: Source,
  runtime: Runtime,
  { variables = new Map(), onComparison }: QueryOptions,
  noteDeepRecursion: (source: Source) => void,
): Scope {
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
      const text = { name: BUILTIN, text: found }
      const { definition } = parseProgram(text).body as NodeOf<'define'>
      written.set(name, (define(definition, bare.inSource(text)).find(name) as { call: Callable }).call)
    }
    return written.get(name)
  }
  const compiler = { compile: compileNode, builtin, builtinNames, noteDeepRecursion, operators: OPERATORS }
  const bare = new Scope(compiler, source)
  const own = onComparison ? new Scope({ ...compiler, operators: predicateOperators(onComparison) }, source) : bare
  let scope = own.with('$ENV', { kind: 'function', call: () => environment([], runtime) })
  const given = dictFromEntries(Object.entries({ positional: EMPTY_LIST, named: dictFromEntries(variables) }))
  scope = scope.with('$ARGS', { kind: 'constant', value: given })
  scope = scope.with('$JQ_BUILD_CONFIGURATION', { kind: 'constant', value: BUILD_CONFIGURATION })
  for (const [name, value] of variables as ReadonlyMap<string, MarkedValue>)
    scope = scope.with(`$${name}`, meaningOf(value))
  return scope
}

/** The compiler folds constants as plain values, so one with marks is not made a constant. */
function meaningOf(value: MarkedValue): Meaning {
  return value instanceof Marked
    ? { kind: 'function', call: () => makeFilter({ one: () => value }) }
    : { kind: 'constant', value }
}
