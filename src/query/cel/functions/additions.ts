/** YAML tags, places and comments, and other formats in strings, as in jq. Each is a function and a method. */
import { tagOf, unmarked } from '../../../tree/marks.js'
import { commented, COMMENT_WRITERS, PLACE_READERS } from '../../places/functions.js'
import { tagged } from '../../tags.js'
import { dataIn, formatsWithFunctions, textOf } from '../../text-data.js'
import { refuse } from '../errors.js'
import type { Functions } from '../overloads.js'
import { toTree, type CelValue } from '../values.js'

function inBothForms(name: string, [receiver, ...others]: readonly string[], handler: Functions[string]): Functions {
  return {
    [`${name}(${[receiver, ...others].join(', ')})`]: handler,
    [`${receiver}.${name}(${others.join(', ')})`]: handler,
  }
}

/** The functions whose callers must be given values that know their place. */
export const PLACE_FUNCTIONS = Object.keys(PLACE_READERS)

export const ADDITIONS: Functions = [
  inBothForms('tag', ['any'], (value: CelValue) => tagOf(toTree(value)) ?? null),
  inBothForms('tagged', ['any', 'dyn'], (value: CelValue, tag: CelValue) =>
    tagged(toTree(value), unmarked(toTree(tag)), refuse),
  ),
  ...Object.entries(PLACE_READERS).map(([name, read]) =>
    inBothForms(name, ['any'], (value: CelValue) => read(toTree(value))),
  ),
  ...Object.keys(COMMENT_WRITERS).map((name) =>
    inBothForms(name, ['any', 'dyn'], (value: CelValue, text: CelValue) =>
      commented(toTree(value), name, unmarked(toTree(text)), refuse),
    ),
  ),
  ...formatsWithFunctions().flatMap((format) => [
    inBothForms(`from${format.name}`, ['string'], (text: string) => dataIn(text, format, refuse)),
    inBothForms(`to${format.name}`, ['any'], (value: CelValue) => textOf(toTree(value), format, refuse)),
  ]),
].reduce((all, some) => ({ ...all, ...some }))
