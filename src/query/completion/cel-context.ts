/** Follows unfinished CEL text through the shape of the data, without running anything. */
import { Dict } from '../../tree/value.js'
import { MACROS } from '../cel/macros.js'
import type { Context } from './context.js'
import { asList, asObject, child, children, steps, union, type Sample } from './sample.js'
import { isMark, literalStep, type Token } from './tokens.js'

/** The inside of a bracket. */
interface Group {
  readonly opener: string
  /** The position of the opening token. */
  readonly start: number
  readonly callee: string
  /** What a method is called on, or what is indexed. */
  readonly receiver: Sample | undefined
  /** The parameters, items or entries so far. */
  readonly parts: Sample[]
  /** The names that are bound here, or the keys of a map. */
  readonly names: string[]
  readonly variables: Map<string, Sample>
  term: Sample | undefined
}

/** What a comprehension with one variable runs over: a list's items, but a map's keys. */
function elements(receiver: Sample): Sample {
  return receiver[0] instanceof Dict ? steps(receiver) : children(receiver)
}

function resultOf({ callee, receiver = [], term = [] }: Group): Sample {
  if (/^(|bind|dyn|of|optMap|optFlatMap)$/.test(callee)) return term
  if (/^(sort|sortBy|distinct|reverse|slice|value|or|orValue)$/.test(callee)) return receiver
  if (callee === 'filter') return asList(elements(receiver))
  if (callee === 'map' || callee === 'transformList') return asList(term)
  if (callee === 'first' || callee === 'last') return children(receiver)
  if (callee === 'flatten') return asList(children(children(receiver)))
  if (callee === 'split') return asList([''])
  return /^(string|join|trim|replace|substring|format|lowerAscii|upperAscii)$/.test(callee) ? [''] : []
}

/** At a comma. `name` is the part before it, if that is a bare name. */
function bindVariable({ callee, receiver = [], parts, names, variables }: Group, name: string | undefined): void {
  if (callee === 'bind') {
    if (name && parts.length === 1) names.push(name)
    if (names[0] && parts.length === 2) variables.set(names[0], parts[1]!)
    return
  }
  if (!name || parts.length > Math.max(0, ...Object.values(MACROS.get(callee)?.variables ?? {}))) return
  if (names.push(name) === 2) variables.set(names[0]!, steps(receiver)).set(name, children(receiver))
  else variables.set(name, callee.startsWith('opt') ? receiver : elements(receiver))
}

export function celContext(tokens: readonly Token[], documents: Sample): Context {
  const outer: Group[] = []
  const blank = (): Pick<Group, 'parts' | 'names' | 'term'> => ({ parts: [], names: [], term: undefined })
  const variables = new Map([['_', documents]])
  let group: Group = { opener: '', start: 0, callee: '', receiver: undefined, variables, ...blank() }
  /** The term before the last selection, which is the receiver if that turns out to be a call. */
  let selectedFrom: Sample | undefined

  function open(opener: string, start: number): void {
    const before = tokens[start - 1]
    const callee = opener === '(' && before?.kind === 'word' && group.term ? before.text : ''
    const receiver = callee ? selectedFrom : group.term
    outer.push(group)
    group = { opener, start, callee, receiver, variables: new Map(group.variables), ...blank() }
  }

  function closed({ opener, start, receiver, parts, names, term = [] }: Group, end: number): Sample {
    if (opener === '{') return asObject(new Map(names.map((key, position) => [key, parts[position] ?? term])))
    if (!receiver) return asList(union(...parts, term))
    const step = literalStep(tokens.slice(start + 1, end).filter((token) => !isMark(token, '?')))
    return step === undefined ? children(receiver) : child(receiver, step)
  }

  tokens.forEach(({ kind, text }, position) => {
    const [earlier, before] = [tokens[position - 2], tokens[position - 1]]
    if (kind === 'word') {
      const isField = isMark(before, '.') || (isMark(before, '?') && isMark(earlier, '.'))
      selectedFrom = isField ? group.term : undefined
      if (isField) group.term = child(group.term ?? [], text)
      else group.term = text === 'in' ? undefined : (group.variables.get(text) ?? [])
    } else if (kind !== 'mark') group.term = [kind === 'number' ? 0 : '']
    else if ('([{'.includes(text)) open(text, position)
    else if (')]}'.includes(text)) {
      const inner = group
      group = outer.pop() ?? group
      group.term = inner.opener === '(' ? resultOf(inner) : closed(inner, position)
    } else if (text !== '.' && !(text === '?' && isMark(before, '.'))) {
      if (text === ':' && group.opener === '{' && before?.kind === 'string') group.names.push(before.text)
      if (text === ',') {
        group.parts.push(group.term ?? [])
        const isBare = before?.kind === 'word' && (isMark(earlier, '(') || isMark(earlier, ','))
        bindVariable(group, isBare ? before.text : undefined)
      }
      group.term = undefined
    }
  })
  return { term: group.term, input: [...group.variables.values()].at(-1)!, variables: group.variables, isAtKey: false }
}
