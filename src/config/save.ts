/** Writing settings, through the lossless editor. */
import { mkdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { ABSENT, stampOf, writeSafely } from '../edit/write.js'
import { editText } from '../loaders/saving/edit-text.js'
import { YAML_FORMAT } from '../loaders/yaml/format.js'
import { printedBytes } from '../printing/printer.js'
import { OutputError, reasonOf } from '../support/errors.js'
import type { Value } from '../tree/value.js'
import { configFormat, readConfigFile, settingsOf, withSetting } from './config.js'

export function saveSettings(
  path: string,
  changes: readonly (readonly [keys: readonly string[], value: Value])[],
): void {
  const stamp = stampOf(path)
  const file = stamp === ABSENT ? undefined : readConfigFile(path)
  const [first, ...others] = file?.documents.map(({ value }) => value) ?? []
  const root = changes.reduce<Value>((tree, [keys, value]) => withSetting(tree, keys, value), first ?? null)
  settingsOf(root, path, () => {})
  try {
    mkdirSync(dirname(path), { recursive: true })
  } catch (error) {
    throw new OutputError(`cannot write ${path}: ${reasonOf(error)}`)
  }
  if (file && first !== undefined) {
    const { text, isChanged } = editText(file, [root, ...others])
    if (isChanged) writeSafely(path, file.encode(text), stamp)
    return
  }
  const comments = file?.text.toString().replace(/[^\n]$/, '$&\n') ?? ''
  const text = printedBytes(configFormat(path).write ?? YAML_FORMAT.write, [root])
  writeSafely(path, Buffer.concat([Buffer.from(comments), text]), stamp)
}
