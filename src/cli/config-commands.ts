/** `config set`, `config theme` and `config path`. `config get` is the main command with the config as its input. */
import { configPath, loadConfig, settingsOf, withSetting } from '../config/config.js'
import { saveSettings } from '../config/save.js'
import { DEFAULT_SETTINGS } from '../config/settings.js'
import { loadThemes, themeNamed } from '../config/themes.js'
import { loadText } from '../loaders/input.js'
import { printable } from '../printing/cells.js'
import { InputError, UsageError } from '../support/errors.js'
import { silentReporter } from '../support/reporter.js'
import { parsePath } from '../tree/path-parser.js'
import type { Value } from '../tree/value.js'
import type { Console } from './console/console.js'

export function setConfig(path: string, text: string, file: string | undefined): number {
  const keys = parsePath(path).map(String)
  const value = typedValue(text)
  const { theme } = settingsOf(withSetting(null, keys, value), 'config set', (message) => {
    throw new UsageError(message, { hint: 'lazy-json config get -o paths lists the keys' })
  })
  if (theme !== DEFAULT_SETTINGS.theme) {
    // The file may be missing, or hold the very mistake that this call mends.
    let settings = DEFAULT_SETTINGS
    try {
      settings = loadConfig(file, silentReporter).settings
    } catch (error) {
      if (!(error instanceof InputError || error instanceof UsageError)) throw error
    }
    themeNamed(loadThemes(settings, silentReporter), theme)
  }
  saveSettings(configPath(file), [[keys, value]])
  return 0
}

/** As the config file would read it, or else as plain text, as `#112233` is. */
function typedValue(text: string): Value {
  try {
    const [document] = loadText(text, { format: 'yaml' }).documents
    return document ? document.value : text
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return text
  }
}

export function listThemes(file: string | undefined, console: Console): number {
  const { settings } = loadConfig(file, console)
  for (const name of loadThemes(settings, console).keys()) {
    console.out.write(name === settings.theme ? `* ${printable(name)} (default)\n` : `  ${printable(name)}\n`)
  }
  return 0
}

export function showConfigPath(file: string | undefined, console: Console): number {
  console.out.write(`${configPath(file)}\n`)
  return 0
}
