/** Paths that are too long for their place lose whole steps. */
import { cutStart, ELLIPSIS, printable, widthOf } from '../../printing/cells.js'
import { formatPath, formatStep, type Path, type PathStyle } from '../../tree/path.js'

/** `/var/lib/app/conf/web.yaml` becomes `…/conf/web.yaml`. */
export function shortFileName(name: string, width: number): string {
  const cut = cutStart(printable(name), width)
  const folderEnd = cut === printable(name) ? -1 : cut.search(/[/\\]./)
  return folderEnd < 0 ? cut : ELLIPSIS + cut.slice(folderEnd)
}

/** `.spec.template.spec.containers[0].image` becomes `.spec….containers[0].image`. */
export function shortPath(path: Path, style: PathStyle, width: number): string {
  const whole = printable(formatPath(path, style))
  if (widthOf(whole) <= width) return whole
  const start = printable(formatPath(path.slice(0, 1), style)) + ELLIPSIS
  let end = ''
  for (const step of path.slice(2).reverse()) {
    const longer = printable(formatStep(step, style)) + end
    if (widthOf(start + longer) > width) break
    end = longer
  }
  return end === '' ? cutStart(whole, width) : start + end
}
