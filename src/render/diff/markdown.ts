/** `-o markdown`: the full text form for a pull request. All that comes from the data stands in code, where it stays text. */
import { printable } from '../../printing/cells.js'
import type { PrintOptions } from '../../printing/options.js'
import type { Sink } from '../../support/sink.js'
import { FullDiffText } from './full-text.js'
import type { FileHeading } from './text.js'

const SHORTEST_FENCE = 3

export class MarkdownDiff extends FullDiffText {
  /** The lines of the open code block, whose fence must be longer than any that they hold. */
  private block: string[] = []
  private isEmpty = true

  constructor(sink: Sink, options: PrintOptions) {
    super(sink, { ...options, palette: undefined })
  }

  override end(): void {
    const { summary } = this
    if (summary === undefined) this.closeBlock()
    else this.paragraph(summary)
  }

  protected override fileHeading({ name, fate, remarks }: FileHeading): void {
    this.heading('###', name, fate)
    if (remarks.length > 0) this.paragraph(remarks.map((remark) => `- ${remark}`).join('\n'))
  }

  protected override documentHeading(name: string, fate: string | undefined): void {
    this.heading('####', name, fate)
  }

  protected override line(text: string): void {
    this.block.push(text)
  }

  private heading(marks: string, name: string, fate: string | undefined): void {
    const text = printable(name)
    const ticks = ticksAround(text, 1)
    const space = text.includes('`') ? ' ' : ''
    this.paragraph(`${marks} ${ticks}${space}${text}${space}${ticks}${fate ? ` (${fate})` : ''}`)
  }

  private closeBlock(): void {
    if (this.block.length === 0) return
    const code = this.block.join('\n')
    const fence = ticksAround(code, SHORTEST_FENCE)
    this.block = []
    this.paragraph(`${fence}diff\n${code}\n${fence}`)
  }

  private paragraph(text: string): void {
    this.closeBlock()
    this.sink.write(`${this.isEmpty ? '' : '\n'}${text}\n`)
    this.isEmpty = false
  }
}

/** More backticks than the text has in a row. */
function ticksAround(text: string, fewest: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length + 1), fewest))
}
