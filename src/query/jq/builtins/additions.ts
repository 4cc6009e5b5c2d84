/** The builtins that jq itself lacks: YAML tags, and other formats in strings. */
import { tagOf, unmarked } from '../../../tree/marks.js'
import { tagged } from '../../tags.js'
import { dataIn, formatsWithFunctions, textOf } from '../../text-data.js'
import { fail, failOn } from '../errors.js'
import { pure, withMarks, type Builtin, type Builtins } from './builtin.js'

export const ADDITIONS: Builtins = {
  'tag/0': withMarks((input) => tagOf(input) ?? null),
  'tagged/1': withMarks((input, tag) => tagged(input, unmarked(tag), fail)),
  ...Object.fromEntries(
    formatsWithFunctions().flatMap((format): [string, Builtin][] => [
      [
        `from${format.name}/0`,
        pure((input) =>
          typeof input === 'string' ? dataIn(input, format, fail) : failOn(input, 'only strings can be parsed'),
        ),
      ],
      [`to${format.name}/0`, withMarks((input) => textOf(input, format, fail))],
    ]),
  ),
}
