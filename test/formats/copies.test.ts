import { expect, test } from 'vitest'
import { edit } from '../../src/library/index.js'
import { editText } from '../../src/loaders/saving/edit-text.js'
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

test.each([
  ['env', 'a="${HOST}/x"\nb=1\n', '.b = .a', 'a="${HOST}/x"\nb="${HOST}/x"\n'],
  ['env', 'a=$HOME\n', '.b = .a | .c = "$HOME"', "a=$HOME\nb=$HOME\nc='$HOME'\n"],
  ['ini', 'a = "x=y"\nt = True\n', '.s = {a, t}', 'a = "x=y"\nt = True\n\n[s]\na = "x=y"\nt = True\n'],
  ['json5', '{a: 0x1F, l: [1]}', '.l = [.a, 31] | .b = .a', '{a: 0x1F, l: [0x1F, 31], b: 0x1F}'],
])('%s: a copy is spelled as its original is, in %j', (format, before, expression, after) =>
  expect(edit(before, expression, { format })).toBe(after),
)

test.each([
  ['', '<a>\n  <b>1</b>\n</a>\n'],
  ['<!-- c -->\n', '<!-- c -->\n<a>\n  <b>1</b>\n</a>\n'],
])('XML with no element, %j, is started with a number as its text', (before, after) =>
  expect(edit(before, '.a.b = 1', { format: 'xml' })).toBe(after),
)
