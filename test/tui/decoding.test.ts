import { describe, expect, test } from 'vitest'
import { jsonText } from '../../src/tree/json/writer.js'
import { decode } from '../../src/tui/decoding/decode.js'
import { documentsOf } from '../../src/tui/panes/pane.js'
import * as user from './steps.js'
import { open, useEditor } from './support.js'

const base64 = (text, encoding = 'base64') => Buffer.from(text).toString(encoding)
const TOKEN = `${base64('{"alg":"none"}', 'base64url')}.${base64('{"sub":"ada","exp":1000000000}', 'base64url')}.c2ln`

/** Opens a file whose `.s` is this string, and decodes it. */
async function viewing(text) {
  const tui = await open('q.json', {
    files: { 'q.json': `${JSON.stringify({ s: text })}\n` },
    select: '.s',
    width: 120,
  })
  await tui.press(user.VIEW_VALUE)
  return { ...tui, string: () => JSON.parse(tui.json()).s }
}

describe('what a string holds', () => {
  test.each([
    ['{"a": [1]}', '{"a":[1]}'],
    [base64('{"a":1}'), '{"a":1}'],
    [base64('pässword'), '"pässword"'],
    [base64('why??? >>>', 'base64url'), '"why??? >>>"'],
    [`${base64('two lines of text').replace(/.{12}/, '$&\n')}\n`, '"two lines of text"'],
    ['a=1&b=two+words&a=%C3%A4', '{"a":["1","ä"],"b":"two words"}'],
    ['https://example.test/p?q=x%20y&flag#top', '{"q":"x y","flag":""}'],
    ...[TOKEN, `Bearer ${TOKEN}`, `id=${TOKEN}; Secure`].map((text) => [
      text,
      '{"header":{"alg":"none"},"payload":{"sub":"ada","exp":1000000000},"signature":"c2ln"}',
    ]),
    ['/search?q=a=b', '{"q":"a=b"}'],
  ])('%j, and a query from there gives the same', async (text, json) => {
    expect(jsonText(decode(text).value)).toBe(json)
    const tui = await viewing(text)
    await tui.press(user.START_JQ)
    expect(jsonText(documentsOf(tui.loop.model.query.result.pane))).toBe(`[${json}]`)
  })

  test.each([
    '',
    'test',
    'name',
    'production',
    'two words',
    '12345678',
    'mode=fast',
    'a=%zz&b=1',
    'https://example.test/',
    'what?',
    '[1',
  ])('%j is only text', (text) => expect(decode(text)).toBeUndefined())

  test('a token inside a longer string is shown with that string, and cannot be edited', async () => {
    const tui = await viewing(`session=${TOKEN}; Path=/`)
    expect(tui.frame()).toMatch(/Path=\/[^]*sub: "ada"[^]*expired 2001/)
    await tui.press(user.goTo('.payload.sub'), user.EDIT)
    expect(tui.frame()).toContain('a JWT cannot be edited')
  })
})

describe('an edit in a decoded view', () => {
  test.each([
    ['{"a": 1.50,  "b": 2}', [user.set('.b', '3')], '{"a": 1.50,  "b": 3}'],
    ['{"a":{},"b":2}', [user.goTo('.a'), user.ADD, user.answer('c: [1]')], '{"a":{"c":[1]},"b":2}'],
    ['{\n  "a": 1\n}\n', [user.ADD, user.answer('b'), user.answer('2')], '{\n  "a": 1,\n  "b": 2\n}\n'],
    ['[1,2,3]', [user.DOWN, user.DELETE, user.PASTE], '[2,1,3]'],
    ['{"a":1}', [user.DOWN, user.RENAME, user.replaceWith('b')], '{"b":1}'],
    ['{"a":1}', [user.command('jq .a += 1')], '{"a":2}'],
    [base64('{"a": 1}'), [user.set('.a', '22')], base64('{"a": 22}')],
    [base64('old secret'), [user.EDIT, user.replaceWith('é')], base64('é')],
    [base64('why??? >>>', 'base64url'), [user.EDIT, user.replaceWith('????')], base64('????', 'base64url')],
    ['/p?a=%41&b=2&a=x+y#top', [user.set('.b', 'c & d')], '/p?a=%41&b=c+%26+d&a=x+y#top'],
    ['/p?a=1&b=2', [user.DOWN, user.DELETE], '/p?b=2'],
    ['{"in":"{\\"n\\": 1}"}', [user.DOWN, user.VIEW_VALUE, user.set('.n', '2')], '{"in":"{\\"n\\": 2}"}'],
  ])('changes only its own part of %j', async (text, steps, expected) => {
    const tui = await viewing(text)
    await tui.press(...steps, user.ESC, user.command('w'))
    expect(tui.read('q.json')).toBe(`${JSON.stringify({ s: expected })}\n`)
  })

  test('is one undo, which the view follows', async () => {
    const tui = await viewing('{"a":1}')
    expect((await tui.press(user.set('.a', '2'))).frame()).toMatch(/as JSON[^]*a: 2/)
    expect((await tui.press(user.UNDO)).frame()).toMatch(/as JSON[^]*a: 1/)
    expect(tui.string()).toBe('{"a":1}')
  })

  test('can be made in the editor, which is given the decoded text', async () => {
    const tui = await viewing(base64('user: ada\nrole: guest\n'))
    useEditor(tui, 'guest', 'admin')
    await tui.press(user.OPEN_EDITOR)
    expect(tui.string()).toBe(base64('user: ada\nrole: admin\n'))
  })

  test('is refused if the encoding cannot hold it', async () => {
    const tui = await viewing('a=1&b=2')
    expect((await tui.press(user.set('.a', '{x: 1}'))).frame()).toContain('a query string holds only text')
    expect(tui.string()).toBe('a=1&b=2')
  })

  test("is refused in a string of a query's result", async () => {
    const tui = await viewing('{"a":1}')
    await tui.press(user.ESC, user.START_JQ, user.ENTER, user.VIEW_VALUE, user.DOWN, user.EDIT)
    expect(tui.frame()).toContain('this is not the document')
    expect((await tui.press(user.START_JQ)).lines().at(-1)).toContain('.s | fromjson | .a')
  })
})
