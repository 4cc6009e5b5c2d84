/** The main command's flags. The manifest is made from these; help, completion, docs and the quick parser read that. */
import { Flags, type Interfaces } from '@oclif/core'
import { KEYMAPS } from '../../config/settings.js'
import { dialectNames, formatNames } from '../../loaders/formats.js'
import { SORT_ORDERS } from '../../query/pipeline.js'
import { LANGUAGES } from '../../query/query.js'
import { ARRAY_STYLES, MERMAID_DIRECTIONS } from '../../printing/options.js'
import { outputNames } from '../../run/outputs.js'
import { PATH_STYLES } from '../../tree/path.js'

type Char = Interfaces.AlphabetLowercase | Interfaces.AlphabetUppercase
type Option<Type> = Interfaces.OptionFlag<Type | undefined>

const toggle = (summary: string, char?: Char): Interfaces.BooleanFlag<boolean> => Flags.boolean({ summary, char })
const negatable = (summary: string): Interfaces.BooleanFlag<boolean> => Flags.boolean({ summary, allowNo: true })
const text = (helpValue: string, summary: string, char?: Char): Option<string> =>
  Flags.string({ helpValue, summary, char })
const texts = (helpValue: string, summary: string, char?: Char): Option<string[]> =>
  Flags.string({ helpValue, summary, char, multiple: true, multipleNonGreedy: true })
const choice = <const Options extends readonly string[]>(
  helpValue: string,
  options: Options,
  summary: string,
  char?: Char,
): Option<Options[number]> => Flags.string({ helpValue, options, summary, char })

function group<Group extends Record<string, { helpGroup?: string }>>(helpGroup: string, flags: Group): Group {
  for (const flag of Object.values(flags)) flag.helpGroup = helpGroup
  return flags
}

export const EXPLORE_FLAGS = {
  ...group('query', {
    expression: text('EXPR', 'Run a jq or CEL expression; it is CEL if it uses the root variable _', 'e'),
    'from-file': text('FILE', 'Read the expression from this file'),
    lang: choice('LANG', LANGUAGES, "Decide the expression's language outright"),
    arg: texts('NAME=TEXT', 'Define a string: $NAME in jq, NAME in CEL'),
    argjson: texts('NAME=JSON', 'Define a variable from JSON'),
    argfile: texts('NAME=FILE', 'Define a variable from a file of any format'),
    rawfile: texts('NAME=FILE', "Define a string from a file's text"),
    where: text('PREDICATE', 'Keep the items of a root list, or else the documents, for which this holds', 'w'),
    select: text('PATH', 'Narrow to this node; in the TUI, start on it'),
    search: text('TEXT', 'List the keys, values and paths that contain this text'),
    sort: choice('ORDER', SORT_ORDERS, 'Order the keys of every object'),
    limit: text('N', 'Keep the first N results or items'),
    offset: text('N', 'Skip the first N results or items'),
    tail: text('N', 'Keep the last N results or items'),
    slurp: toggle('Gather all documents into one list first', 's'),
    'exit-status': toggle('Exit with 1 if the last result is false or null, and with 4 if there is none'),
    'null-input': toggle('Run the expression once, against null', 'n'),
  }),
  ...group('rows', {
    since: text('TIME', 'Keep the rows from this date or time on, or from 15m, 2h or 3d ago'),
    until: text('TIME', 'Keep the rows before this time'),
    time: text('COL', 'The column for --since and --until, if not the usual one'),
    join: text('FILE', "Add the columns of this file's matching rows"),
    on: text('COL[=COL]', 'The column that --join matches, and its name in FILE if that differs'),
    'group-by': text('A,B', 'A row for each group; COL:minute, hour, day, month or year groups by time'),
    agg: text('count,sum:COL', "Each group's figures: count, sum, mean, min, max, median, p95, distinct"),
    'sort-by': text('A,B:desc', 'Sort the rows by these columns'),
  }),
  ...group('input', {
    format: choice('FORMAT', formatNames(), 'Read this format, whatever the extension or content', 'f'),
    glob: texts('PATTERN', "Choose a folder's files, as in .gitignore; a leading ! leaves them out"),
    strict: toggle("Take only what the format's own specification allows"),
    encoding: text('NAME', 'Read this encoding, such as windows-1252'),
    delimiter: text('CHAR', 'CSV: the separator; it may be written tab, \\t, \\x01 or \\u001f'),
    headerless: toggle('CSV: read a list of lists, with no header'),
    escape: text('CHAR', 'CSV: the character before a quote inside quotes, such as \\'),
    'no-quotes': toggle('CSV: quotes are text, in input and output'),
    'loose-numbers': negatable('CSV: read 1,250.50, 12,50 € and (3.50) as numbers'),
    null: texts('TEXT', 'CSV: a cell with this text is null'),
    trim: toggle('CSV: drop the space around names and cells'),
    'skip-footer': text('N', 'CSV: leave out the last N rows'),
    sheet: text('NAME', 'xlsx: read this sheet, and not the first visible one'),
    strings: toggle('CSV, logfmt, INI, .env, properties: leave every value as text'),
    dialect: choice('NAME', dialectNames(), "INI, .env: follow this program's rules, whatever the name or content"),
    list: texts('A,B', 'XML, INI, .env, properties: make these names lists, even where there is one'),
    'xml-list': texts('A,B', 'Another name for --list'),
    header: texts("'NAME: VALUE'", 'Add a request header', 'H'),
  }),
  ...group('output', {
    output: choice(
      'FORMAT',
      ['auto', ...outputNames()],
      'Print this format; auto is a table at a terminal, else JSON',
      'o',
    ),
    compact: toggle('JSON on one line', 'c'),
    raw: toggle('Strings without their quotes', 'r'),
    indent: text('N|tab', 'The indent of JSON and YAML'),
    comments: toggle("Bring the source's comments along into another format that has comments"),
    columns: text('A,B', 'Show only these columns or paths, in this order'),
    flatten: toggle('Make a column of each nested key, such as peer.host; in env and properties, a name'),
    'output-delimiter': text('CHAR', 'CSV: the separator to print'),
    'no-header': toggle('CSV: print no header'),
    'array-style': choice('STYLE', ARRAY_STYLES, 'How the items of a list are labelled'),
    'path-style': choice('STYLE', PATH_STYLES, 'How paths are spelled'),
    'tree-depth': text('N', 'tree, mermaid: stop at this depth'),
    'tree-no-values': toggle('tree, mermaid: show only the keys'),
    'tree-expand-arrays': toggle('tree, mermaid: give each scalar of a list its own branch'),
    'mermaid-direction': choice('WAY', MERMAID_DIRECTIONS, 'The direction of the flowchart'),
    'formula-guard': negatable("CSV: put a ' before text that a spreadsheet would run; on by default"),
    width: text('N', 'Fit the output or the snapshot to N columns'),
    color: negatable('Colour even in a pipe; --no-color also drops table borders'),
    theme: text('NAME', 'Use this theme'),
    split: text('EXPR', 'Write each result to the file that this expression names for it'),
    pager: toggle('At a terminal, send the output through $PAGER'),
  }),
  ...group('editing', {
    'in-place': toggle("Write the expression's result back to each file, changing only what differs"),
    'dry-run': toggle('Print the diff that --in-place would make, and write nothing'),
    check: toggle('Name the files that --in-place would change, write nothing, and exit with 1 if there is one'),
    force: toggle(
      'Write even a result that drops a document or hidden settings, or is just a part of it; let --split overwrite',
    ),
  }),
  ...group('schema', {
    schema: text('FILE|URL', 'The JSON Schema for column hints, --validate and the TUI'),
    fetch: negatable('Download the schemas that files name, and the catalogue, into the cache'),
    validate: toggle("With --in-place, refuse an edit that adds a fault against the file's schema"),
  }),
  ...group('TUI', {
    interactive: toggle('Open the TUI, even between pipes', 'i'),
    pick: toggle('Choose a node in the TUI, and print its path'),
    watch: toggle('Follow the file: show appended records, and reload it when it is rewritten'),
    keymap: choice('NAME', KEYMAPS, 'The keys of the TUI'),
    snapshot: toggle('Print one frame of the TUI; needs no terminal'),
    press: text('KEYS', 'Type these keys first, such as /name<Enter>'),
    height: text('N', 'The rows of the snapshot'),
  }),
  ...group('general', {
    config: toggle('Use the merged config as the input'),
    'config-file': text('FILE', 'Read the config from this file'),
    quiet: toggle('Drop notes; warnings and errors stay', 'q'),
    debug: toggle('Log to stderr, or in the TUI to a file, and show stack traces'),
    'debug-max-events': text('N', 'Log at most N events'),
    help: toggle('Show this help', 'h'),
    version: toggle('Show the version', 'V'),
  }),
}

type ValueOf<Flag> = Flag extends { type: 'boolean' } ? boolean : Flag extends Option<infer Type> ? Type : never

export type ExploreFlags = { readonly [Name in keyof typeof EXPLORE_FLAGS]?: ValueOf<(typeof EXPLORE_FLAGS)[Name]> }
