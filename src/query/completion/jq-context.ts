/** Follows unfinished jq text through the shape of the data, without running anything. */
import type { Context } from './context.js'
import { asList, asObject, child, children, descendants, entries, steps, union, type Sample } from './sample.js'
import { isMark, literalStep, type Token } from './tokens.js'

type Flow = (input: Sample, parameter: Sample) => Sample

function table(rows: Record<string, Flow>): Map<string, Flow> {
  return new Map(Object.entries(rows).flatMap(([names, flow]) => names.split(' ').map((name) => [name, flow] as const)))
}

/** What a function's parameters run on, where that is not its own input. */
const PARAMETER_INPUTS = table({
  'map map_values sort_by group_by unique_by min_by max_by any all INDEX': children,
  with_entries: entries,
  'walk paths': (input) => descendants(input),
})

/** Functions whose second parameter runs on the results of the first. */
const FEEDS_SECOND = new Set(['any', 'all', 'INDEX'])

const RESULTS = table({
  'select del pick delpaths debug stderr walk with_entries values objects arrays iterables': (input) => input,
  'sort sort_by unique unique_by reverse': (input) => input,
  'min max min_by max_by': children,
  'first last nth limit add skip': (input, parameter) => (parameter.length > 0 ? parameter : children(input)),
  map: (_, parameter) => asList(parameter),
  group_by: asList,
  flatten: (input) => asList(union(children(children(input)), children(input))),
  to_entries: (input) => asList(entries(input)),
  'keys keys_unsorted': (input) => asList(steps(input)),
  recurse: (input) => descendants(input),
  'length tonumber': () => [0],
  'tostring tojson type join ascii_downcase ascii_upcase trim ltrimstr rtrimstr sub gsub': () => [''],
  split: () => asList(['']),
})

const KEYWORDS = new Set(['and', 'or', 'try', 'catch', 'reduce', 'foreach', 'def', 'label'])

/** The inside of a bracket, or of `if … end`. */
class Group {
  input: Sample
  term: Sample | undefined
  /** The results of the operands before the current one. */
  earlier: Sample = []
  /** What the next `|` passes on, after `as` or an assignment. */
  kept: Sample | undefined
  key: string | undefined
  isAtKey: boolean
  readonly fields = new Map<string, Sample>()

  /** `start` is the position of the opening token, and `callee` the name before it. */
  constructor(
    public base: Sample,
    readonly opener = '',
    readonly start = 0,
    readonly callee = '',
  ) {
    this.input = base
    this.isAtKey = opener === '{'
  }

  get result(): Sample {
    return this.kept ?? union(this.earlier, this.term)
  }

  restart(input: Sample): void {
    this.input = input
    this.earlier = []
    this.term = this.kept = undefined
  }

  endEntry(): void {
    if (this.key !== undefined) this.fields.set(this.key, this.isAtKey ? child(this.base, this.key) : this.result)
    this.key = undefined
    this.isAtKey = true
    this.restart(this.base)
  }
}

export function jqContext(tokens: readonly Token[], documents: Sample): Context {
  const outer: Group[] = []
  const variables = new Map<string, Sample>()
  let group = new Group(documents)

  function open(opener: string, position: number): void {
    const before = tokens[position - 1]
    const callee = opener === '(' && before?.kind === 'word' && group.term ? before.text : ''
    outer.push(group)
    group = new Group(PARAMETER_INPUTS.get(callee)?.(group.input, []) ?? group.input, opener, position, callee)
  }

  function close(position: number): void {
    const inner = group
    group = outer.pop() ?? group
    if (inner.opener === '{') {
      inner.endEntry()
      group.term = asObject(inner.fields)
    } else if (inner.opener === '[') {
      group.term = group.term ? indexed(group.term, tokens.slice(inner.start + 1, position)) : asList(inner.result)
    } else if (inner.callee) {
      group.term = RESULTS.get(inner.callee)?.(group.input, inner.callee === 'nth' ? [] : inner.result) ?? []
    } else group.term = inner.result
  }

  function takeWord(word: string, position: number): void {
    if (word === 'if') open(word, position)
    else if (word === 'end') close(position)
    else if (word === 'then' || word === 'elif' || word === 'else') {
      const branch = word === 'else' ? group.result : []
      group.restart(group.base)
      group.earlier = branch
    } else if (word === 'as') {
      const name = tokens[position + 1]?.text
      if (name?.startsWith('$')) variables.set(name, group.term ?? [])
      group.kept = group.input
      group.term = undefined
    } else if (KEYWORDS.has(word)) group.term = undefined
    else group.term = variables.get(word) ?? RESULTS.get(word)?.(group.input, []) ?? []
  }

  function takeMark(mark: string, position: number): void {
    if ('([{'.includes(mark)) open(mark, position)
    else if (')]}'.includes(mark)) close(position)
    else if (mark === '.') group.term ??= group.input
    else if (mark === '..') group.term = descendants(group.input)
    else if (mark === '|') group.restart(group.result)
    else if (mark === ',' && group.opener === '{') group.endEntry()
    else if (mark === ':' && group.opener === '{') {
      group.isAtKey = false
      group.restart(group.base)
    } else if (mark === ';') {
      if (FEEDS_SECOND.has(group.callee)) {
        // With two parameters the first runs on the input itself, so it is followed again.
        group.base = jqContext(tokens.slice(group.start + 1, position), outer.at(-1)!.input).term ?? []
      }
      group.restart(group.base)
    } else if (mark !== '?') {
      if (/^(\/\/|[-+*/%|])?=$/.test(mark)) group.kept = group.input
      if (mark === '|=') group.input = group.term ?? []
      group.earlier = union(group.earlier, group.term)
      group.term = undefined
    }
  }

  tokens.forEach(({ kind, text, at }, position) => {
    const before = tokens[position - 1]
    if (kind === 'mark') takeMark(text, position)
    else if (kind !== 'number' && isMark(before, '.') && before.end === at) group.term = child(group.term!, text)
    else if (group.isAtKey) {
      group.key = text
      group.term = []
    } else if (kind === 'word') takeWord(text, position)
    else group.term = [kind === 'number' ? 0 : '']
  })
  return { term: group.term, input: group.input, variables, isAtKey: group.isAtKey }
}

function indexed(target: Sample, inside: readonly Token[]): Sample {
  const step = literalStep(inside)
  if (step !== undefined) return child(target, step)
  return inside.some((token) => isMark(token, ':')) ? target : children(target)
}
