/** `--flatten` for the formats that hold only names and scalars. */
import type { Format } from '../loaders/format.js'
import type { PrintOptions } from '../printing/options.js'
import type { Printer } from '../printing/printer.js'
import { OutputError } from '../support/errors.js'
import { withSourceComments } from '../syntax/source-comments.js'
import { DictBuilder, withComments } from '../tree/built.js'
import { marksOf, unmarked, type MarkedValue } from '../tree/marks.js'
import { formatPath, stepAt, type Path } from '../tree/path.js'
import { Dict, isContainer } from '../tree/value.js'

/** Gives `printer` each result with one key for each of its scalars. The format must have `flatName`. */
export function flatteningPrinter(printer: Printer, format: Format, options: PrintOptions): Printer {
  return {
    push: (result) => printer.push(result instanceof Dict ? flatSettings(result, format, options) : result),
    end: () => printer.end(),
  }
}

function flatSettings(root: Dict, { flatName, title }: Format, { reporter, comments }: PrintOptions): Dict {
  const flat = new DictBuilder()
  const paths = new Map<string, Path>()
  const emptied: Path[] = []
  let isFlatAlready = true
  for (const [path, value] of leavesOf(comments ? withSourceComments(root) : root)) {
    const name = flatName!(path)
    const rival = paths.get(name)
    if (rival) {
      throw new OutputError(`${formatPath(rival)} and ${formatPath(path)} would both be named ${name}`, {
        hint: `rename or delete one of them, as in -e 'del(${formatPath(path)})'`,
      })
    }
    const isEmpty = isContainer(value) || unmarked(value) === null
    if (isEmpty) emptied.push(path)
    isFlatAlready &&= !isEmpty && name === path[0]
    paths.set(name, path)
    flat.set(name, isEmpty ? withComments('', marksOf(value)?.comments) : value)
  }
  if (emptied.length > 0) {
    const others = emptied.length > 1 ? ` and ${emptied.length - 1} more are` : ' is'
    reporter?.note(`${title} has no null, [] or {}, so ${formatPath(emptied[0]!)}${others} written as empty text`)
  }
  return isFlatAlready ? root : flat.build()
}

/** The scalars and empty containers below the root, in order. */
function* leavesOf(root: MarkedValue): Generator<[Path, MarkedValue]> {
  const waiting: [Path, MarkedValue][] = [[[], root]]
  for (let next; (next = waiting.pop());) {
    const [path, value] = next
    if (isContainer(value) && value.size > 0)
      for (let at = value.size - 1; at >= 0; at--) waiting.push([[...path, stepAt(value, at)], value.markedAt(at)])
    else if (path.length > 0) yield next
  }
}
