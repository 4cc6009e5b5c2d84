import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'

const FILES = {
  't.csv': 'id,name,qty\n1,bee,9\n2,ant,10\n3,cow,n/a\n4,elk,100\n',
  'nested.json': '{"a": 1, "rows": [{"n": 1}, {"n": 2}]}',
}
const frameAfter = (keys, words = ['t.csv'], box = sandbox(FILES)) =>
  box.run([...words, '--snapshot', '--width', '250', '--press', keys]).stdout
const rowOrder = (frame) => frame.match(/(?<=\[)\d(?=\] )/g).join('')

test('after a predicate that matches nothing, an edit reaches no row', () => {
  const box = sandbox(FILES)
  frameAfter('W.name == "Ant"<Enter>.<C-u>map(.id = 0)<Enter>A:w<Enter>', ['t.csv'], box)
  expect(box.read('t.csv')).toBe(FILES['t.csv'])
})

test.each([
  ['Esc', '<Esc>'],
  ['another predicate', 'W<C-u>.n > 0<Enter>'],
])('%s brings an emptied table back', (_, keys) => {
  const frame = frameAfter(`TW.n > 5<Enter>${keys}`, ['nested.json', '--select', '.rows'])
  expect(frame).toMatch(/\[0\] │ +1.*\n.*\[1\] │ +2/)
})

test.each([
  ['Wname == "ant"<Enter>', '.name'],
  ['W.nme == "ant"<Enter>', 'names .nme, which no row has; did you mean .name?'],
  ['W.qty > 9<Enter>', 'compares the text "9" with the number 9'],
  ['W.qty | tonumber > 9<Enter>', 'fails on 1 row'],
])('%s is explained', (keys, text) => {
  expect(frameAfter(keys)).toContain(text)
})

test('--where is explained in the TUI too', () => {
  expect(frameAfter('', ['t.csv', '-w', '.nme != "ant"'])).toContain('--where names .nme')
})

test('numbers in a column of text sort as numbers, before the text', () => {
  expect(['$s', '$ss'].map((keys) => rowOrder(frameAfter(keys)))).toEqual(['0132', '3102'])
})

test('spare width goes to every column that was cut', () => {
  const [message, stack] = ['m'.repeat(90), 's'.repeat(200)]
  const box = sandbox({ 'w.csv': `a,b,c,message,stack\n1,2,3,${message},${stack}\n` })
  expect(frameAfter('', ['w.csv'], box)).toContain(message)
})
