/** Cuts a terminal's input into whole sequences. neo-blessed splits emoji, and loses pastes and some Alt keys. */
import { StringDecoder } from 'node:string_decoder'

export type Token = { readonly paste: string } | { readonly sequence: string }

const PASTE_START = '\x1b[200~'
const PASTE_END = '\x1b[201~'

/** How long Esc, or Alt with a key, is held in case a sequence starts with it. */
const KEY_WAIT_MS = 25
/** How long the rest of what can only be a sequence may take, on a slow line. */
const SEQUENCE_WAIT_MS = 500

const startingWith = (...forms: RegExp[]): RegExp =>
  new RegExp(`^(?:${forms.map(({ source }) => source).join('|')})`, 'u')

const WHOLE_SEQUENCE = startingWith(
  /\x1b\[M[^]{3}/, // The mouse, in its oldest encoding.
  /\x1b(?=\x1b\[(?:[<M]|200~))/, // Esc, and then the mouse or a paste.
  // A second Esc before any of the next four is Alt.
  /\x1b{1,2}\[\[[A-E]/, // F1 to F5 on the Linux console.
  /\x1b{1,2}\[\d+\$/, // Shift with a key in rxvt.
  /\x1b{1,2}\[(?!\[)[0-?]*[ -/]*[@-~]/, // CSI
  /\x1b{1,2}O[\d;]*[@-~]/, // SS3
  /\x1b[\]PX^_][^\x00-\x1f]*(?:\x07|\x1b\\)/, // A terminal's answer: OSC, DCS, SOS, PM or APC.
)
/** The start of a sequence, up to where it may go on. */
const OPENING = startingWith(
  /\x1b\[M[^]{0,2}$/,
  /\x1b{1,2}\[\[/,
  /\x1b{1,2}\[[0-?]*[ -/]*/,
  /\x1b{1,2}O[\d;]*/,
  /\x1b[\]PX^_][^\x00-\x1f]*(?:\x1b$)?/,
  /\x1b\x1b$/,
)
/** A character, alone or with Alt; or Esc. */
const PLAIN_KEY = /^\x1b?[^\x1b]|^\x1b/u
/** Up to this length, an opening is also what Alt with a key sends. */
const ALT_KEY_LENGTH = 2

export class InputDecoder {
  private readonly decoder = new StringDecoder('utf8')
  private text = ''

  /** If an unfinished sequence is held, how long to wait for its rest. */
  get waitMs(): number | undefined {
    if (this.text === '' || this.text.startsWith(PASTE_START)) return undefined
    return this.text.length > ALT_KEY_LENGTH ? SEQUENCE_WAIT_MS : KEY_WAIT_MS
  }

  /** With no chunk, the wait for the rest of a sequence is over. A broken sequence is dropped, never read as keys. */
  push(chunk?: Buffer | string): Token[] {
    this.text += chunk === undefined ? '' : typeof chunk === 'string' ? chunk : this.decoder.write(chunk)
    const tokens: Token[] = []
    while (this.text !== '') {
      if (this.text.startsWith(PASTE_START)) {
        const end = this.text.indexOf(PASTE_END)
        if (end < 0) break
        tokens.push({ paste: this.text.slice(PASTE_START.length, end) })
        this.text = this.text.slice(end + PASTE_END.length)
        continue
      }
      const opening = OPENING.exec(this.text)?.[0] ?? ''
      const whole = WHOLE_SEQUENCE.exec(this.text)?.[0]
      const isMouseUnfinished = opening.startsWith('\x1b[M')
      const mayGoOn = isMouseUnfinished || (!whole && (opening === this.text || this.text === '\x1b'))
      if (mayGoOn && chunk !== undefined) break
      const isBroken = isMouseUnfinished || (!whole && opening.length > ALT_KEY_LENGTH)
      const sequence = isBroken ? opening : (whole ?? PLAIN_KEY.exec(this.text)![0])
      if (!isBroken) tokens.push({ sequence })
      this.text = this.text.slice(sequence.length)
    }
    return tokens
  }
}
