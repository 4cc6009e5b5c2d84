/** XML in which the order of children, or the space around text, is data. */
import { describe, expect, test } from 'vitest'
import { compareValues } from '../../src/edit/compare/compare.js'
import { differencesIn } from '../../src/edit/compare/differences.js'
import { edit, evaluate, load, render } from '../../src/library/index.js'
import { formatPath } from '../../src/tree/path.js'
import { examples } from '../edit/support.js'
import { read } from '../input/read.js'
import { sandbox } from '../support/command.js'

const XML = { format: 'xml' }
const plist = (entries) => `<plist><dict>${entries}</dict></plist>`
const PAIRS = '<key>a</key><string>x</string><key>b</key><true/><key>c</key><string>y</string>'

describe('a comparison', () => {
  const differences = (old, fresh) =>
    Array.from(
      differencesIn(compareValues(load(old), load(fresh))),
      (one) => `${one.op} ${formatPath(one.newPath ?? one.oldPath)}`,
    )

  test.each([
    ['<r><a/><b/><a/></r>', '<r><a/><a/><b/></r>', [/^move \.r\.[ab]$/]],
    ['<p>one <b/> two</p>', '<p>one  two<b/></p>', [/^move \.p\.b$/]],
    ['<l><p><a/><b/><a/></p><p/><p/></l>', '<l><p><b/><a/><a/></p><p/><p/></l>', [/^move \.l\.p\[0\]/]],
    ['<r><a/><b/></r>', '<r><b/><a/></r>', []],
    ['<p>one <b/> two</p>', '<p>\n  one <b/> two\n</p>', []],
    ['<r><a/><b/><a/></r>', '{"r": {"a": [null, null], "b": null}}', []],
    ['<r><a>1</a><b/><a>2</a></r>', '<r><a>0</a><a>1</a><b/><a>2</a></r>', [/^add \.r\.a\[0\]$/]],
    ['<r><a>1</a><b/><a>2</a></r>', '<r><b/><a>1</a><a>2</a><a>3</a></r>', [/^(move|add)/, /^(move|add)/]],
    ['<p>one <b/> two</p>', '<p>o <b/> three</p>', [/^change \.p\."#text"$/]],
  ])('of %s with %s', (old, fresh, expected) =>
    expect(differences(old, fresh)).toEqual(expected.map((pattern) => expect.stringMatching(pattern))),
  )

  test('says so where its output cannot hold the order', () => {
    const box = sandbox({ 'a.xml': '<r><a/><b/><a/></r>', 'b.xml': '<r><a/><a/><b/></r>' })
    expect(box.run(['diff', 'a.xml', 'b.xml']).stdout).toContain('moved among its siblings')
    for (const output of ['jq', 'patch']) {
      const { status, stderr } = box.run(['diff', 'a.xml', 'b.xml', '-o', output])
      expect([status, stderr]).toEqual([1, expect.stringContaining('cannot express a new order')])
    }
  })
})

describe('a printed part', () => {
  const printed = (text, expression) =>
    render([...evaluate(expression, load(text))][0], { ...XML, compact: true }).trim()

  test.each([
    [plist(PAIRS), '{dict: .plist.dict}', `<dict>${PAIRS}</dict>`],
    [plist(PAIRS), '.plist | .dict.string[1] = "z"', `<dict>${PAIRS.replace('>y<', '>z<')}</dict>`],
    [
      plist(PAIRS),
      '.plist | del(.dict.key[1], .dict.true)',
      `<dict>${PAIRS.replace('<key>b</key><true/>', '')}</dict>`,
    ],
    ['<r><p><b>1</b> <i>2</i> &amp; <b>3</b>.</p></r>', '.r', '<p><b>1</b> <i>2</i> &amp; <b>3</b>.</p>'],
    ['<r><p><b>1</b> old</p></r>', '.r | .p."#text" = "new"', '<p><b>1</b> new</p>'],
  ])('of %s under %s', (text, expression, expected) => expect(printed(text, expression)).toBe(expected))

  test.each([
    [plist(PAIRS), '.plist | .dict.key += ["d"]'],
    ['<r><p>a <b/> c</p></r>', '.r | .p."#text" = "new"'],
  ])('of %s under %s is refused', (text, expression) =>
    expect(() => printed(text, expression)).toThrow('does not tell where'),
  )
})

describe('an edit', () => {
  test.each([
    ['<r><a>1</a><b/><a>2</a></r>', '.r.a += [3]', '<r><a>1</a><b/><a>2</a><a>3</a></r>'],
    ['<r><a>1</a><b/><a>2</a></r>', '.r.a |= [0] + .', '<r><a>0</a><a>1</a><b/><a>2</a></r>'],
    ['<r><a>1</a><b/><a><c/></a><b/></r>', '.r.a |= [.[0], "x"]', '<r><a>1</a><b/><a>x</a><b/></r>'],
    ['<r><b/><a>1</a><b/></r>', '.r |= {a, b}', '<r><b/><a>1</a><b/></r>'],
    ['<r><x><a/><a/><b/></x><y><a/><b/><a/></y></r>', '.r.x = .r.y', '<r><x><a/><b/><a/></x><y><a/><b/><a/></y></r>'],
  ])('of %s by %s has one place for each child', (text, expression, expected) =>
    expect(edit(text, expression, XML)).toBe(expected),
  )

  test.each([
    ['<r><a>1</a><b/><a>2</a><b/></r>', '.r.a += [3]', 'where the new <a> belongs'],
    ['<r><a/><b/><a/></r>', '.r.c = 1', 'where the new <c> belongs'],
    ['<p><b>1</b> two</p>', '.p.b = [.p.b, 3]', 'where the new <b> belongs'],
    [
      plist('<key>a</key><true/>'),
      '.plist.dict |= (.key = [.key, "b"] | .false = null)',
      'where the new <key> belongs',
    ],
    [plist(PAIRS), 'del(.plist.dict.key[0])', 'would part them'],
  ])('of %s by %s needs force', (text, expression, message) => {
    expect(() => edit(text, expression, XML)).toThrow(message)
    expect(edit(text, expression, { ...XML, force: true })).not.toBe(text)
  })
})

describe('under xml:space="preserve"', () => {
  test('space is text, unless it stands alone among children', () => {
    const text = '<r xml:space="preserve">\n <a> </a>\n <b> x <c/></b>\n <d xml:space="default"> y </d>\n</r>'
    expect(read(text).json).toBe(
      '{"r":{"@xml:space":"preserve","a":" ","b":{"c":null,"#text":" x "},"d":{"@xml:space":"default","#text":"y"}}}',
    )
  })

  examples('xml', [
    ['text is written exactly', '.r.a = "y "', '<r xml:space="preserve"><a>« x→y» </a></r>'],
    ['an element can be emptied', '.r.a = null', '<r xml:space="preserve"><a>« →»</a></r>'],
    ['the last child takes the layout along', 'del(.r.a)', '<r xml:space="preserve">«\n  <a/>\n→»</r>'],
    ['text beside children is exact', '.r."#text" = "x"', '<r xml:space="preserve">«\n  →x»<a/>«\n→»</r>'],
  ])
})
