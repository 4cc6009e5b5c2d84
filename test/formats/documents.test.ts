/** JSON5 and Markdown. */
import { describe, expect, test } from 'vitest'
import { edit } from '../../src/library/index.js'
import { formatOfFile } from '../../src/loaders/formats.js'
import { edited, examples } from '../edit/support.js'
import { read, readChunks, refusal } from '../input/read.js'

describe('JSON5', () => {
  test('keeps the digits of its numbers', () => {
    const text = '[0xFFFFFFFFFFFFFFFF, +.50, -0x1, 5., 17293822569102704641]'
    expect(read(text, { format: 'json5' }).json).toBe('[18446744073709551615,0.50,-1,5,17293822569102704641]')
  })

  test.each([
    ['{\n  a-b: 1}', "2:4: invalid JSON5: expected ':' after the key"],
    ["{a: 'x\n}", '1:5: invalid JSON5: this string is not closed'],
    ['[1', "1:3: invalid JSON5: expected ',' or ']', but the input ends"],
    ['['.repeat(501), 'limit of 500 levels'],
  ])('refuses %#', (text, message) => expect(refusal(text, { format: 'json5' })).toContain(message))

  test.each([
    ['{\n  a: 1,\n  // c\n  b: 2\n}\n', 'json5'],
    ["/* c */\n['a']\n", 'json5'],
    ['// c\n{"a": 1}\n', 'json'],
    ['{a: http://x, b: //y, c: "a // b"}\n', 'yaml'],
  ])('%j is taken for %s, however it arrives', (text, name) => {
    const lines = text.split(/(?<=\n)/).map((line) => Buffer.from(line))
    expect([read(text), readChunks(lines)].map(({ file }) => file.context.format.name)).toEqual([name, name])
  })

  examples('json5', [
    ['quotes and bases stay', '.a = "\'" | .b = 255', "{a: '«x→\\'»', b: 0x«10→FF»}"],
    [
      'new entries are spelled like the old',
      '."b c" = {d: ["e"]}',
      "{\n  a: 'x',\n«→  'b c': {\n    d: [\n      'e',\n    ],\n  },\n»}",
    ],
    ['quoted keys', '.b = infinite', '{"a": 1«→, "b": Infinity»}'],
    [
      'a moved entry keeps its spelling and comment',
      '.b.a = .a | del(.a)',
      '{\n«  a: 0x1, // c\n→»  b: {\n    z: 0,\n«→    a: 0x1, // c\n»  },\n}',
    ],
  ])
})

describe('front matter', () => {
  test.each([
    ['---\na: 1\n...\nb: 2\n', '{"a":1}'],
    ['+++\r\na = 1\r\n+++', '{"a":1}'],
    ['---\n---\n', '{}'],
    ['{\n"a": "}"\n}\n\n{b}', '{"a":"}"}'],
    ['---yaml\na: 1\n---\n', '{"a":1}'],
    ['---toml\na = 1\n---\n', '{"a":1}'],
    ['\r\n<!-- one\n two -->\n[//]: # (three)\n\n---\n# four\na: 1\n---\n', '{"a":1}'],
    ['\n---\nA rule, and another.\n---\n', '{}'],
    ['<!-- a --> Text <!-- b -->\n---\na: 1\n---\n', '{}'],
    ['{{< note >}}\n', '{}'],
    ['# Title\n\n---\na: 1\n---\n', '{}'],
    ['---\n\nA rule opens this text.\n', '{}'],
  ])('%j', (text, json) => expect(read(text, { format: 'markdown' }).json).toBe(json))

  test.each([
    ['---\na: 1\nb: "\n---\n', /^[34]:\d+: invalid YAML/],
    ['+++\na = 1\nb = ?\n+++\n', /^3:5: invalid TOML/],
    ['---\na: 1\n\nText\n', /^1:1: the front matter that starts here is never closed/],
    ['\n\n+++\na = ?\n+++\n', /^4:5: invalid TOML/],
    ['\n{"a": 1,\nText\n', /^2:1: the front matter that starts here is never closed/],
    ['---\nText\n---\n', /the front matter is a string/],
  ])('refuses %j', (text, message) => expect(refusal(text, { format: 'markdown' })).toMatch(message))

  examples('markdown', [
    ['is added', '.a = 1', '«→---\r\na: 1\r\n---\r\n»# Title\r\n'],
    ['is added above a code fence', '.a = 1', '«→---\na: 1\n---\n»```\nb: 2\n```\n'],
    ['is filled', '.a = 1', '---\n# c\n«→a: 1\n»---\nText'],
    ['is edited in JSON', '.b = 2', '{\n  "a": 1«→,\n  "b": 2»\n}\n\nText'],
    ['is filled in JSON', '.a = 1', '---json\n«→{\n  "a": 1\n}\n»---\nText'],
    ['is edited below a comment', '.b = 2', '<!-- c -->\n\n---\na: 1\n«→b: 2\n»---\nText'],
    ['is filled in TOML', '.a = 1', '+++\n«→a = 1\n»+++\nText'],
    ['carries an edit at an anchor', '.a = 2', '---\na: &x «1→2»\nb: *x\n---\n'],
  ])

  test.each(['---js\n{a: 1}\n---\n', ';;;\n"a": 1\n;;;\n', '# Licence\n---\na: 1\n---\n'])(
    'is not added above %j',
    (text) => expect(() => edit(text, '.b = 1', { format: 'markdown' })).toThrow('a second one'),
  )

  test.each(['a.Rmd', 'a.qmd'])('%s is Markdown', (name) => expect(formatOfFile(name).name).toBe('markdown'))

  test('must stay an object', () => {
    expect(() => edited('markdown', 'Text', '[1]')).toThrow('cannot hold a list as its root')
  })
})
