/** Reading INI, in the dialect of the file's own program. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { placeInText } from '../../support/place.js'
import { documentOf, type KeyValueDocument } from '../key-value/document.js'
import { decoded, faultAllower, LEFT_OUT, sourceOf } from '../key-value/source.js'
import { wholeInput, type LoadContext, type Loading } from '../loader.js'
import { rulesFor } from './dialects.js'
import { outlineOf } from './outline.js'
import { dialectWith } from './write.js'

export function* loadIni(window: ByteWindow, context: LoadContext): Loading<KeyValueDocument> {
  const given = decoded(yield* wholeInput(window), context)
  const rules = rulesFor(context.dialect, context.name, given)
  const source = sourceOf(given, { ...rules, continuesByBackslash: rules.continuation === 'backslash' })
  const { text } = source
  const invalid = (fault: string, at: number): InputError =>
    new InputError(`invalid INI: ${fault}`, { place: placeInText(context.name, text, at) })
  const outline = outlineOf(text, rules)
  if ('fault' in outline) throw invalid(outline.fault, outline.at)
  const { entries, sections, strays } = outline
  const [stray] = strays
  if (stray !== undefined) {
    const isNoIni = entries.length + sections.length === 0 && text[stray] !== '!'
    if (isNoIni) throw invalid('expected a [section], or a key and its value', stray)
    faultAllower(text, context)('this line is neither a [section] nor a key and its value', LEFT_OUT, stray)
  }
  yield [documentOf(source, { entries, sections }, dialectWith(rules), context)]
}
