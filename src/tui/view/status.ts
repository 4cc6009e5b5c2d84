/** The status line: the source, its format, the unsaved mark, the path, and where in its container the node is. */
import { cutStart, printable, widthOf } from '../../render/cells.js'
import { selectedPath } from '../actions/copying.js'
import { bindingLabel } from '../keys.js'
import { activePane, currentSource, isUnsaved, type Model } from '../model.js'
import { segment, spread, type Segments } from './segments.js'

const QUIET_JOBS = ['copying', 'counting']
const LEAST_NAME = 12

function remarks(model: Model): string[] {
  const { search, running, pending, count, isLoading, isFollowing } = model
  const { cursor, top } = activePane(model)
  const job = running.find((name) => !QUIET_JOBS.includes(name))
  const matches =
    search?.total === undefined
      ? running.includes('counting') && 'counting…'
      : search.total === 0
        ? 'no match'
        : `match ${search.ordinal}/${search.total}`
  const place = cursor.batchSize
    ? `${cursor.index + 1}/${cursor.parent!.childCount}`
    : cursor.parent && `${cursor.shownIndex + 1}/${cursor.owner!.itemCount}`
  const stream = isLoading && (isFollowing ? 'following…' : 'reading…')
  return [
    `${count ?? ''}${bindingLabel(pending)}`,
    job && `${job}…`,
    stream,
    top.arrangement.narrowing?.label,
    matches,
    place,
  ].filter((remark) => typeof remark === 'string' && remark !== '') as string[]
}

export function statusLine(model: Model): Segments {
  const { width, setup } = model
  const source = currentSource(model)
  const right = printable(`${remarks(model).join('  ')} `)
  const kind = `${isUnsaved(model) ? ' [+]' : ''}${source && width >= 40 ? `  ${source.format.name}` : ''}`
  const path = activePane(model).cursor.parent ? printable(selectedPath(model)) : ''
  const shownRight = widthOf(right) > width / 2 + 8 ? cutStart(right, width >> 1) : right
  const room = width - widthOf(shownRight) - kind.length - 4
  const name = cutStart(
    printable(source?.name ?? setup.appName),
    Math.max(Math.min(LEAST_NAME, room >> 1), room - widthOf(path)),
  )
  return spread(
    [segment(` ${name}${kind}  ${cutStart(path, room - widthOf(name))}`, 'status')],
    [segment(shownRight, 'status')],
    width,
    'status',
  )
}
