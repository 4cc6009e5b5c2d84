/** Where remarks for the user go. Each is one line of plain text; whoever shows it escapes control characters. */
export interface Reporter {
  /** A guess or a side effect worth knowing. `--quiet` drops these. */
  note(message: string): void
  /** Something in the data or the config that is probably a mistake. */
  warn(message: string): void
  /** How far long work has come, in bytes. Called often; the reporter decides when to show it. */
  progress(label: string, done: number, total?: number): void
  /** A reporter that has this is told of every repeated key, and gets no warning of the first. */
  repeatedKey?(key: string | undefined, place: { readonly line: number; readonly column: number }): void
}

export const silentReporter: Reporter = { note() {}, warn() {}, progress() {} }
