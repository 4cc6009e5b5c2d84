import { OutputError } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'
import type { Screen } from './screen.js'

const clipboardy = lazyModule<typeof import('clipboardy')>('clipboardy')

/** Terminals drop a longer OSC 52 sequence without a word. */
const LARGEST_OSC_52 = 74_000

function hasSystemClipboard({ env, platform }: NodeJS.Process): boolean {
  if (env.SSH_CONNECTION || env.SSH_TTY || env.SSH_CLIENT) return false
  return platform !== 'linux' || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY || env.WSL_DISTRO_NAME)
}

/** Says what happened. A terminal does not answer OSC 52, so that way is only ever said to be sent. */
export async function copy(text: string, what: string, screen: Screen): Promise<string> {
  if (hasSystemClipboard(process)) {
    try {
      await clipboardy().default.write(text)
      return `copied ${what}`
    } catch {
      // The terminal may still have one.
    }
  }
  if (Buffer.byteLength(text) > LARGEST_OSC_52)
    throw new OutputError(`${what} is too large for the terminal's clipboard; use :export FILE`)
  if (!screen.sendToClipboard(text)) throw new OutputError(`there is no clipboard here for ${what}`)
  return `sent to the terminal's clipboard (OSC 52): ${what}`
}
