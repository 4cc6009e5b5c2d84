/** Reading a .env file. */
import { lineEnd } from '../../edit/text/lines.js'
import type { ByteWindow } from '../../sources/byte-window.js'
import { claimMemory } from '../../support/memory.js'
import { formatPlace, placeInText } from '../../support/place.js'
import { documentOf, type KeyValueDocument } from '../key-value/document.js'
import type { Entry } from '../key-value/entries.js'
import { decoded, faultAllower, LEFT_OUT, sourceOf } from '../key-value/source.js'
import { wholeInput, type LoadContext, type Loading } from '../loader.js'
import { COMPOSE, DOTENV, entryAt } from './entries.js'
import { COMPOSE_DIALECT, DOTENV_DIALECT } from './write.js'

export function* loadEnv(window: ByteWindow, context: LoadContext): Loading<KeyValueDocument> {
  const source = sourceOf(decoded(yield* wholeInput(window), context))
  const { text } = source
  const [rules, dialect] = context.dialect === COMPOSE.name ? [COMPOSE, COMPOSE_DIALECT] : [DOTENV, DOTENV_DIALECT]
  const entries: Entry[] = []
  const allow = faultAllower(text, context)
  for (let start = 0; start < text.length;) {
    claimMemory()
    const entry = entryAt(text, start, rules)
    const end = entry?.end ?? lineEnd(text, start)
    if (entry) entries.push(entry)
    else if (!/^\s*(#|$)/.test(text.slice(start, end))) allow('this line is not NAME=value', LEFT_OUT, start)
    if (entry && !entry.isQuoted && (rules === DOTENV ? /^["'`]/ : /^["']/).test(entry.text!))
      allow('this quote does not close at the end of a value', 'it is read as text', entry.valueSpan.start)
    start = end
  }
  if (rules === DOTENV) warnWhereComposeDiffers(text, entries, context)
  yield [documentOf(source, { entries, sections: [] }, dialect, context)]
}

const DIFFERENCES: readonly (readonly [spelling: RegExp, what: string])[] = [
  [/^(?!["'`]).*#/, 'dotenv ends this value at its #, and Docker Compose and a shell do not'],
  [/^".*\\\\/s, 'dotenv keeps both backslashes of a \\\\ in this value, and Docker Compose and a shell read one'],
]

/** Each kind of difference is said once. The value is not shown, since it may be a secret. */
function warnWhereComposeDiffers(text: string, entries: readonly Entry[], { name, reporter }: LoadContext): void {
  for (const [spelling, what] of DIFFERENCES) {
    const entry = entries.find(({ valueSpan }) => spelling.test(text.slice(valueSpan.start, valueSpan.end)))
    if (!entry) continue
    const place = formatPlace(placeInText(name, text, entry.valueSpan.start))
    reporter.warn(`${place}: ${what}; --dialect compose reads ${entry.key} as they do`)
  }
}
