/** The terminal, through neo-blessed's `Program`: modes, keys and the mouse. Frames are painted here. */
import { EventEmitter } from 'node:events'
import { closeSync, openSync } from 'node:fs'
import { UsageError } from '../../../support/errors.js'
import { lazyModule } from '../../../support/package.js'
import { ignoringKeyboardSignals } from '../../../support/signals.js'
import type { Message } from '../../effects.js'
import type { Key } from '../../typing/keys.js'
import type { Frame } from '../../view/view.js'
import { InputDecoder, type Token } from './input-decoder.js'
import type { Screen } from './screen.js'

interface Program extends EventEmitter {
  decset(mode: string): void
  decrst(mode: string): void
  destroy(): void
}

interface BlessedKey {
  readonly sequence?: string
  readonly name?: string
  readonly ctrl?: boolean
  readonly meta?: boolean
  readonly shift?: boolean
}

const tty = lazyModule<typeof import('node:tty')>('node:tty')
const blessedProgram = lazyModule<new (options: object) => Program>('neo-blessed/lib/program')

export interface Streams {
  readonly input: NodeJS.ReadableStream & { setRawMode?(isRaw: boolean): unknown }
  readonly output: NodeJS.WritableStream & { readonly columns?: number; readonly rows?: number }
}

const [INPUT_DEVICE, OUTPUT_DEVICE] =
  process.platform === 'win32' ? ['\\\\.\\CONIN$', '\\\\.\\CONOUT$'] : ['/dev/tty', '/dev/tty']
/** xterm's numbers for its private modes. */
const MODE = {
  lineWrap: '7',
  cursorShown: '25',
  mouseButtons: '1000',
  mouseInSgr: '1006',
  alternateScreen: '1049',
  bracketedPaste: '2004',
}
const MODES = [MODE.alternateScreen, MODE.bracketedPaste]
const MOUSE_MODES = [MODE.mouseButtons, MODE.mouseInSgr]
/** A terminal that knows these shows what is between them all at once, with no flicker. */
const BEGIN_FRAME = '\x1b[?2026h'
const END_FRAME = '\x1b[?2026l'
const HIDE_CURSOR = '\x1b[?25l'
const SHOW_CURSOR = '\x1b[?25h'
const CLEAR_LINE = '\x1b[2K'
/** Lines and columns count from 1. */
const moveTo = (line: number, column: number): string => `\x1b[${line};${column}H`
/** In a mouse report: the bits that name the button, and the left button and the upright wheel as they name them. */
const BUTTON_BITS = 0b1100_0011
const USED_BUTTONS = [0, 64, 65]
/** The oldest encoding sends each number as a character, this much higher. */
const X10_OFFSET = 32
const KEY_NAMES: Readonly<Record<string, string>> = { escape: 'esc', return: 'enter', linefeed: 'enter' }

/** The controlling terminal, so that stdin and stdout may both be pipes. */
export function openTerminalStreams(): Streams & { close(): void } {
  try {
    const input = new (tty().ReadStream)(openSync(INPUT_DEVICE, 'r+'))
    const output = new (tty().WriteStream)(openSync(OUTPUT_DEVICE, 'r+'))
    // Node follows the size of stdout and stderr only.
    const refresh = (): void => (output as unknown as { _refreshSize(): void })._refreshSize()
    process.on('SIGWINCH', refresh)
    const close = (): void => {
      process.off('SIGWINCH', refresh)
      input.destroy()
      output.destroy()
    }
    return { input, output, close }
  } catch {
    throw new UsageError('the TUI needs a terminal, and there is none', {
      hint: 'to edit a file in place, as yq -i and sed -i do, use --in-place; --snapshot prints one frame',
    })
  }
}

export class Terminal implements Screen {
  private readonly decoder = new InputDecoder()
  /** What the `Program` reads: one whole sequence at a time. */
  private readonly programInput = Object.assign(new EventEmitter(), { pause() {} })
  private readonly program: Program
  private readonly modes: readonly string[]
  private shown: readonly string[] = []
  private lastFrame: Frame | undefined
  private escapeTimer: NodeJS.Timeout | undefined
  private isEntered = false

  constructor(
    private readonly streams: Streams,
    usesMouse: boolean,
    private readonly deliver: (message: Message) => void,
    private readonly onHangUp: () => void,
  ) {
    this.modes = usesMouse ? [...MODES, ...MOUSE_MODES] : MODES
    const output = Object.assign(new EventEmitter(), {
      isTTY: true,
      writable: true,
      write: (text: string) => this.write(text),
    })
    this.program = new (blessedProgram())({ input: this.programInput, output, tput: false })
    streams.input.on('error', onHangUp).on('end', onHangUp)
    streams.output.on('error', onHangUp).on('resize', this.resized)
    this.enter()
  }

  get size(): { width: number; height: number } {
    return sizeOf(this.streams)
  }

  draw(frame: Frame): void {
    this.lastFrame = frame
    if (!this.isEntered) return
    const { lines, cursorX } = frame
    // Each line is cleared first: a terminal may disagree about an emoji's width.
    const changed = lines
      .map((line, at) => (line === this.shown[at] ? '' : moveTo(at + 1, 1) + CLEAR_LINE + line))
      .join('')
    const cursor = cursorX === undefined ? '' : moveTo(lines.length, cursorX + 1) + SHOW_CURSOR
    this.shown = lines
    this.write(BEGIN_FRAME + HIDE_CURSOR + changed + cursor + END_FRAME)
  }

  lend<Result>(work: (stdio: readonly [number, number, number] | undefined) => Result): Result {
    this.leave()
    const opened: number[] = []
    try {
      if (this.isDevice) opened.push(openSync(INPUT_DEVICE, 'r+'), openSync(OUTPUT_DEVICE, 'r+'))
      return ignoringKeyboardSignals(() => work(opened.length > 0 ? [opened[0]!, opened[1]!, opened[1]!] : undefined))
    } finally {
      opened.forEach((fd) => closeSync(fd))
      this.enter()
      // The size may have changed meanwhile.
      process.emit('SIGWINCH', 'SIGWINCH')
      if (this.lastFrame) this.draw(this.lastFrame)
    }
  }

  /** The whole process group stops, as it would if the terminal had seen the key. */
  suspend(): void {
    if (process.platform !== 'win32') this.lend(() => process.kill(0, 'SIGTSTP'))
  }

  sendToClipboard(text: string): boolean {
    this.write(`\x1b]52;c;${Buffer.from(text).toString('base64')}\x07`)
    return true
  }

  close(): void {
    this.leave()
    this.program.destroy()
    this.streams.input.off('end', this.onHangUp)
    this.streams.output.off('resize', this.resized)
  }

  /** False for streams that a program made up, which job control does not concern. */
  private get isDevice(): boolean {
    return this.streams.input instanceof tty().ReadStream
  }

  /** Listened for only while the terminal is ours, so the signal that is sent here does stop the process. */
  private readonly stopped = (): void => void this.lend(() => process.kill(process.pid, 'SIGTSTP'))

  /** SIGSTOP cannot be caught, and a shell may have reset the terminal since. */
  private readonly continued = (): void => this.lend(() => {})

  private enter(): void {
    const { input } = this.streams
    this.isEntered = true
    this.shown = []
    input.setRawMode?.(true)
    input.on('data', this.received).resume()
    if (this.isDevice) process.on('SIGTSTP', this.stopped).on('SIGCONT', this.continued)
    for (const mode of this.modes) this.program.decset(mode)
    // Without wrapping, a line that the terminal finds too wide cannot spill into the next.
    this.program.decrst(MODE.lineWrap)
  }

  private leave(): void {
    if (!this.isEntered) return
    const { input } = this.streams
    this.isEntered = false
    clearTimeout(this.escapeTimer)
    for (const mode of this.modes.toReversed()) this.program.decrst(mode)
    for (const mode of [MODE.lineWrap, MODE.cursorShown]) this.program.decset(mode)
    input.off('data', this.received).pause()
    process.off('SIGTSTP', this.stopped).off('SIGCONT', this.continued)
    input.setRawMode?.(false)
  }

  private write(text: string): void {
    if (this.streams.output.writable) this.streams.output.write(text)
  }

  private readonly resized = (): void => {
    this.shown = []
    this.deliver({ kind: 'resize', ...this.size })
  }

  private readonly received = (chunk?: Buffer | string): void => {
    clearTimeout(this.escapeTimer)
    for (const token of this.decoder.push(chunk)) {
      const message = this.messageOf(token)
      if (message) this.deliver(message)
    }
    const { waitMs } = this.decoder
    if (waitMs !== undefined && this.isEntered) this.escapeTimer = setTimeout(this.received, waitMs)
  }

  private messageOf(token: Token): Message | undefined {
    if ('paste' in token) return { kind: 'paste', text: token.paste }
    const { sequence } = token
    if (!/^\x1b\[[<M]/.test(sequence)) {
      const key = this.keyOf(sequence)
      return key === undefined ? undefined : { kind: 'key', key, time: performance.now() }
    }
    // neo-blessed takes a sideways wheel for the upright one, and further buttons for the first three.
    const button = sequence[2] === '<' ? parseInt(sequence.slice(3)) : sequence.charCodeAt(3) - X10_OFFSET
    if (!USED_BUTTONS.includes(button & BUTTON_BITS)) return undefined
    const [mouse] = this.decoded('mouse', sequence) as [{ action: string; button?: string; x: number; y: number }?]
    if (mouse?.action === 'wheelup' || mouse?.action === 'wheeldown')
      return { kind: 'wheel', direction: mouse.action === 'wheelup' ? -1 : 1 }
    return mouse?.action === 'mousedown' && mouse.button === 'left'
      ? { kind: 'click', x: mouse.x, y: mouse.y }
      : undefined
  }

  private keyOf(sequence: string): Key | undefined {
    if (/^[^\x00-\x20\x7f]$/u.test(sequence)) return sequence
    if (/^\x1b(?:[^]$|\x1b)/u.test(sequence)) {
      const key = this.keyOf(sequence.slice(1))
      return key?.replace(/^(ctrl\+)?(?:alt\+)?/, '$1alt+')
    }
    const [, key = {}] = this.decoded('keypress', sequence) as [string?, BlessedKey?]
    const { name, ctrl, meta, shift } = key
    // Of a sequence that it does not know, neo-blessed reads only the Esc, or names it "undefined".
    if (key.sequence !== sequence || !name || name === 'undefined') return undefined
    return `${ctrl ? 'ctrl+' : ''}${meta ? 'alt+' : ''}${shift ? 'shift+' : ''}${KEY_NAMES[name] ?? name}`
  }

  /** The first event that the `Program` makes of a sequence. It would send Enter twice. */
  private decoded(event: 'keypress' | 'mouse', sequence: string): unknown[] {
    let parameters: unknown[] | undefined
    const listener = (...given: unknown[]): void => void (parameters ??= given)
    this.program.on(event, listener)
    this.programInput.emit('data', Buffer.from(sequence))
    this.program.off(event, listener)
    return parameters ?? []
  }
}

export function sizeOf({ output }: Streams): { width: number; height: number } {
  return { width: output.columns || 80, height: output.rows || 24 }
}
