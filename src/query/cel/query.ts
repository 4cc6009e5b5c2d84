/** CEL's entry point: from text to a `Query`. */
import { isStackOverflow, RunError } from '../../support/errors.js'
import { placeInText } from '../../support/place.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import type { Query, QueryOptions } from '../query.js'
import { Compiler } from './compiler.js'
import { CelError } from './errors.js'
import { allOverloads } from './functions/table.js'
import { parseCel } from './parser.js'
import { toTree } from './values.js'

export function compileCel(text: string, { variables = new Map(), functions, onComparison }: QueryOptions = {}): Query {
  const syntax = parseCel(text)
  const evaluate = new Compiler(syntax, allOverloads(functions), variables, onComparison).compile(syntax.root)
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
    run(input, emit) {
      const result = resultFor(input)
      emit(unmarked(result), result)
    },
  }
}
