/** `import`, `include` and `modulemeta`. */
import { readFileSync, statSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { lazyModule } from '../../../support/package.js'
import { dictFromEntries, EMPTY_DICT, listOf } from '../../../tree/built.js'
import { Dict, List, type Value } from '../../../tree/value.js'
import { define } from '../compile/functions.js'
import type { Scope } from '../compile/scope.js'
import { compileError, fail } from '../errors.js'
import { parseValuesAsJq } from '../values/json-parser.js'
import { parseProgram } from './parser.js'
import type { Definition, Import, Node, Program } from './syntax.js'

const os = lazyModule<typeof import('node:os')>('node:os')

export const DEFAULT_SEARCH_PATHS = ['~/.jq', '$ORIGIN/../lib/jq', '$ORIGIN/../lib']

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile()
  } catch {
    return false
  }
}

function definitionsOf({ body }: Program): { definitions: Definition[]; rest: Node } {
  const definitions: Definition[] = []
  for (; body.kind === 'define'; body = body.rest) definitions.push(body.definition)
  return { definitions, rest: body }
}

function metadataOf(node: Node | undefined, at: number, scope: Scope): Dict {
  const { constant } = node ? scope.compile(node) : { constant: EMPTY_DICT }
  if (constant instanceof Dict) return constant
  throw compileError(scope.source, at, `Module metadata must be ${constant === undefined ? 'constant' : 'an object'}`)
}

export class Modules {
  private readonly loading: string[] = []

  /** `root` has the variables that every module sees. */
  constructor(
    private readonly searchPaths: readonly string[],
    private readonly root: Scope,
  ) {}

  /** Adds what a program in `folder` imports. */
  link(program: Program, scope: Scope, folder: string): Scope {
    if (program.metadata) metadataOf(program.metadata.node, program.metadata.at, scope)
    return program.imports.reduce((inner, wanted) => this.import(wanted, inner, folder), scope)
  }

  /** Adds the definitions of `~/.jq`, if that is a file. */
  withHomeFile(scope: Scope): Scope {
    const file = join(os().homedir(), '.jq')
    return isFile(file) ? this.withFunctions(file, '', scope) : scope
  }

  describe(name: string): Value {
    const file = this.find(name, '.jq', []) ?? fail(`module not found: ${name}`)
    const source = { name: file, text: readFileSync(file, 'utf8') }
    const scope = this.root.inSource(source)
    const program = parseProgram(source)
    const deps = program.imports.map(({ path, alias, isData, metadata, at }) =>
      dictFromEntries([
        ...metadataOf(metadata, at, scope).entries(),
        ...(alias ? [['as', alias] as const] : []),
        ['is_data', isData],
        ['relpath', path],
      ]),
    )
    const defs = definitionsOf(program).definitions.map(({ name, parameters }) => `${name}/${parameters.length}`)
    const own = metadataOf(program.metadata?.node, 0, scope)
    return dictFromEntries([...own.entries(), ['deps', listOf(deps)], ['defs', listOf(defs)]])
  }

  private import({ path, alias, isData, metadata, at }: Import, scope: Scope, folder: string): Scope {
    const refuse = (message: string): never => {
      throw compileError(scope.source, at, message)
    }
    const options = metadataOf(metadata, at, scope)
    if (path.includes('\\')) refuse(`Modules must be named by relative paths using '/', not '\\' (${path})`)
    if (path.split('/').includes('..'))
      refuse(`Relative paths to modules may not traverse to parent directories (${path})`)
    const search = options.get('search') ?? '.'
    const places = (search instanceof List ? search.items() : [search]).filter((place) => typeof place === 'string')
    const ownPlaces = places.map((place) => (/^(\.$|~|\$ORIGIN)/.test(place) ? place : resolve(folder, place)))
    const file = this.find(path, isData ? '.json' : '.jq', [...ownPlaces, folder])
    if (!file) return options.get('optional') === true ? scope : refuse(`module not found: ${path}`)
    if (this.loading.includes(file)) refuse(`circular import of ${file}`)
    if (!isData) return this.withFunctions(file, alias ? `${alias}::` : '', scope)
    const text = readFileSync(file, 'utf8')
    const { values, complaint } =
      options.get('raw') === true ? { values: undefined, complaint: '' } : parseValuesAsJq(text)
    if (complaint) refuse(`error loading data file ${file}: ${complaint}`)
    const data = { kind: 'constant', value: values ? listOf(values) : text } as const
    return scope.with(`$${alias}`, data).with(`$${alias}::${alias}`, data)
  }

  private withFunctions(file: string, prefix: string, scope: Scope): Scope {
    const source = { name: file, text: readFileSync(file, 'utf8') }
    const program = parseProgram(source)
    const { definitions, rest } = definitionsOf(program)
    if (rest.kind !== 'identity') {
      throw compileError(source, 0, 'library should only have function definitions, not a main expression')
    }
    this.loading.push(file)
    let inner = this.link(program, this.root.inSource(source), dirname(file))
    this.loading.pop()
    for (const definition of definitions) {
      inner = define(definition, inner)
      const name = `${definition.name}/${definition.parameters.length}`
      scope = scope.with(prefix + name, inner.find(name)!)
    }
    return scope
  }

  private find(path: string, extension: string, ownPlaces: readonly string[]): string | undefined {
    const expand = (place: string): string =>
      place.replace(/^~(?=\/|$)/, () => os().homedir()).replace(/^\$ORIGIN/, () => dirname(process.argv[1] ?? '.'))
    return [...ownPlaces, ...this.searchPaths]
      .flatMap((place) =>
        [path, `${path}/jq/main`, `${path}/${basename(path)}`].map((stem) => resolve(expand(place), stem + extension)),
      )
      .find(isFile)
  }
}
