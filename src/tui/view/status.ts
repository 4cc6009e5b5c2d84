/** The status line: the source, the unsaved mark, the format and the path; and at its right, what is going on. */
import { cutEnd, printable, widthOf } from '../../printing/cells.js'
import { counted } from '../../support/words.js'
import type { Container } from '../../tree/value.js'
import { shownPath } from '../actions/copying.js'
import { FOREGROUND_JOBS } from '../effects.js'
import { lineLabel } from '../file-text/cursor-line.js'
import { bindingLabel } from '../typing/keys.js'
import { criteriaText, hasCriteriaLine } from '../layout.js'
import { activePane, currentSource, isInDocument, isUnsaved, type Model } from '../model.js'
import { faultCount } from './schema-lines.js'
import { fit, segment, totalWidth, type Segments } from './segments.js'
import { shortFileName, shortPath } from './shortened.js'

/** A source's name keeps this many cells, however long the path is. */
const USUAL_NAME = 16
/** With less room than `ROOM_FOR_NAME`, the name is left out before it is cut to less than `LEAST_NAME`. */
const ROOM_FOR_NAME = 40
const LEAST_NAME = 8
/** A longer name loses its first folders, unless it takes less than half of the line. */
const LONGEST_NAME = 32
/** In a narrower screen, the line's number is left out. */
const ROOM_FOR_LINE = 50
/** The most that the right side may take of the line. */
const RIGHT_SHARE = 0.8

function jobText({ running, progress }: Model): string | undefined {
  const job = FOREGROUND_JOBS.find((name) => running.includes(name))
  if (!job || !progress || job === 'counting') return job && `${job}…`
  const { seconds, share, waitingKeys } = progress
  const howFar = share === undefined ? `${seconds.toFixed(1)} s` : `${Math.floor(100 * share)}%`
  return `${job}… ${howFar}${waitingKeys > 0 ? `, then ${counted(waitingKeys, 'key')}` : ''}`
}

function streamText({ isLoading, isFollowing, setup, reading }: Model): string | undefined {
  if (reading?.fault !== undefined) return 'cut short by a fault'
  if (reading?.share !== undefined) return `reading… ${Math.min(99, Math.floor(100 * reading.share))}%`
  if (!isLoading && !setup.isWatching) return undefined
  return isFollowing ? 'following…' : isLoading ? 'reading…' : 'watching'
}

function matchesText({ search }: Model): string | undefined {
  if (search?.total === undefined) return undefined
  return search.total === 0 ? 'no match' : `match ${search.ordinal}/${search.total}`
}

/** `3/7`; and where rows are out of view, `3/7 of 40`. */
function placeText(model: Model): string | undefined {
  const { cursor } = activePane(model)
  if (cursor.batchSize) return `${cursor.index + 1}/${cursor.parent!.childCount}`
  if (!cursor.owner) return undefined
  const { itemCount, value } = cursor.owner
  const { size } = value as Container
  return `${cursor.shownIndex + 1}/${itemCount}${itemCount < size ? ` of ${size}` : ''}`
}

/** At most `width` cells. The criteria have a colour of their own, since rows are missing because of them. */
function rightSide(model: Model, criteria: string, width: number): Segments {
  const joined = (texts: readonly (string | undefined)[]): string =>
    texts.map((text) => (text ? ` ${text} ` : '')).join('')
  const activity = joined([`${model.count ?? ''}${bindingLabel(model.pending)}`, jobText(model), streamText(model)])
  const line = isInDocument(model) && model.width >= ROOM_FOR_LINE ? lineLabel(model) : undefined
  const parts = [
    segment(activity, 'status'),
    segment(joined([criteria]), 'cell'),
    segment(joined([faultCount(model), matchesText(model), line, placeText(model)]), 'status'),
  ]
  return totalWidth(parts) > width ? fit(parts, width) : parts
}

/** Exactly `width` cells. Where they do not all fit, the name loses folders, then the format goes, and then the path loses steps. */
function leftSide(model: Model, width: number): Segments {
  const { setup, settings } = model
  const source = currentSource(model)
  const [, ...steps] = activePane(model).cursor.parent ? shownPath(model) : []
  const pathIn = (room: number): string =>
    activePane(model).cursor.parent ? shortPath(steps, settings.pathStyle, room) : ''
  const fullName = setup.comparison?.title ?? source?.name ?? setup.appName
  const unsaved = isUnsaved(model) ? ' [+]' : ''
  const format = source
    ? `  ${source.format.name}${source.sheets ? `: ${cutEnd(printable(source.sheets.current), USUAL_NAME)}` : ''}`
    : ''
  const besidePath = width - widthOf(` ${unsaved}  ${pathIn(Infinity)}`)
  const usualName = Math.min(widthOf(printable(fullName)), USUAL_NAME)
  const isNarrow = width < ROOM_FOR_NAME
  // A path that has to be shortened anyway leaves the format its room.
  const showsFormat = besidePath - format.length >= usualName || (besidePath < usualName && !isNarrow)
  const spare = besidePath - (showsFormat ? format.length : 0)
  const widestName = setup.comparison ? spare : Math.min(spare, Math.max(LONGEST_NAME, width >> 1))
  const name = shortFileName(fullName, Math.max(widestName, isNarrow ? 0 : usualName))
  const start = `${isNarrow && spare < Math.min(usualName, LEAST_NAME) ? '' : ` ${name}`}${unsaved}${showsFormat ? format : ''}`
  const gap = start === '' ? ' ' : '  '
  return fit([segment(start + gap + pathIn(width - widthOf(start + gap)), 'status')], width, 'status')
}

/** One line, or two if the criteria need their own. */
export function statusLines(model: Model): Segments[] {
  const { width } = model
  const criteria = criteriaText(model)
  const hasOwnLine = hasCriteriaLine(model)
  const right = rightSide(model, hasOwnLine ? '' : criteria, Math.floor(width * RIGHT_SHARE))
  const status = [...leftSide(model, width - totalWidth(right)), ...right]
  return hasOwnLine ? [status, fit([segment(` ${criteria} `, 'cell')], width, 'status')] : [status]
}
