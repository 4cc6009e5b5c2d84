/** The status line: the source, the unsaved mark, the format and the path; and at its right, what is going on. */
import { cutStart, printable, widthOf } from '../../render/cells.js'
import { counted } from '../../support/words.js'
import type { Container } from '../../tree/value.js'
import { selectedPath } from '../actions/copying.js'
import { FOREGROUND_JOBS } from '../effects.js'
import { bindingLabel } from '../keys.js'
import { criteriaText, hasCriteriaLine } from '../layout.js'
import { activePane, currentSource, isUnsaved, type Model } from '../model.js'
import { fit, segment, spread, type Segments } from './segments.js'

/** A source's name is cut to this before the path is. Where not even that much is left, it is not shown. */
const LEAST_NAME = 8
/** In a narrower screen, the format is not shown. */
const ROOM_FOR_FORMAT = 50

function jobText({ running, progress }: Model): string | undefined {
  const job = FOREGROUND_JOBS.find((name) => running.includes(name))
  if (!job || !progress || job === 'counting') return job && `${job}…`
  const { seconds, share, waitingKeys } = progress
  const howFar = share === undefined ? `${seconds.toFixed(1)} s` : `${Math.floor(100 * share)}%`
  return `${job}… ${howFar}${waitingKeys > 0 ? `, then ${counted(waitingKeys, 'key')}` : ''}`
}

function streamText({ isLoading, isFollowing, setup }: Model): string | undefined {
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

/** One line, or two if the criteria need their own. */
export function statusLines(model: Model): Segments[] {
  const { width, setup, count, pending } = model
  const source = currentSource(model)
  const criteria = criteriaText(model)
  const hasOwnLine = hasCriteriaLine(model)
  const happenings = [
    `${count ?? ''}${bindingLabel(pending)}`,
    jobText(model),
    streamText(model),
    !hasOwnLine && criteria,
    matchesText(model),
    placeText(model),
  ]
  const kind = `${isUnsaved(model) ? ' [+]' : ''}${source && width >= ROOM_FOR_FORMAT ? `  ${source.format.name}` : ''}`
  const path = activePane(model).cursor.parent ? printable(selectedPath(model)) : ''
  const mostRight = Math.max(width >> 1, width - kind.length - Math.min(widthOf(path), width >> 2) - '    '.length)
  const right = cutStart(printable(`${happenings.filter(Boolean).join('  ')} `), mostRight)
  const room = width - widthOf(right) - kind.length - '    '.length
  const nameRoom = room - widthOf(path)
  const fullName = printable(setup.comparison?.title ?? source?.name ?? setup.appName)
  const name =
    nameRoom < LEAST_NAME && width < ROOM_FOR_FORMAT
      ? ''
      : cutStart(fullName, Math.max(Math.min(LEAST_NAME, room >> 1), nameRoom))
  const left = ` ${`${name}${kind}  ${cutStart(path, room - widthOf(name) + (name + kind === '' ? 2 : 0))}`.trimStart()}`
  const status = spread([segment(left, 'status')], [segment(right, 'status')], width, 'status')
  return hasOwnLine ? [status, fit([segment(` ${criteria}`, 'status')], width, 'status')] : [status]
}
