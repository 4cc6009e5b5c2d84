/** The one definition of the config keys. It gives the defaults, the checks and the manual's table. */
import { ARRAY_STYLES, COLUMNAR_MODES } from '../printing/options.js'
import { EMPTY_DICT } from '../tree/built.js'
import { PATH_STYLES } from '../tree/path.js'
import { Dict, type Value } from '../tree/value.js'

export const DEFAULT_THEME = 'midnight'
export const KEYMAPS = ['vim', 'emacs', 'function'] as const
export type Keymap = (typeof KEYMAPS)[number]
export const INDENTS = [2, 3, 4, 'tab'] as const

export interface Setting<Type extends Value = Value> {
  readonly path: string
  readonly default: Type
  /** The values that it takes, in words. */
  readonly takes: string
  readonly choices?: readonly Type[]
  readonly about: string
  accepts(value: Value): boolean
}

function choice<const Type extends Value>(path: string, choices: readonly Type[], about: string): Setting<Type> {
  const takes = `${choices.slice(0, -1).join(', ')} or ${String(choices.at(-1))}`
  return { path, default: choices[0]!, takes, choices, about, accepts: (value) => choices.includes(value as Type) }
}

function toggle(path: string, isOn: boolean, about: string): Setting<boolean> {
  return { ...choice(path, [true, false], about), default: isOn }
}

function mapping(path: string, takes: string, about: string): Setting<Dict> {
  return { path, default: EMPTY_DICT, takes, about, accepts: (value) => value instanceof Dict }
}

const theme: Setting<string> = {
  path: 'ui.theme.default',
  default: DEFAULT_THEME,
  takes: "a theme's name",
  about: 'The colours of the TUI and of printed output',
  accepts: (value) => typeof value === 'string',
}

const openDepth: Setting<number | null> = {
  path: 'ui.open_depth',
  default: null,
  takes: 'a whole number from 1 up, or null',
  about: 'Fold the tree to this depth when it opens',
  accepts: (value) => value === null || (Number.isInteger(value) && (value as number) >= 1),
}

const schemaFiles: Setting<Dict> = {
  ...mapping(
    'schemas.files',
    'a mapping of globs to paths or addresses',
    'The JSON Schema of the files that match a glob',
  ),
  accepts: (value) => value instanceof Dict && value.values().every((schema) => typeof schema === 'string'),
}

const schemaCatalog: Setting<string> = {
  path: 'schemas.catalog',
  default: 'https://www.schemastore.org/api/json/catalog.json',
  takes: 'an address or a path',
  about: 'The catalogue that knows schemas by the names of files',
  accepts: (value) => typeof value === 'string',
}

export const SETTINGS = {
  theme,
  themes: mapping('ui.themes', 'a mapping of names to slots', 'More themes, each written as in a theme file'),
  keymap: choice('ui.keymap', KEYMAPS, 'The keys of the TUI'),
  keys: mapping('ui.keys', 'a mapping of actions to lists of keys', "Keys that replace the keymap's own for an action"),
  lineNumbers: toggle('ui.line_numbers', false, 'Number the rows; folded rows count'),
  showPaths: toggle('ui.show_paths', false, 'Show the path beside each row'),
  pathStyle: choice('ui.path_style', PATH_STYLES, 'How paths are spelled'),
  wrap: toggle('ui.wrap', false, 'Wrap long strings'),
  openDepth,
  mouse: toggle('ui.mouse', true, 'Scroll and select with the mouse'),
  looseNumbers: toggle('input.loose_numbers', false, 'Read 1,250.50, 12,50 € and (3.50) in tables as numbers'),
  indent: choice(
    'formatting.indent',
    INDENTS,
    'The indent of printed JSON, and of new text that has no siblings to follow',
  ),
  yamlIndent: choice('formatting.yaml.indent', [2, 3, 4, 5, 6, 7, 8], 'The indent of new YAML'),
  literalBlockStrings: toggle(
    'formatting.yaml.literal_block_strings',
    true,
    'Write YAML text of several lines as a block',
  ),
  arrayStyle: choice('formatting.table.array_style', ARRAY_STYLES, 'How the items of a list are labelled'),
  columnarMode: choice(
    'formatting.table.columnar_mode',
    COLUMNAR_MODES,
    'Give a list columns if most of its items are objects, if any is, or never',
  ),
  schemaFiles,
  schemaCatalog,
  fetchesSchemas: toggle('schemas.fetch', false, 'Download schemas and the catalogue, as --fetch does'),
}

export type SettingName = keyof typeof SETTINGS
export type Settings = { readonly [Name in SettingName]: (typeof SETTINGS)[Name]['default'] }

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[]
export const DEFAULT_SETTINGS = Object.fromEntries(
  SETTING_NAMES.map((name) => [name, SETTINGS[name].default]),
) as Settings
