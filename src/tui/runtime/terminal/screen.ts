import type { Frame } from '../../view/view.js'

/** Where the TUI is shown: a terminal, or nothing at all for a snapshot. */
export interface Screen {
  draw(frame: Frame): void
  /** Hands the terminal, and its ctrl+c, to another program while `work` runs. */
  lend<Result>(work: (stdio: readonly [number, number, number] | undefined) => Result): Result
  suspend(): void
  /** Asks the terminal to set its clipboard. False if there is no terminal. */
  sendToClipboard(text: string): boolean
}

export const NO_SCREEN: Screen = {
  draw() {},
  lend: (work) => work(undefined),
  suspend() {},
  sendToClipboard: () => false,
}
