/** The builtins that jq itself lacks: figures, times, YAML tags, places and comments, patches, and other formats in strings. */
import { tagOf, unmarked } from '../../../tree/marks.js'
import { PATCHERS } from '../../patches/functions.js'
import { fromjwt, mean, median, sum, toepoch } from '../../figure-functions.js' // deferred
import { commented, COMMENT_WRITERS, PLACE_READERS } from '../../places/functions.js'
import { tagged } from '../../tags.js'
import { dataIn, formatsWithFunctions, nameInFunctions, textOf } from '../../text-data.js'
import { fail, failOn } from '../errors.js'
import { pure, withMarks, type Builtin, type Builtins } from './builtin.js'

/** As `withMarks`, for a builtin that must be given values that know their place. */
export function withPlacedValues(apply: Parameters<typeof withMarks>[0]): Builtin {
  return (parameters, runtime) => {
    runtime.readsPlaces = true
    return withMarks(apply)(parameters, runtime)
  }
}

export const ADDITIONS: Builtins = {
  'sum/0': pure((input) => sum(input, fail)),
  'mean/0': pure((input) => mean(input, fail)),
  'median/0': pure((input) => median(input, fail)),
  'toepoch/0': pure((input) => toepoch(input, fail)),
  'fromjwt/0': pure((input) => fromjwt(input, fail)),
  'tag/0': withMarks((input) => tagOf(input) ?? null),
  'tagged/1': withMarks((input, tag) => tagged(input, unmarked(tag), fail)),
  ...Object.fromEntries(Object.entries(PLACE_READERS).map(([name, read]) => [`${name}/0`, withPlacedValues(read)])),
  ...Object.fromEntries(
    Object.keys(COMMENT_WRITERS).map((name) => [
      `${name}/1`,
      withMarks((input, text) => commented(input, name, unmarked(text), fail)),
    ]),
  ),
  ...Object.fromEntries(
    Object.entries(PATCHERS).map(([name, apply]) => [
      `${name}/1`,
      withMarks((input, patch) => apply(input, patch, fail)),
    ]),
  ),
  ...Object.fromEntries(
    formatsWithFunctions().flatMap((format): [string, Builtin][] => [
      [
        `from${nameInFunctions(format)}/0`,
        pure((input) =>
          typeof input === 'string' ? dataIn(input, format, fail) : failOn(input, 'only strings can be parsed'),
        ),
      ],
      [`to${nameInFunctions(format)}/0`, withMarks((input) => textOf(input, format, fail))],
    ]),
  ),
}
