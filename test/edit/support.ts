import { expect, test } from 'vitest'
import { loadText } from '../../src/loaders/input.js'
import { compileQuery } from '../../src/query/compile.js'
import { editedFile } from '../../src/run/edit-file.js'

/** The text after an edit, as `--in-place --force` would write it. */
export function edited(format: string, text: string, expression: string): string {
  const file = loadText(text, { format })
  const steps = { expression: compileQuery(expression) }
  return file.encode(editedFile(file, { steps, force: true }, {}).text).toString()
}

/** A text before and after an edit, in one: `«old→new»` changes, `«old→»` goes, and `«→new»` comes. */
function beforeAndAfter(marked: string): [before: string, after: string] {
  const change = /«([^→]*)→([^»]*)»/g
  return [marked.replace(change, '$1'), marked.replace(change, '$2')]
}

/** One test for each `[name, expression, marked text]`, in the notation of `beforeAndAfter`. */
export function examples(format: string, rows: readonly (readonly [string, string, string])[]): void {
  test.each(rows)('%s', (_, expression, marked) => {
    const [before, after] = beforeAndAfter(marked)
    expect(edited(format, before, expression)).toBe(after)
  })
}
