import { statSync } from 'node:fs'
import { loadSource } from '../loaders/input.js'
import { compileQuery } from '../query/compile.js'
import { Predicate } from '../query/predicate/predicate.js'
import { HitFinder } from '../run/grep/hits.js'
import { sieveFor } from '../run/grep/sieve.js'
import { DataFileFinder } from '../run/repository/data-files.js'
import { fileSource } from '../sources/source.js'
import { Failure, UsageError } from '../support/errors.js'
import { silentReporter } from '../support/reporter.js'
import { unmarked } from '../tree/marks.js'
import { formatPath, PATH_STYLES, type PathStyle } from '../tree/path.js'
import type { Value } from '../tree/value.js'
import { checkChoice, compileOptionsOf, type EvaluateOptions } from './options.js'

/** A text, or what `--regex`, `-e` and `-w` take. */
export type GrepQuery = string | { readonly regex: string } | { readonly expression?: string; readonly where?: string }

export interface GrepOptions extends EvaluateOptions {
  /** As `--glob` takes them. */
  readonly globs?: readonly string[]
  readonly pathStyle?: PathStyle
  /** Called for a file that cannot be read, or on which the expression fails. Without this, the error is thrown. */
  readonly onError?: (error: Failure) => void
}

export interface GrepHit {
  readonly file: string
  readonly line: number
  readonly column: number
  /** Null for a value that the expression made. */
  readonly path: string | null
  readonly value: Value
}

/** The hits that `lazy-json grep` finds in these files and folders. */
export async function grep(
  query: GrepQuery,
  paths: string | readonly string[] = '.',
  options: GrepOptions = {},
): Promise<GrepHit[]> {
  const { globs, pathStyle, onError } = options
  checkChoice('pathStyle', pathStyle, PATH_STYLES)
  const finder = finderFor(query, options)
  const isOfInterest = typeof query === 'string' ? sieveFor(query, {}) : undefined
  const files = new DataFileFinder({ globs, load: {}, onError, isOfInterest })
  const hits: GrepHit[] = []
  for (const given of [paths].flat()) {
    const isFolder = statSync(given, { throwIfNoEntry: false })?.isDirectory()
    for (const file of isFolder ? files.pathsIn(given) : [given]) {
      try {
        const { documents } = await loadSource(
          fileSource(file),
          { keepsSyntax: false, keepsText: false },
          silentReporter,
        )
        for (const document of documents) {
          finder.find(
            document,
            ({ line, column, path, value }) =>
              hits.push({
                file,
                line,
                column,
                path: path ? formatPath(path, pathStyle) : null,
                value: unmarked(value),
              }),
            { inputName: () => file },
          )
        }
      } catch (error) {
        if (!onError || !(error instanceof Failure)) throw error
        onError(error)
      }
    }
  }
  if (finder.predicateError) throw finder.predicateError
  return hits
}

function finderFor(query: GrepQuery, options: GrepOptions): HitFinder {
  if (typeof query === 'string') return new HitFinder({ text: query })
  if ('regex' in query) return new HitFinder({ text: query.regex, isRegex: true })
  const { expression, where } = query
  if (expression === undefined && where === undefined)
    throw new UsageError('grep takes a text, or an object with regex, expression or where')
  const compile = compileOptionsOf(options)
  return new HitFinder({
    where: where === undefined ? undefined : new Predicate(where, compile),
    expression:
      expression === undefined ? undefined : compileQuery(expression, { ...compile, givesPlacedResults: true }),
  })
}
