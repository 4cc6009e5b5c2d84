/** Telling of keys that a text repeats. */
import { formatPlace } from '../support/place.js'
import { quoted } from '../support/words.js'
import { DocumentText } from '../syntax/source-text.js'
import type { LoadContext } from './loader.js'

export type OnRepeat = (key: string, offset: number) => void

/** Takes a repeated key with its offset in `text`. The first gets a warning, unless the reporter asks for every one. */
export function repeatReporter(text: string, { name: source, reporter }: LoadContext, advice = ''): OnRepeat {
  let written: DocumentText | undefined
  return (key, offset) => {
    if (written && !reporter.repeatedKey) return
    const place = (written ??= new DocumentText(text, undefined)).placeAt(offset)
    if (reporter.repeatedKey) reporter.repeatedKey(key, place)
    else reporter.warn(`${formatPlace({ source, ...place })}: duplicate key ${quoted(key)}; the last one wins${advice}`)
  }
}
