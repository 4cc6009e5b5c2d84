/// <reference types="node" preserve="true" />
/** The library's TUI, `lazy-json/tui`. It reads no config and keeps no history. */
import { DEFAULT_SETTINGS, KEYMAPS, type Keymap } from '../config/settings.js'
import { builtInThemes, themeNamed, type Theme } from '../config/themes.js'
import { compileQuery } from '../query/compile.js'
import { silentReporter } from '../support/reporter.js'
import { EMPTY_DICT } from '../tree/built.js'
import { fromJS } from '../tree/convert.js'
import { allUnmarked } from '../tree/marks.js'
import { parsePath } from '../tree/path-parser.js'
import type { Value } from '../tree/value.js'
import { bindingsOf } from '../tui/actions/registry.js'
import { parseKeys } from '../tui/typing/keys.js'
import { contentOf } from '../tui/model.js'
import { palettesOf } from '../tui/palettes.js'
import { openTerminalStreams, type Streams } from '../tui/runtime/terminal/terminal.js'
import { Workspace } from '../tui/runtime/workspace.js'
import { runOnTerminal, runSnapshot, type Session } from '../tui/session.js'
import { checkChoice, compileOptionsOf, type EvaluateOptions } from './options.js'

export type { Theme }

export interface ViewOptions extends EvaluateOptions {
  /** Shown in the status line and in help. */
  readonly appName?: string
  /** A built-in theme's name, or slots as in a theme file. */
  readonly theme?: string | Theme
  readonly keymap?: Keymap
  /** The live query to start with. */
  readonly expression?: string
  /** The path to start on. */
  readonly select?: string
  /** The titles of the KEY and VALUE columns. */
  readonly headers?: readonly [key: string, value: string]
  /** The columns of a table, as for `--columns`. */
  readonly columns?: readonly string[]
  /** Fold the tree to this depth at first. */
  readonly openDepth?: number
  /** Shown in an empty query. */
  readonly placeholder?: string
  readonly readOnly?: boolean
  /** Enter picks a node and ends, as with `--pick`. */
  readonly pick?: boolean
  /** Both are on by default. */
  readonly search?: boolean
  readonly suggestions?: boolean
  /** Keys to type first, as for `--press`. */
  readonly press?: string
  /** By default on for `explore` unless NO_COLOR is set, and off for `snapshot`. */
  readonly color?: boolean
}

/** Without both streams, the controlling terminal is used. */
export interface ExploreOptions extends ViewOptions, Partial<Streams> {}

export interface SnapshotOptions extends ViewOptions {
  readonly width?: number
  readonly height?: number
}

export interface Exploration {
  /** With the user's edits, unless they left with `:q!`. */
  readonly value: Value
  /** The paths, or the query, that were picked. Empty if none was. */
  readonly picked: readonly string[]
  /** The results of the query, if the user left with `Q`. */
  readonly results?: readonly Value[]
}

export async function explore(data: unknown, options: ExploreOptions = {}): Promise<Exploration> {
  const session = sessionOf(fromJS(data), options, (options.color ?? !process.env.NO_COLOR) ? 'color' : 'monochrome')
  const terminal = options.input && options.output ? undefined : openTerminalStreams()
  const streams = { input: options.input ?? terminal!.input, output: options.output ?? terminal!.output }
  try {
    const { model, quit } = await runOnTerminal(session, streams)
    const { documents } = quit?.dropsEdits ? model.saved : contentOf(model)
    const results = quit?.results && { results: allUnmarked(quit.results) }
    return { value: documents.at(0)!, picked: quit?.picked ?? [], ...results }
  } finally {
    terminal?.close()
  }
}

/** One frame, or the empty string if the keys quit. */
export async function snapshot(data: unknown, options: SnapshotOptions = {}): Promise<string> {
  const { width = 80, height = 24, color } = options
  const { frame } = await runSnapshot(sessionOf(fromJS(data), options, color ? 'color' : 'plain', false), {
    width,
    height,
  })
  return frame ?? ''
}

function sessionOf(
  value: Value,
  options: ViewOptions,
  look: Parameters<typeof palettesOf>[1],
  isOnTerminal = true,
): Session {
  const { appName = 'lazy-json', keymap = 'vim', theme = DEFAULT_SETTINGS.theme, expression: text, select } = options
  checkChoice('keymap', keymap, KEYMAPS)
  const themes = builtInThemes()
  if (typeof theme === 'string') themeNamed(themes, theme)
  else themes.set(appName, { ...themes.get(DEFAULT_SETTINGS.theme), ...theme })
  const settings = {
    ...DEFAULT_SETTINGS,
    keymap,
    openDepth: options.openDepth ?? null,
    theme: typeof theme === 'string' ? theme : appName,
  }
  const { language, ...query } = compileOptionsOf(options)
  const expression = text === undefined ? undefined : compileQuery(text, { ...query, language })
  return {
    setup: {
      appName,
      keymap,
      bindings: bindingsOf(keymap, EMPTY_DICT, silentReporter.warn),
      palettes: palettesOf(themes, look),
      steps: { expression, select: select === undefined ? undefined : parsePath(select) },
      firstQuery: expression && { text: text!, language: expression.language },
      functions: options.functions,
      variables: query.variables,
      columns: { chosen: options.columns },
      isPicking: options.pick,
      isReadOnly: options.readOnly,
      keepsEdits: true,
      opensFirstBatch: isOnTerminal && options.press === undefined,
      hasSearch: options.search ?? true,
      hasSuggestions: options.suggestions ?? true,
      headers: options.headers ?? ['KEY', 'VALUE'],
      placeholder: options.placeholder,
      now: Date.now(),
    },
    settings,
    history: [],
    keys: parseKeys(options.press ?? ''),
    workspace: new Workspace([], {}, silentReporter),
    context: { load: {}, query, settings },
    first: { documents: [value], sources: [], isLoading: false },
  }
}
