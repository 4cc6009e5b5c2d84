/** `--full`: the text form with nothing cut. What is added or removed is YAML, and each document has a heading. */
import type { ChildDelta, Delta } from '../../edit/compare/compare.js'
import { differencesIn, type Difference } from '../../edit/compare/differences.js'
import { usualNameOf } from '../../edit/compare/item-keys.js'
import { YAML_FORMAT } from '../../loaders/yaml/format.js'
import { printable } from '../../printing/cells.js'
import type { PrintOptions } from '../../printing/options.js'
import { printedBytes } from '../../printing/printer.js'
import type { Sink } from '../../support/sink.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { isContainer } from '../../tree/value.js'
import { hasSeveralLines } from './line-diff.js'
import { DiffText, SIGNS } from './text.js'

const INDENT = '    '

export class FullDiffText extends DiffText {
  private isAtTopOfFile = true

  constructor(sink: Sink, options: PrintOptions) {
    super(sink, { ...options, width: Infinity })
  }

  /** Under a document's heading, paths start at that document. */
  protected override writeDelta(delta: Delta, areDocuments: boolean): void {
    this.isAtTopOfFile = true
    if (!areDocuments || !delta.children) return this.writeDocument(delta, usualNameOf(unmarked(sideOf(delta))))
    for (const document of delta.children) this.writeDocument(document, nameOf(document))
  }

  protected documentHeading(name: string, fate: string | undefined): void {
    if (!this.isAtTopOfFile) this.line('')
    this.line(this.colors.tint('heading', printable(name) + (fate ? ` (${fate})` : '')))
  }

  protected override writeDifference(difference: Difference): void {
    const { op, old, new: fresh } = difference
    const isBlock =
      op === 'change' ? [old, fresh].some(isFilledContainer) : op !== 'move' && needsLines(sideOf(difference))
    if (!isBlock) return super.writeDifference(difference)
    const isWhole = op !== 'change' && (difference.newPath ?? difference.oldPath)!.length === 0
    if (!isWhole) this.say(difference, '')
    if (old !== undefined) this.writeYaml('remove', old, isWhole ? '' : INDENT)
    if (fresh !== undefined) this.writeYaml('add', fresh, isWhole ? '' : INDENT)
  }

  private writeDocument(delta: Delta | ChildDelta, name: string | undefined): void {
    const fate = delta.old === undefined ? 'added' : delta.new === undefined ? 'removed' : undefined
    if (name !== undefined) this.documentHeading(name, fate)
    this.isAtTopOfFile = false
    if ('isMoved' in delta && delta.isMoved) {
      this.counts.move++
      this.line(`${this.colors.tint('move', SIGNS.move)} moved from place ${delta.from + 1} to ${delta.position + 1}`)
    }
    this.writeDifferences(differencesIn(delta))
  }

  private writeYaml(op: 'add' | 'remove', value: MarkedValue, indent: string): void {
    const lines = printedBytes(YAML_FORMAT.write, [value]).toString().replace(/\n$/, '').split('\n')
    for (const line of lines) this.line(this.colors.tint(op, `${SIGNS[op]}${line && ` ${indent}`}${printable(line)}`))
  }
}

/** The new value, or else the one that was removed. */
function sideOf({ old, new: fresh }: Pick<Delta, 'old' | 'new'>): MarkedValue {
  return fresh === undefined ? old! : fresh
}

function nameOf(document: ChildDelta): string {
  const position = document.newStep ?? document.oldStep
  return document.name ?? usualNameOf(unmarked(sideOf(document))) ?? `document ${Number(position) + 1}`
}

function isFilledContainer(value: MarkedValue | undefined): boolean {
  return isContainer(value) && value.size > 0
}

function needsLines(value: MarkedValue): boolean {
  const plain = unmarked(value)
  return typeof plain === 'string' ? hasSeveralLines(plain) : isFilledContainer(plain)
}
