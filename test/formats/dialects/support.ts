import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { loadSourceSync, type InputOptions } from '../../../src/loaders/input.js'
import { compileQuery } from '../../../src/query/compile.js'
import { editedFile } from '../../../src/run/edit-file.js'
import { memorySource } from '../../../src/sources/source.js'
import { toJS } from '../../../src/tree/convert.js'

export type Options = InputOptions & { force?: boolean }

/** A file of this name and text, loaded; with its documents as plain data, and what was said about it. */
export function opened(name: string, text: string, options: Options = {}) {
  const remarks: string[] = []
  const remark = (message: string) => void remarks.push(message)
  const reporter = { note: remark, warn: remark, progress() {} }
  const file = loadSourceSync({ ...memorySource(Buffer.from(text), name), fileName: name }, options, reporter)
  return { file, documents: file.documents.map(({ value }) => toJS(value)), remarks, reporter }
}

/** The text that `--in-place` would write, and what the edit said. */
export function saved(name: string, text: string, expression: string, options: Options = {}) {
  const { file, remarks, reporter } = opened(name, text, options)
  remarks.length = 0
  const request = { steps: { expression: compileQuery(expression) }, force: options.force }
  return { text: file.encode(editedFile(file, request, {}, reporter).text).toString(), remarks }
}

/** One test for each row. In its text `«old→new»` changes, `«old→»` goes, and `«→new»` comes. */
export function fileExamples(rows: [title: string, name: string, expression: string, marked: string, Options?][]) {
  test.each(rows.map(([title, ...rest]) => [title, rest] as const))('%s', (_, [name, expression, marked, options]) => {
    const change = /«([^→]*)→([^»]*)»/g
    expect(saved(name, marked.replace(change, '$1'), expression, options).text).toBe(marked.replace(change, '$2'))
  })
}

export function isInstalled(command: string, ...words: string[]): boolean {
  const { error, status } = spawnSync(command, words.length > 0 ? words : ['--version'])
  return !error && (words.length === 0 || status === 0)
}

/** What a program prints. It must succeed. */
export function outputOf(folder: string, [command, ...words]: string[], env = {}): string {
  const options = { cwd: folder, encoding: 'utf8', env: { ...process.env, ...env } } as const
  const { stdout, stderr, status } = spawnSync(command, words, options)
  expect(status, `${command}: ${stdout}${stderr}`).toBe(0)
  return stdout
}
