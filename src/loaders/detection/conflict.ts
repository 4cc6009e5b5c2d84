/** The markers that git leaves in a file after a merge that it could not finish. */
import { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { formatPlace, placeInBytes, type Place } from '../../support/place.js'
import { silentReporter } from '../../support/reporter.js'
import { Walker } from '../../tree/walk.js'
import { MORE, wholeInput, type LoadContext, type Loading } from '../loader.js'

const OPENING = '<<<<<<<'
const MARKER = /^(?:([<>|])\1{6,}(?: |$)|={7,}$)/
const MARKERS_IN_ORDER = [/^<{7,}(?: |$)/m, /^={7,}$/m, /^>{7,}(?: |$)/m]
const MESSAGE = "git's conflict markers are here: a merge of this file is not finished"
const HINT = 'keep one side of each conflict, and delete the lines of <<<<<<<, ======= and >>>>>>>'

/** Files that are merged by hand are small, and larger ones should not pay for a search of all their bytes. */
const SEARCHED_BYTES = 8 * 1024 * 1024

function conflictError(place: Place): InputError {
  return new InputError(MESSAGE, { place, hint: HINT })
}

/** The offset of the first line, from `from` on, that starts as an opening marker does. -1 if there is none. */
function openingIn(bytes: Buffer, from: number): number {
  let at = bytes.indexOf(OPENING, from)
  while (at > 0 && bytes[at - 1] !== 0x0a && bytes[at - 1] !== 0x0d) at = bytes.indexOf(OPENING, at + OPENING.length)
  return at
}

function holdsConflict(text: string): boolean {
  return MARKERS_IN_ORDER.every((marker) => {
    const at = text.search(marker)
    text = text.slice(at)
    return at >= 0
  })
}

function isConflictAt(bytes: Buffer, opening: number): boolean {
  return opening >= 0 && holdsConflict(bytes.toString('latin1', opening, opening + SEARCHED_BYTES))
}

/** The error for a text that holds a conflict which starts before `end`. */
export function conflictIn(bytes: Buffer, name: string, end = bytes.length): InputError | undefined {
  const opening = openingIn(bytes, 0)
  return opening < end && isConflictAt(bytes, opening) ? conflictError(placeInBytes(name, bytes, opening)) : undefined
}

/** The error to give in place of one whose line is a marker, such as a last `>>>>>>>` that was overlooked. */
export function conflictAt(place: Place | undefined): InputError | undefined {
  return place?.excerpt && MARKER.test(place.excerpt.before + place.excerpt.after) ? conflictError(place) : undefined
}

/**
 * Runs a format's loader, and refuses a conflict, of which a lenient format would read both sides. There is only a warning
 * where the markers may be data: in a stream, whose lines may be any text, and inside one string.
 */
export function* readUnlessConflicted(window: ByteWindow, context: LoadContext): Loading {
  const { format, name, reporter } = context
  // Prose may show markers. The loader of such a format checks the part that is data.
  let searched = format.hasProse ? Infinity : 0
  function* search(): Generator<typeof MORE, void, void> {
    if (searched >= SEARCHED_BYTES) return
    const { offset } = window
    const bytes = window.bytes.subarray(0, Math.max(0, SEARCHED_BYTES - offset))
    const opening = openingIn(bytes, Math.max(0, searched - offset - OPENING.length))
    searched = offset + (opening >= 0 && !window.ended ? opening : bytes.length)
    if (!isConflictAt(bytes, opening)) return
    searched = Infinity
    if (offset > 0) return reporter.warn(`${name}: git's conflict markers are at byte ${offset + opening}`)
    const place = placeInBytes(name, bytes, opening)
    if (!format.isStream && !isInsideString(yield* wholeInput(window), context)) throw conflictError(place)
    reporter.warn(`${formatPlace(place)}: these look like git's conflict markers, and were read as text`)
  }
  yield* search()
  for (const step of format.read(window, context)) {
    yield step
    if (step === MORE) yield* search()
  }
}

function isInsideString(bytes: Buffer, context: LoadContext): boolean {
  try {
    for (const batch of context.format.read(ByteWindow.of(bytes, context.name), {
      ...context,
      reporter: silentReporter,
    })) {
      for (const { value } of batch === MORE ? [] : batch) {
        const walker = new Walker(value)
        do if (typeof walker.value === 'string' && holdsConflict(walker.value)) return true
        while (walker.next())
      }
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
  }
  return false
}
