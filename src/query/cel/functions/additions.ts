/** YAML tags, and other formats in strings, as in jq. Each is a function and a method. */
import { tagOf, unmarked } from '../../../tree/marks.js'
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

export const ADDITIONS: Functions = [
  inBothForms('tag', ['any'], (value: CelValue) => tagOf(toTree(value)) ?? null),
  inBothForms('tagged', ['any', 'dyn'], (value: CelValue, tag: CelValue) =>
    tagged(toTree(value), unmarked(toTree(tag)), refuse),
  ),
  ...formatsWithFunctions().flatMap((format) => [
    inBothForms(`from${format.name}`, ['string'], (text: string) => dataIn(text, format, refuse)),
    inBothForms(`to${format.name}`, ['any'], (value: CelValue) => textOf(toTree(value), format, refuse)),
  ]),
].reduce((all, some) => ({ ...all, ...some }))
