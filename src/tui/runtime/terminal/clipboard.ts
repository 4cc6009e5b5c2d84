/** Copying: to the system's clipboard, or else through tmux, or else through the terminal. */
import { OutputError } from '../../../support/errors.js'
import { lazyModule } from '../../../support/package.js'
import type { Screen } from './screen.js'

const childProcess = lazyModule<typeof import('node:child_process')>('node:child_process')
const clipboardy = lazyModule<typeof import('clipboardy')>('clipboardy')
const os = lazyModule<typeof import('node:os')>('node:os')

/** Terminals drop a longer OSC 52 sequence without a word. */
const LARGEST_OSC_52 = 74_000
const PROGRAM_TIMEOUT_MS = 10_000
/** The text comes as Base64, which every code page reads alike. */
const POWERSHELL_COPY =
  'Set-Clipboard -Value ([Text.Encoding]::UTF8.GetString([Convert]::FromBase64String([Console]::In.ReadToEnd())))'

/** Says what happened. A terminal does not answer OSC 52, so that way is only ever said to be sent. */
export async function copy(text: string, what: string, screen: Screen): Promise<string> {
  if (await copyToSystem(text)) return `copied ${what}`
  const isInTmux = Boolean(process.env.TMUX)
  if (isInTmux && (await copyToTmux(text))) return `copied to tmux's clipboard buffer: ${what}`
  if (Buffer.byteLength(text) > LARGEST_OSC_52)
    throw new OutputError(`${what} is too large for the terminal's clipboard; use :export FILE`)
  if (!screen.sendToClipboard(text)) throw new OutputError(`there is no clipboard here for ${what}`)
  // Over SSH from a pane, only TERM tells of tmux.
  return isInTmux || process.env.TERM?.startsWith('tmux')
    ? `sent as OSC 52, which tmux drops without set-clipboard on: ${what}`
    : `sent to the terminal's clipboard (OSC 52): ${what}`
}

async function copyToSystem(text: string): Promise<boolean> {
  const { env, platform } = process
  if (env.SSH_CONNECTION || env.SSH_TTY || env.SSH_CLIENT) return false
  if (platform === 'linux') {
    const isWsl = Boolean(env.WSL_DISTRO_NAME) || /microsoft/i.test(os().release())
    if (isWsl && (await copyFromWsl(text))) return true
    if (!env.DISPLAY && !env.WAYLAND_DISPLAY) return false
  }
  try {
    await clipboardy().default.write(text)
    return true
  } catch {
    return false
  }
}

/**
 * clip.exe reads UTF-8 as a legacy code page. It knows UTF-16 only by a guess, and would copy a byte order mark along
 * with the text. So PowerShell, which is slow to start, is tried first for all but ASCII.
 */
async function copyFromWsl(text: string): Promise<boolean> {
  if (/\P{ASCII}/u.test(text)) {
    const words = ['-NoProfile', '-NonInteractive', '-Command', POWERSHELL_COPY]
    if (await pipeTo('powershell.exe', words, Buffer.from(text).toString('base64'))) return true
  }
  return pipeTo('clip.exe', [], Buffer.from(text, 'utf16le'))
}

/** By default tmux drops a program's OSC 52. With `-w`, which came in tmux 3.2, it sends its own to the terminal. */
async function copyToTmux(text: string): Promise<boolean> {
  return (await pipeTo('tmux', ['load-buffer', '-w', '-'], text)) || pipeTo('tmux', ['load-buffer', '-'], text)
}

/** Whether the program ran and succeeded. */
function pipeTo(program: string, words: readonly string[], input: string | Buffer): Promise<boolean> {
  return new Promise<boolean>((resolve, reject) => {
    const child = childProcess().execFile(program, words, { timeout: PROGRAM_TIMEOUT_MS }, (error) => resolve(!error))
    child.stdin?.on('error', reject).end(input)
  }).catch(() => false)
}
