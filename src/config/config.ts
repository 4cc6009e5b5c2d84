/** The config file: reading it over the defaults. */
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Format } from '../loaders/format.js'
import { formatOfFile } from '../loaders/formats.js'
import { loadSourceSync } from '../loaders/input.js'
import type { LoadedFile } from '../loaders/loader.js'
import { YAML_FORMAT } from '../loaders/yaml/format.js'
import { fileSource } from '../sources/source.js'
import { UsageError } from '../support/errors.js'
import { nearest } from '../support/nearest.js'
import { silentReporter, type Reporter } from '../support/reporter.js'
import { EMPTY_DICT } from '../tree/built.js'
import { jsonPrefix } from '../tree/json/writer.js'
import { withEntry } from '../tree/update.js'
import { Dict, type Value } from '../tree/value.js'
import { configFolder } from './folders.js'
import { DEFAULT_SETTINGS, SETTING_NAMES, SETTINGS, type Settings } from './settings.js'

export interface Config {
  /** Where it is, or would be. */
  readonly path: string
  readonly settings: Settings
}

export function configPath(given?: string): string {
  return given ?? join(configFolder(), 'config.yaml')
}

export function readConfigFile(path: string): LoadedFile {
  return loadSourceSync(fileSource(path), { format: configFormat(path).name }, silentReporter)
}

/** A file that was named must exist; the usual one need not. */
export function loadConfig(given: string | undefined, reporter: Reporter): Config {
  const path = configPath(given)
  if (given === undefined && !existsSync(path)) return { path, settings: DEFAULT_SETTINGS }
  const root = readConfigFile(path).documents[0]?.value ?? null
  return { path, settings: settingsOf(root, path, (message) => reporter.warn(`${path}: ${message}`)) }
}

/** Checks a config, and fills it up with the defaults. */
export function settingsOf(root: Value, source: string, onUnknown: (message: string) => void): Settings {
  const settings: Record<string, Value> = { ...DEFAULT_SETTINGS }
  const paths = SETTING_NAMES.map((name) => SETTINGS[name].path)
  const visit = (value: Value, path: string): void => {
    const name = SETTING_NAMES[paths.indexOf(path)]
    const prefix = path && `${path}.`
    const below = paths.filter((known) => known.startsWith(prefix))
    if (!name && below.length === 0) {
      const near = nearest(path, paths)
      return onUnknown(`unknown key ${path}${near ? `; did you mean ${near}?` : ''}`)
    }
    if (value === null) return
    if (name ? !SETTINGS[name].accepts(value) : !(value instanceof Dict)) {
      const takes = name ? SETTINGS[name].takes : `a mapping, with keys such as ${below[0]}`
      throw new UsageError(`${source}: ${path || 'the config'} is ${jsonPrefix(value, 60)}, but must be ${takes}`)
    }
    if (name) settings[name] = value
    else for (const [key, field] of (value as Dict).entries()) visit(field, prefix + key)
  }
  visit(root, '')
  return settings as Settings
}

/** Sets a value, and makes the objects above it that are missing. */
export function withSetting(root: Value | undefined, [key, ...rest]: readonly string[], value: Value): Value {
  if (key === undefined) return value
  const dict = root instanceof Dict ? root : EMPTY_DICT
  return withEntry(dict, key, withSetting(dict.get(key), rest, value))
}

/** The settings as the config file would spell them. */
export function settingsTree(settings: Settings): Value {
  return SETTING_NAMES.reduce<Value>(
    (root, name) => withSetting(root, SETTINGS[name].path.split('.'), settings[name]),
    EMPTY_DICT,
  )
}

/** YAML, unless the file's name tells another format. */
export function configFormat(path: string): Format {
  return formatOfFile(path) ?? YAML_FORMAT
}
