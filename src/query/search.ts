/** Finding text in keys, values and paths, for `--search` and the TUI. */
import { dictOf, KeyList, listOf } from '../tree/built.js'
import { scalarText } from '../tree/json/writer.js'
import { formatPath, formatStep, rootedPath, type PathStyle } from '../tree/path.js'
import { isContainer, type List, type Value } from '../tree/value.js'
import { Walker } from '../tree/walk.js'

/** Smart case: a capital in the text makes case count. */
export function searchPattern(text: string, flags = ''): RegExp {
  return new RegExp(text.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&'), text === text.toLowerCase() ? `iu${flags}` : flags)
}

/** Whether the node that a walker is on matches. A path matches only at the step that completes the text. */
export function nodeMatcher(
  text: string,
  style: PathStyle,
): (walker: Pick<Walker, 'value' | 'depth' | 'step'>) => boolean {
  const pattern = searchPattern(text)
  const spansSteps = /[.[\]]/.test(text)
  return (walker) => {
    const { value, depth } = walker
    if (!isContainer(value) && pattern.test(typeof value === 'string' ? value : scalarText(value))) return true
    if (depth === 0) return false
    const step = walker.step()
    if (typeof step === 'string' && pattern.test(step)) return true
    if (!spansSteps) return false
    let above = ''
    let level = depth - 1
    for (; level > 0 && above.length < text.length; level--) above = formatStep(walker.step(level), style) + above
    const own = formatStep(step, style)
    const tail = level === 0 ? rootedPath(above + own, style) : above + own
    return pattern.test(tail.slice(-(own.length + text.length - 1)))
  }
}

const MATCH_KEYS = new KeyList(['path', 'value'])

/** A list of `{path, value}`. */
export function searchTree(root: Value, text: string, style: PathStyle): List {
  const isMatch = nodeMatcher(text, style)
  const found: Value[] = []
  const walker = new Walker(root)
  do if (isMatch(walker)) found.push(dictOf(MATCH_KEYS, [formatPath(walker.path(), style), walker.marked]))
  while (walker.next())
  return listOf(found)
}
