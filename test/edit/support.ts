import { expect, test } from 'vitest'
import { editText } from '../../src/edit/edit.js'
import { soleResult } from '../../src/edit/guard.js'
import { loadText } from '../../src/loaders/input.js'
import type { Format } from '../../src/loaders/loader.js'
import { compileQuery } from '../../src/query/compile.js'

/** The text after an edit, as `--in-place --force` would write it. */
export function edited(format: Format, text: string, expression: string): string {
  const file = loadText(text, { format })
  const query = compileQuery(expression)
  const results = file.documents.map(({ value }) => soleResult(query, value))
  return file.encode(editText(file, results).text).toString()
}

/** A text before and after an edit, in one: `«old→new»` changes, `«old→»` goes, and `«→new»` comes. */
function beforeAndAfter(marked: string): [before: string, after: string] {
  const change = /«([^→]*)→([^»]*)»/g
  return [marked.replace(change, '$1'), marked.replace(change, '$2')]
}

/** One test for each `[name, expression, marked text]`, in the notation of `beforeAndAfter`. */
export function examples(format: Format, rows: readonly (readonly [string, string, string])[]): void {
  test.each(rows)('%s', (_, expression, marked) => {
    const [before, after] = beforeAndAfter(marked)
    expect(edited(format, before, expression)).toBe(after)
  })
}
