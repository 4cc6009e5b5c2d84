/** Cuts a terminal's input into whole sequences. neo-blessed splits emoji, and loses pastes and some Alt keys. */
import { StringDecoder } from 'node:string_decoder'

export type Token = { readonly paste: string } | { readonly sequence: string }

const PASTE_START = '\x1b[200~'
const PASTE_END = '\x1b[201~'
const SEQUENCE = /^(?:\x1b\[M[^]{3}|\x1b\[\[[A-E]|\x1b\[[0-?]*[ -/]*[@-~]|\x1bO[A-Za-z]|\x1b[^\x1b[O]|[^\x1b])/u
const UNFINISHED = /^\x1b(?:\[[0-?]*[ -/]*|\[M[^]{0,2}|\[\[|O)?$/

export class InputDecoder {
  private readonly decoder = new StringDecoder('utf8')
  private text = ''

  /** Whether an Esc is held that may yet be the start of a sequence. */
  get isWaiting(): boolean {
    return this.text !== '' && !this.text.startsWith(PASTE_START)
  }

  /** With no chunk, the wait for the rest of a sequence is over. */
  push(chunk?: Buffer | string): Token[] {
    this.text += chunk === undefined ? '' : typeof chunk === 'string' ? chunk : this.decoder.write(chunk)
    const tokens: Token[] = []
    while (this.text !== '') {
      if (this.text.startsWith(PASTE_START)) {
        const end = this.text.indexOf(PASTE_END)
        if (end < 0) break
        tokens.push({ paste: this.text.slice(PASTE_START.length, end) })
        this.text = this.text.slice(end + PASTE_END.length)
      } else if (chunk !== undefined && UNFINISHED.test(this.text)) break
      else {
        const sequence = SEQUENCE.exec(this.text)?.[0] ?? '\x1b'
        tokens.push({ sequence })
        this.text = this.text.slice(sequence.length)
      }
    }
    return tokens
  }
}
