/** Figures, times, YAML tags, places and comments, patches, and other formats in strings, as in jq. Each is a function and a method. */
import { tagOf, unmarked } from '../../../tree/marks.js'
import type { Value } from '../../../tree/value.js'
import { PATCHERS } from '../../patches/functions.js'
import { fromjwt, mean, median, sum, toepoch } from '../../figure-functions.js' // deferred
import { commented, COMMENT_WRITERS, PLACE_READERS } from '../../places/functions.js'
import { tagged } from '../../tags.js'
import { dataIn, formatsWithFunctions, nameInFunctions, textOf } from '../../text-data.js'
import { refuse } from '../errors.js'
import type { Functions } from '../overloads.js'
import { makeDouble, toTree, type CelValue } from '../values.js'

function inBothForms(name: string, [receiver, ...others]: readonly string[], handler: Functions[string]): Functions {
  return {
    [`${name}(${[receiver, ...others].join(', ')})`]: handler,
    [`${receiver}.${name}(${others.join(', ')})`]: handler,
  }
}

const plain = (value: CelValue): Value => unmarked(toTree(value))
/** A mean that happens to be whole is still a double, so that dividing it does not round. */
const asDouble = (value: Value): CelValue => (typeof value === 'number' ? makeDouble(value) : value)

/** The functions whose callers must be given values that know their place. */
export const PLACE_FUNCTIONS = Object.keys(PLACE_READERS)

export const ADDITIONS: Functions = [
  inBothForms('sum', ['any'], (list: CelValue) => sum(plain(list), refuse)),
  inBothForms('mean', ['any'], (list: CelValue) => asDouble(mean(plain(list), refuse))),
  inBothForms('median', ['any'], (list: CelValue) => asDouble(median(plain(list), refuse))),
  inBothForms('toepoch', ['any'], (value: CelValue) => toepoch(plain(value), refuse)),
  inBothForms('fromjwt', ['string'], (token: string) => fromjwt(token, refuse)),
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
  ...Object.entries(PATCHERS).map(([name, apply]) =>
    inBothForms(name, ['any', 'any'], (value: CelValue, patch: CelValue) =>
      apply(toTree(value), toTree(patch), refuse),
    ),
  ),
  ...formatsWithFunctions().flatMap((format) => [
    inBothForms(`from${nameInFunctions(format)}`, ['string'], (text: string) => dataIn(text, format, refuse)),
    inBothForms(`to${nameInFunctions(format)}`, ['any'], (value: CelValue) => textOf(toTree(value), format, refuse)),
  ]),
].reduce((all, some) => ({ ...all, ...some }))
