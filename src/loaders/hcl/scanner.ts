/** HCL's small pieces: space, comments, names and marks. */
import { quoted } from '../../support/words.js'
import { HclFault } from './nodes.js'

export const NAME = String.raw`[\p{ID_Start}_][\p{ID_Continue}-]*`
const NAME_HERE = new RegExp(NAME, 'uy')
const [TAB, LF, CR, SPACE, HASH, STAR, SLASH] = [0x09, 0x0a, 0x0d, 0x20, 0x23, 0x2a, 0x2f]

export class Scanner {
  at = 0
  readonly lineComments: number[] = []

  constructor(readonly text: string) {}

  /** Passes space and comments. Between round or square brackets a line end is space too; elsewhere it ends a value. */
  skip(passesLineEnds: boolean): void {
    const { text, lineComments } = this
    for (;;) {
      const unit = text.charCodeAt(this.at)
      const next = unit === SLASH ? text.charCodeAt(this.at + 1) : 0
      if (unit === SPACE || unit === TAB || unit === CR || (unit === LF && passesLineEnds)) this.at++
      else if (unit === HASH || next === SLASH) {
        if (this.at > (lineComments.at(-1) ?? -1)) lineComments.push(this.at)
        const end = text.indexOf('\n', this.at)
        this.at = end < 0 ? text.length : end
      } else if (next === STAR) {
        const end = text.indexOf('*/', this.at + 2)
        if (end < 0) throw new HclFault('this comment is never closed', this.at)
        this.at = end + 2
      } else return
    }
  }

  /** Passes what a sticky pattern matches here, and gives it. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at
    if (!pattern.test(this.text)) return undefined
    return this.text.slice(this.at, (this.at = pattern.lastIndex))
  }

  name(): string | undefined {
    return this.match(NAME_HERE)
  }

  take(mark: string): boolean {
    const isHere = this.text.startsWith(mark, this.at)
    if (isHere) this.at += mark.length
    return isHere
  }

  expect(mark: string): void {
    if (!this.take(mark)) throw this.unexpected(mark)
  }

  get isAtLineEnd(): boolean {
    return this.at === this.text.length || this.text.charCodeAt(this.at) === LF
  }

  unexpected(wanted: string): HclFault {
    const { text, at } = this
    const word = /^(?:[\w-]+|[^])/u.exec(text.slice(at, at + 40))?.[0]
    const found = word === undefined ? 'the end of the text' : word === '\n' ? 'the end of the line' : quoted(word)
    return new HclFault(`expected ${wanted}, and found ${found}`, at)
  }
}
