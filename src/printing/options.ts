import type { Reporter } from '../support/reporter.js'
import type { MarkedValue } from '../tree/marks.js'
import type { PathStyle } from '../tree/path.js'
import type { Value } from '../tree/value.js'
import type { Palette } from './palette.js'

export const ARRAY_STYLES = ['index', 'numbered', 'bullet', 'none'] as const
export type ArrayStyle = (typeof ARRAY_STYLES)[number]
export const COLUMNAR_MODES = ['auto', 'always', 'never'] as const
export const MERMAID_DIRECTIONS = ['TD', 'LR', 'BT', 'RL'] as const

/** A number of spaces, or a tab. */
export type Indent = number | 'tab'

export interface ColumnHint {
  readonly title?: string
  readonly maxWidth?: number
  readonly align?: 'left' | 'right'
  readonly hidden?: boolean
  /** Dropped last when the table is too wide. */
  readonly required?: boolean
  /** Takes spare room before the other columns do. */
  readonly widensFirst?: boolean
}

export interface RenderOptions {
  /** In terminal cells. Without it nothing is cut. */
  readonly width?: number
  readonly compact?: boolean
  /** JSON: print a result that is a string without its quotes. */
  readonly raw?: boolean
  readonly indent?: Indent
  /** In a format that has comments: print those of the value's source, whatever format that was. */
  readonly comments?: boolean
  /** YAML: write text of several lines as a `|` block. On by default. */
  readonly literalBlockStrings?: boolean
  readonly arrayStyle?: ArrayStyle
  readonly pathStyle?: PathStyle
  readonly treeDepth?: number
  readonly treeNoValues?: boolean
  readonly treeExpandArrays?: boolean
  readonly mermaidDirection?: (typeof MERMAID_DIRECTIONS)[number]
  /** CSV: put a `'` before text that a spreadsheet would run. On by default. */
  readonly formulaGuard?: boolean
  /** CSV: the separator. */
  readonly outputDelimiter?: string
  /** CSV: leave out the header. */
  readonly noHeader?: boolean
  /** CSV: quotes are text, so no cell is quoted. */
  readonly noQuotes?: boolean
  /** A list of lists is rows, as a table that was read with no header is. */
  readonly headerless?: boolean
  /** Nested keys become columns, such as `peer.host`. */
  readonly flatten?: boolean
  /** Whether a stream's first strings are probably plain lines, with records still to come. */
  readonly awaitsRecords?: boolean
  /** Only these columns, in this order. A column may be a path. */
  readonly columns?: readonly string[]
  /** These columns first, then the rest. */
  readonly columnOrder?: readonly string[]
  /** chart: the columns that name the rows, as the keys of groups do, even if they hold numbers. */
  readonly keyColumns?: readonly string[]
  readonly hiddenColumns?: readonly string[]
  readonly columnHints?: Readonly<Record<string, ColumnHint>>
  readonly columnarMode?: (typeof COLUMNAR_MODES)[number]
  /** On by default. */
  readonly bordered?: boolean
  /** Above a table, and at the root of a tree. */
  readonly title?: string
  /** Below a table: the path or expression that it shows. */
  readonly caption?: string
}

/** What a command adds, knowing where the text goes. */
export interface PrintOptions extends RenderOptions {
  readonly palette?: Palette
  /** Escape control characters even in the formats that are meant for programs. */
  readonly forTerminal?: boolean
  readonly reporter?: Reporter
  /** What a table counts its rows as, if not as items. */
  readonly itemNoun?: string
  /** YAML has an indent of its own in the config. Without this it takes `indent`. */
  readonly yamlIndent?: number
  /** YAML and TOML: the result in its source's own text, comments and all, if it is an edit of that. */
  readonly sourceText?: (result: Value) => string | undefined
  /** The text of a result that has comments which the printer would leave out. `printerOf` adds this. */
  readonly commentedText?: (result: MarkedValue) => string | undefined
}

export function indentText(indent: Indent = 2): string {
  return indent === 'tab' ? '\t' : ' '.repeat(indent)
}

export function itemLabel(position: number, style: ArrayStyle = 'index'): string {
  if (style === 'index') return `[${position}]`
  if (style === 'numbered') return `${position + 1}.`
  return style === 'bullet' ? '•' : ''
}
