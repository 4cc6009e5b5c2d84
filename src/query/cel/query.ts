/** CEL's entry point: from text to a `Query`. */
import { isStackOverflow, RunError } from '../../support/errors.js'
import { placeInText } from '../../support/place.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { withPlaces } from '../places/query.js'
import type { Query, QueryOptions } from '../query.js'
import { Compiler } from './compiler.js'
import { CelError } from './errors.js'
import { PLACE_FUNCTIONS } from './functions/additions.js'
import { allOverloads } from './functions/table.js'
import { parseCel } from './parser.js'
import { toTree } from './values.js'

export function compileCel(text: string, options: QueryOptions = {}): Query {
  return withPlaces((given) => compilePlain(text, given), options)
}

function compilePlain(text: string, { variables = new Map(), functions, onComparison }: QueryOptions): Query {
  const syntax = parseCel(text)
  const compiler = new Compiler(syntax, allOverloads(functions), variables, onComparison)
  const evaluate = compiler.compile(syntax.root)
  const resultFor = (input: MarkedValue): MarkedValue => {
    try {
      return toTree(evaluate([input]))
    } catch (error) {
      if (error instanceof RangeError) {
        throw new RunError(
          isStackOverflow(error) ? 'the value is nested too deeply' : `a value grew too large: ${error.message}`,
        )
      }
      if (!(error instanceof CelError)) throw error
      throw new RunError(error.message, { place: placeInText('expression', text, error.at ?? 0), hint: error.hint?.() })
    }
  }
  return {
    language: 'cel',
    canGiveMany: false,
    readsInputs: false,
    readsPlaces: [...compiler.calledNames].some((name) => PLACE_FUNCTIONS.includes(name.replace(/^\./, ''))),
    run(input, emit) {
      const result = resultFor(input)
      emit(unmarked(result), result)
    },
  }
}
