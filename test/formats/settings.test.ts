/** INI, .env and properties. */
import { spawnSync } from 'node:child_process'
import { parse as parseEnv } from 'dotenv'
import { describe, expect, test } from 'vitest'
import { edit, load, render, toJS } from '../../src/library/index.js'
import { edited, examples } from '../edit/support.js'
import { read, readChunks, refusal } from '../input/read.js'

test.each(['ini', 'env', 'properties'])('%s types bare values, unless --strings is given', (format) => {
  const text = 'a=1.50\nb=007\nc=TRUE\nd=\na2=17293822569102704641\n'
  expect(read(text, { format }).json).toBe('{"a":1.50,"b":"007","c":true,"d":"","a2":17293822569102704641}')
  expect(read('a=1\n', { format, strings: true }).json).toBe('{"a":"1"}')
  expect(edit('a=1', '.a = 2', { format, strings: true })).toBe('a=2')
  expect(edit(text, '.c |= not', { format })).toBe(text.replace('TRUE', 'FALSE'))
  expect(read('a=1\na=2\n', { format })).toMatchObject({ json: '{"a":2}', remarks: expect.stringContaining('in:2:1') })
  expect(() => edited(format, text, '.a = [1]')).toThrow('cannot hold a list, at .a')
  expect(() => render({ a: { b: {} } }, { format })).toThrow('cannot hold an object, at .a')
  expect(() => render({ a: null }, { format })).toThrow('cannot hold null, at .a')
})

describe('INI', () => {
  test.each([
    ['top: a\n[s]\nk = "1" ; c\n[t]\n[s]\nl=#fff', '{"top":"a","s":{"k":"1","l":"#fff"},"t":{}}'],
    ['[s]\nk =\n  a ; b\n  # c\n\n  d\n\nl = x;y ; c', '{"s":{"k":"\\na ; b\\n\\nd","l":"x;y"}}'],
    ['[remote "o"]\n\turl = a:b\n\tbare\n[*.[ch]] # c', '{"remote \\"o\\"":{"url":"a:b","bare":null},"*.[ch]":{}}'],
    ['@scope:registry=x', '{"@scope:registry":"x"}'],
  ])('reads %j', (text, json) => expect(read(text, { format: 'ini' }).json).toBe(json))

  test.each([
    ['just some words\n', '1:1: invalid INI: expected a [section]'],
    ['[s\n', "1:1: invalid INI: expected ']'"],
    ['s = 1\n[s]\n', '2:2: invalid INI: "s" is both'],
  ])('refuses %j', (text, message) => expect(refusal(text, { format: 'ini' })).toContain(message))

  test.each([
    ['[db]\nport = 5\nhost = local host\n', 'ini'],
    ['; c\n[db]\nname = "x"\n', 'ini'],
    ['[db]\nhost: x\n', 'ini'],
    ['[db]\nhost = "x"\nuser = ann\n', 'ini'],
    ['[db]\nhome = "C:\\Users"\n', 'ini'],
    ['[db]\nn = 1\nn = 2\n', 'ini'],
    ['NAME=some value\n', 'ini'],
    ['[remote "o"]\n\tn = 1\n', 'ini'],
    ['home = /usr/bin\nversion = 3.11.2\n', 'ini'],
    ['[db]\nport = 5\nhost = "x"\nday = 2031-03-09\n', 'toml'],
    ['[db]\nnote = """\na = b\nc = d\n"""\n', 'toml'],
    ['[db]\nn = 1\n  [db.more]\n  m = 2\n', 'toml'],
    ['[db]\nlist = ["a ; b"]\n', 'toml'],
    ['name: x\nurl: a=b\n', 'yaml'],
  ])('%j is taken for %s, however it arrives', (text, name) => {
    const lines = text.split(/(?<=\n)/).map((line) => Buffer.from(line))
    expect([read(text), readChunks(lines)].map(({ file }) => file.context.format.name)).toEqual([name, name])
  })

  test('a slip in TOML that has more structure than INI is reported as that', () => {
    expect(refusal('[db]\nhosts = ["x"]\nuser = ann\n')).toContain('3:8: invalid TOML')
  })

  examples('ini', [
    ['quotes and a comment stay', '.s.k = "b"', '[s]\nk = "«a→b»" ; c\n'],
    ['text that needs quotes gets them', '.s.k = " ; "', '[s]\nk = «a→" ; "»\n'],
    ['a new key lines up', '.s.c = 3', '[s]\n\ta    = 1\n\tlong = 2\n«→\tc    = 3\n»\n[t]\n'],
    ['an empty value is filled', '.s.k = 1', '[s]\nk =«→ 1»\n'],
    ['a lone key gets a value', '.s.k = 1', '[s]\nk«→ = 1»'],
    ['a continued value keeps its comments', '.s.k += "\\nc"', '[s]\nk =\n\ta\n\t# c\n\tb«→\n\tc»\n'],
    ['a new section', '.t.k = 1', '[s]\nk=0\n«→\n[t]\nk=1\n»'],
    ['a first section', '.t.k = 1', 'a = 0\n«→\n[t]\nk = 1\n»'],
    ['a first key goes above the sections', '.a = 1', '; heading\n\n«→a = 1\n\n»[s]\n'],
    ['a section goes with its comments', 'del(.t)', '[s]\n«\n; c\n[t]\nk = 1\n→»'],
    ['a key becomes a section', '.a = {k: 1}', '«a = 1\n→»b = 2\n«→\n[a]\nk = 1\n»'],
    ['a repeated section', '.s.a = 3 | .s.c = 4', '[s]\na = «1→3»\n[t]\n[s]\nb = 2\n«→c = 4\n»'],
    ['a repeated key goes everywhere', 'del(.s.a)', '[s]\n«a = 1\n→»b = 2\n«a = 3\n→»'],
  ])

  test('text that would be misread is not printed', () => {
    for (const text of [' a', 'a ; b', '"a"', 'a\n#b', 'a\n'])
      expect(() => render({ s: { k: text } }, { format: 'ini' })).toThrow('at .s.k')
    expect(render({ s: { k: 'a\nb' }, top: '' }, { format: 'ini' })).toBe('top =\n\n[s]\nk = a\n    b\n')
  })
})

describe('.env', () => {
  test.each([
    'A=a b # c\nB=a#b\nexport C = "x\\ny" # d\nD: e\n',
    'A="one\r\ntwo"\r\nB=`it\'s "so"`\r\nC={"k": "v"}\r\n',
    'A="say \\"hi\\""\nB=\'it\\\'s\'\nC="{"k": "v"}"\nD="open\nE=${A}\nF= # c\n',
  ])('reads %j as dotenv does', (text) => expect(toJS(load(text, { format: 'env' }))).toEqual(parseEnv(text)))

  test('another line is left out with a warning, kept by an edit, and refused by --strict', () => {
    const text = 'set -a\nA=1\n'
    expect(read(text, { format: 'env' })).toMatchObject({ json: '{"A":1}', remarks: expect.stringContaining('in:1:1') })
    expect(edited('env', text, 'del(.A)')).toBe('set -a\n')
    expect(refusal(text, { format: 'env', strict: true })).toContain('1:1: invalid .env')
  })

  examples('env', [
    ['a new name is exported like its neighbour', '.B = "x y"', "export A=1\n«→export B='x y'\n»"],
    ['text that looks like a number is quoted', '.A = "2"', "A=«1→'2'»\n"],
    ['a reference stays one', '.A += "/y"', 'A="${HOST}/x«→/y»"\n'],
    ['a command stays text', '.A = "$(date)"', 'A=«"${HOST}"→\'$(date)\'»\n'],
    ['a quote takes the other quotes', '.A = "it\'s"', "A=«'a'→\"it's\"» # c\n"],
    ['line breaks are spelled as they were', '.A += "\\nc"', 'A="a\\nb«→\\nc»"\n'],
  ])

  test.skipIf(process.platform === 'win32')('a shell and our reader both take back what is printed', () => {
    const texts = ['$(echo no) `echo no` $HOME ~', "it's \\'", 'a\r\nb\n', '\\', "'#", '', '*', '80', 'é!']
    const data = Object.fromEntries(texts.map((text, at) => [`V${at}`, text]))
    const printed = render(data, { format: 'env' })
    const names = Object.keys(data).map((name) => `"$${name}"`)
    const { stdout } = spawnSync('sh', ['-c', `${printed}printf '%s\\0' ${names.join(' ')}`])
    expect(String(stdout).split('\0').slice(0, -1)).toEqual(texts)
    expect(toJS(load(printed, { format: 'env' }))).toEqual(data)
    expect(() => render({ 'a;b': 1 }, { format: 'env' })).toThrow('this name, at ."a;b"')
  })
})

describe('properties', () => {
  test('follow Java', () => {
    const text = '! c\\\na\\ b : \\u00e9\\t\nc\\\n  d e,\\\n  #f\nlone\n'
    expect(read(text, { format: 'properties' }).json).toBe('{"a b":"é\\t","cd":"e,#f","lone":""}')
    expect(refusal('# \\u\npath=C:\\users\n', { format: 'properties' })).toContain('2:8: invalid properties')
  })

  examples('properties', [
    ['an ASCII file stays so', '.a = "é"', 'a=«1→\\u00e9»\n'],
    ['a UTF-8 file takes letters', '.a = "é"', '# ü\na=«1→é»\n'],
    ['continued lines stay', '.a += ",z"', 'a=x,\\\n  y«→,z»\n'],
    ['a continued key', '.ab = 2', 'a\\\n  b = «1→2»\n'],
    ['a lone key gets a separator', '.a = 1', 'a«→=1»\n'],
    ['colons are escaped if they were', '.a = "b://c"', 'a=«a\\://b→b\\://c»\n'],
    ['text that looks like a number is bare', '.a = "2"', 'a=«x→2»\n'],
  ])
})
