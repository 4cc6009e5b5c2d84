/** Keeping the rows of a span of time, as `--since` and `--until` do. */
import { boundOf } from '../../rows/times.js'
import { formatPath } from '../../tree/path.js'
import { columnPath } from '../panes/columns.js'
import { hasSpan, type Criteria } from '../panes/criteria.js'
import type { Row } from '../panes/row.js'
import { inJq } from './cell-predicates.js'

/** In milliseconds since 1970. `until` is the first moment after the span. */
export interface Span {
  readonly since: number
  readonly until: number
}

/** As `--since` takes it: `2031-03-09`, or `2031-03-09T06:15:00Z`. */
export function timeText(time: number): string {
  return new Date(time).toISOString().replace('.000', '').replace('T00:00:00Z', '')
}

/** A span narrows the one in force. The flags have room for only one column, so a span of another is a predicate. */
export function withSpan(criteria: Criteria, table: Row, time: string, span: Span, now: number): Criteria {
  if (hasSpan(criteria) && criteria.time !== time) {
    const cell = `(${formatPath(columnPath(table, time))} | toepoch)?`
    const predicate = inJq(`${cell} | . >= ${span.since / 1000} and . < ${span.until / 1000}`)
    return { ...criteria, predicates: [...criteria.predicates, predicate] }
  }
  const since = Math.max(span.since, boundOf('since', criteria.since, now) ?? -Infinity)
  const until = Math.min(span.until, boundOf('until', criteria.until, now) ?? Infinity)
  return { ...criteria, time, since: timeText(since), until: timeText(until) }
}
