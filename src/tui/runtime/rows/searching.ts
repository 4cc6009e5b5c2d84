/** Finding and counting the matches of a search. */
import { nodeMatcher, searchPattern } from '../../../query/search.js'
import { jsonSpanOf } from '../../../tree/json/views.js'
import { isContainer } from '../../../tree/value.js'
import type { EffectOf, Message } from '../../effects.js'
import { commentLine, commentOn, commentRowsOf, entryOf } from '../../comments/row-comments.js'
import { isInDocument, type Model } from '../../model.js'
import { lastRow, nextRow, previousRow, type Row } from '../../panes/row.js'
import { ROWS_PER_PAUSE, type Pausable } from '../../../support/pausable.js'
import type { Needle } from '../../state/search.js'
import { valueText } from '../../typing/typed-value.js'

/** A subtree of JSON up to this size is first searched as bytes, which is much quicker than walking it. */
const LARGEST_TESTED_AS_BYTES = 64 * 1024
/** Text that JSON may escape, or that may be part of a path, need not stand in the bytes as it was typed. */
const MAY_BE_SPELLED_OTHERWISE = /["\\/[\]\x00-\x1f]|(?<!\d)\.|\.(?!\d)/

/** Tells which rows match, and which subtrees can be passed over since nothing in them does. */
class Finder {
  private readonly matchesText: ReturnType<typeof nodeMatcher>
  /** It also matches any `\u` escape, which could stand for a letter of the text. */
  private readonly bytesPattern: RegExp | undefined
  private readonly hasComments: boolean

  constructor(
    private readonly needle: Needle,
    private readonly model: Model,
  ) {
    const { text, kind } = needle
    const { source, flags } = searchPattern(text)
    this.matchesText = nodeMatcher(text, model.settings.pathStyle)
    this.bytesPattern =
      kind === 'regex' || MAY_BE_SPELLED_OTHERWISE.test(text) ? undefined : new RegExp(`${source}|\\\\u`, flags)
    this.hasComments = isInDocument(model) && model.sources.some(({ format }) => !format.isTable && !format.isStream)
  }

  readonly mayHoldMatch = (row: Row): boolean => {
    const { value, batchSize } = row
    const span = this.bytesPattern && !batchSize ? jsonSpanOf(value) : undefined
    if (!span) return true
    // The comments that end a container are shown below its last node, and are outside that node's bytes.
    if (row.index === row.parent!.childCount - 1 && entryOf(row)?.source.mayHaveComments) return true
    const [start, end] = [span.text.startOf(span.node), span.text.endOf(span.node)]
    return (
      end - start > LARGEST_TESTED_AS_BYTES || this.bytesPattern!.test(span.text.bytes.toString('utf8', start, end))
    )
  }

  matches(row: Row): boolean {
    if (row.batchSize) return false
    if (this.needle.kind === 'key') return this.matchesKey(row)
    return this.matchesData(row) || this.matchesComment(row)
  }

  private matchesKey(row: Row): boolean {
    const { step } = row
    return typeof step === 'string' && this.needle.test(step)
  }

  matchesData(row: Row): boolean {
    const { value } = row
    if (this.needle.kind === 'regex')
      return (
        this.matchesKey(row) ||
        (!isContainer(value) && this.needle.test(typeof value === 'string' ? value : valueText(value)))
      )
    const depth = row.level - 1
    return this.matchesText({ value, depth, step: (level = depth) => (level === depth ? row.step : row.path[level]!) })
  }

  private matchesComment(row: Row): boolean {
    if (!this.hasComments) return false
    const comment = commentOn(row)
    if (comment !== undefined && this.needle.test(commentLine(comment))) return true
    return commentRowsOf(row).some(({ text }) => this.needle.test(text))
  }
}

/** Goes through the rows as if everything were unfolded, and on from the other end. */
export function* find({ needle, from, direction, includesStart }: EffectOf<'find'>, model: Model): Pausable<Message> {
  const finder = new Finder(needle, model)
  const top = from.lineage()[0]?.parent
  const found = (hit: Row | undefined): Message => ({
    kind: 'found',
    hit,
    isInComment: hit && needle.kind !== 'key' && !finder.matchesData(hit),
    from,
    direction,
  })
  if (!top) return found(undefined)
  if (includesStart && finder.matches(from)) return found(from)
  let row = from
  // The start may be inside a subtree that is passed over, and so never be met again. Hence the limit of two rounds.
  for (let visited = 1, rounds = 0; rounds < 2; visited++) {
    const next = (direction > 0 ? nextRow : previousRow)(row, finder.mayHoldMatch)
    if (!next) rounds++
    row = next ?? (direction > 0 ? top.child(0) : lastRow(top, finder.mayHoldMatch))
    if (finder.matches(row)) return found(row)
    if (rounds > 0 && row.is(from)) break
    if (visited % ROWS_PER_PAUSE === 0) yield
  }
  return found(undefined)
}

export function* count({ needle, hit }: EffectOf<'count'>, model: Model): Pausable<Message> {
  const finder = new Finder(needle, model)
  let [ordinal, total] = [0, 0]
  let row: Row | undefined = hit.lineage()[0]!.parent!.child(0)
  for (let visited = 1; row; row = nextRow(row, finder.mayHoldMatch), visited++) {
    if (finder.matches(row)) {
      total++
      if (ordinal === 0 && row.is(hit)) ordinal = total
    }
    if (visited % ROWS_PER_PAUSE === 0) yield
  }
  return { kind: 'counted', ordinal, total }
}
