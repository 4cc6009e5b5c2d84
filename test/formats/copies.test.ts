import { expect, test } from 'vitest'
import { editText } from '../../src/loaders/edit-text.js'
import { loadText } from '../../src/loaders/input.js'
import { setIn } from '../../src/tree/update.js'

test.each([
  ['json', [], '{\n  "a": "x" // c\n}', '{\n  "a": "x", // c\n  "b": "x" // c\n}'],
  ['json5', [], "{\n  a: 'x', // c\n}", "{\n  a: 'x', // c\n  b: 'x', // c\n}"],
  ['xml', ['r'], '<r>\n <a>x</a> <!-- c -->\n</r>', '<r>\n <a>x</a> <!-- c -->\n <b>x</b> <!-- c -->\n</r>'],
  ['env', [], "a='x' # c\n", "a='x' # c\nb='x' # c\n"],
])('%s: an entry that is pasted under another key brings its comment', (format, parent, before, after) => {
  const file = loadText(before, { format })
  const { value } = file.documents[0]
  const copies = [{ document: value, path: [...parent, 'a'], key: 'b' }]
  expect(String(editText(file, [setIn(value, [...parent, 'b'], 'x')], { copies }).text)).toBe(after)
})
