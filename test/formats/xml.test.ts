import iconv from 'iconv-lite'
import { describe, expect, test } from 'vitest'
import { edit, load, render, toJS } from '../../src/library/index.js'
import { ownTextOf } from '../../src/syntax/own-text.js'
import { valueAtPath } from '../../src/tree/path.js'
import { edited, examples } from '../edit/support.js'
import { read, readChunks, refusal } from '../input/read.js'
import { sandbox } from '../support/command.js'

const XML = { format: 'xml' }

describe('reading', () => {
  test.each([
    ['<r a=" 1 "><b/><c> x </c><b>2</b>tail</r>', '{"r":{"@a":" 1 ","b":[null,"2"],"c":"x","#text":"tail"}}'],
    ['<r>a <b/> b<![CDATA[ <&]]>&#x41;&lt;</r>', '{"r":{"b":null,"#text":"a  b <&A<"}}'],
    ['<r a="x\r\ny&#10;">1\r\n2</r>', '{"r":{"@a":"x y\\n","#text":"1\\n2"}}'],
    [
      '<!DOCTYPE r [<!-- ]> --><!ENTITY a "x&b;"><!ENTITY b \'>\'>]><r k="&a;">&a;</r>',
      '{"r":{"@k":"x>","#text":"x>"}}',
    ],
    ['<?xml version="1.1"?><r>&#x1b;a\u0085b&#x85;c</r>', '{"r":"\\u001ba\\nb\u0085c"}'],
    ['<!DOCTYPE r [<!ATTLIST r c CDATA "" k (x|y) #IMPLIED>]><r c=" 1 " k=" x "/>', '{"r":{"@c":" 1 ","@k":"x"}}'],
    ['<!DOCTYPE r [<!ENTITY e "&#13;&#10;">]><r k="1&e;2">1&e;2</r>', '{"r":{"@k":"1  2","#text":"1\\r\\n2"}}'],
    ['\n<?xml version="1.0"?><!-- a -- b --><__proto__/>', '{"__proto__":null}'],
  ])('%j', (text, json) => expect(read(text).json).toBe(json))

  test('--xml-list makes a list of one', () => {
    expect(read('<r><a>1</a><b/></r>', { xmlList: ['a'] }).json).toBe('{"r":{"a":["1"],"b":null}}')
  })

  test.each([
    ['<r>\n  <a>1</b>\n</r>', '2:7: invalid XML: expected </a>, not </b>; <a> opens on line 2'],
    ['<r>\n<a>', '2:1: invalid XML: <a> is never closed'],
    ['<r>a & b</r>', '1:6: invalid XML: this & starts no reference'],
    ['<r a="1" a="2"/>', '1:10: invalid XML: the attribute a is repeated'],
    ['<r>&#x1b;</r>', '&#x1b; is a character that XML does not allow'],
    ['<r/><r/>', '1:5: invalid XML: a document has one root element'],
    ['<r>&nbsp;</r>', '1:4: invalid XML: the entity &nbsp; is not declared'],
    ['<!DOCTYPE r [<!ENTITY a "&a;">]><r>&a;</r>', 'refers to itself'],
    ['<!DOCTYPE r [<!ENTITY a "<b/>">]><r>&a;</r>', 'holds markup'],
    ['<!doctype html><html></html>', 'is an HTML page, not XML'],
    ['<a>'.repeat(501), 'limit of 500 levels'],
  ])('refuses %#', (text, message) => expect(refusal(text, XML)).toContain(message))

  test.each(['<html><body>502</body></html>', '<?xml version="1.0"?><!DOCTYPE html><html/>', '<h1>Bad Gateway</h1>'])(
    '%j is not taken for XML',
    (text) => expect(refusal(text)).toMatch(/^in is .*, not /),
  )

  test('an outside entity stays as it is written, with a warning, and --strict refuses it', () => {
    const text = '<!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY e SYSTEM "package.json">]><r>&e; &mdash;</r>'
    expect(read(text)).toMatchObject({ json: '{"r":"&e; &mdash;"}', remarks: expect.stringContaining('never fetched') })
    expect(refusal(text, { strict: true })).toContain('never fetched')
  })

  test('expansion has limits', () => {
    const chain = (count, repeats) => {
      const entities = Array.from({ length: count }, (_, at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(repeats)}">`)
      return `<!DOCTYPE r [<!ENTITY e0 "ha">${entities.join('')}]><r>&e${count};</r>`
    }
    expect(refusal(chain(12, 10))).toContain('limit of 10 million characters')
    expect(refusal(chain(41, 1))).toContain('limit of 40 levels')
    const wide = `<!DOCTYPE r [<!ENTITY e "${'x'.repeat(1e5)}">]><r>${'&e;'.repeat(101)}</r>`
    expect(refusal(wide)).toContain('limit of 10 million characters')
  })
})

describe('a declared encoding', () => {
  const text = '<?xml version="1.0" encoding="KOI8-R"?>\n<r>да</r>\n'
  const bytes = iconv.encode(text, 'koi8-r')

  test('is used, however the bytes arrive', () => {
    const chunks = Array.from(bytes, (byte) => Buffer.from([byte]))
    expect(readChunks(chunks)).toMatchObject({ json: '{"r":"да"}', remarks: '' })
  })

  test('is written back, with references for what it lacks', () => {
    expect(iconv.decode(edit(bytes, '.r += " нет €"'), 'koi8-r')).toBe(text.replace('да', 'да нет &#8364;'))
  })

  test('means its standard, and not the larger set of Windows', () => {
    const old = Buffer.from('<?xml version="1.0" encoding="GB2312"?><r/>')
    expect(iconv.decode(edit(old, '.r = "们們€"'), 'gbk')).toContain('<r>们&#20497;&#8364;</r>')
  })

  test('keeps the bytes of a character that it has two spellings for', () => {
    const tildes = (value) =>
      Buffer.from(`<?xml version="1.0" encoding="EUC-JP"?><r k="${value}">\xa1\xc1 \x8f\xa2\xb7</r>`, 'latin1')
    expect(Buffer.from(edit(tildes(1), '.r."@k" = 2'))).toEqual(tildes(2))
  })

  test('does not apply to a string, which is already decoded, nor if it is plainly wrong', () => {
    expect(toJS(load(text))).toEqual({ r: 'да' })
    expect(read('<?xml version="1.0" encoding="utf-16"?><r>é</r>').json).toBe('{"r":"é"}')
  })
})

describe('editing', () => {
  examples('xml', [
    ['text keeps its space', '.r.a = 2', '<r><a> «1→2» </a></r>'],
    ['XML 1.1 refers to controls', '.r += "\\u001b\\u2028."', '<?xml version="1.1"?><r>&#1;«→&#27;&#8232;.»</r>'],
    [
      'tokens are replaced whole',
      '.r."@k" = "1 3"',
      '<!DOCTYPE r [<!ATTLIST r k NMTOKENS #IMPLIED>]><r k="« 1  2→1 3»"/>',
    ],
    ['a prefix that was undeclared may stay so', '.r."x:b" = null', '<r><x:a/>«→<x:b/>»</r>'],
    ['references stay', '.r += " now"', '<r>&#84;ea &amp; jam&#33;«→ now»</r>'],
    ['an entity stays', '.r |= sub("old"; "new")', '<!DOCTYPE r [<!ENTITY v "1 2">]><r>&v; is «old→new»</r>'],
    ['a changed entity is written out', '.r = "1 3"', '<!DOCTYPE r [<!ENTITY v "1 2">]><r>«&v;→1 3»</r>'],
    ['CDATA is not closed by new text', '.r += ">"', '<r><![CDATA[&a]]«→]]><![CDATA[>»]]></r>'],
    ['CDATA stays', '.r = "<]]>"', '<r><![CDATA[«x→<]]]]><![CDATA[>»]]></r>'],
    [
      'mixed text stays around its children',
      '.p."#text" |= gsub("a"; "o")',
      '<p>«a cat→o cot» <b>x</b>, «hat→hot».</p>',
    ],
    ['a child leaves mixed text alone', 'del(.p.b)', '<p>one «<b>x</b>→» two</p>'],
    ['unlike siblings keep their order', '.r.a |= reverse', '<r><a>«1→3»</a><b/><a>«3→1»</a><b/></r>'],
    ['one element becomes a list', '.r.a = [.r.a, 2]', '<r>\n  <a>1</a>«→\n  <a>2</a>»\n  <b/>\n</r>'],
    ['a list becomes one element', 'del(.r.a[0])', '<r>«\n  <!-- c -->\n  <a>1</a> <!-- d -->→»\n  <a>2</a>\n</r>'],
    ['an empty list is no element', '.r.a = []', '<r>«<a>1</a>→»<b/></r>'],
    ['an empty element opens', '.r.a.b = true', '<r>\n\t<a k="1"« />→>\n\t\t<b>true</b>\n\t</a>»\n</r>'],
    ['text replaces children', '.r.a = "x"', '<r><a>«\n  <b/>\n→x»</a></r>'],
    ['children replace text', '.r.a = {b: null}', '<r>\n <a>«x→\n  <b/>\n »</a>\n</r>'],
    ['a comment that is set apart stays', 'del(.r.b)', '<r>\n  <a/>\n\n  <!-- c -->«\n\n  <b/>→»\n</r>'],
    ['a blank line stays between groups', 'del(.r.b)', '<r>\n  <a/>\n\n  «<b/>\n  →»<c/>\n</r>'],
    ['a first child goes below a comment', '.r.a = 1', '<r>\n  <!-- c -->«→\n  <a>1</a>»\n</r>'],
    ['a rename', '{s: .r}', '<!-- c -->\n<«r→s» k="1"><a/></«r→s» >'],
    ['attributes keep their lines', '.r."@c" = "\'"', "<r a='1'\n   b='2'«→\n   c='&apos;'»/>"],
    ['a first attribute goes', 'del(.r."@a")', '<r «a="1"\n   →»b="2"/>'],
    [
      'keys are sorted',
      '.r |= (to_entries | sort_by(.key) | from_entries)',
      '<r>\n «<b/> <!-- c -->\n <a/>→<a/>\n <b/> <!-- c -->»\n</r>',
    ],
    [
      'a moved element is indented anew, with its comments',
      '.r.b.a = .r.a | del(.r.a)',
      '<r>«\n  <!-- c -->\n  <a>\n    <x>&#49;</x>\n  </a>→»\n  <b«/>→>\n    <!-- c -->\n    <a>\n      <x>&#49;</x>\n    </a>\n  </b>»\n</r>',
    ],
  ])

  test.each([
    ['.r.a = [[1]]', 'a list in a list, at .r.a[0]'],
    ['.r."a b" = 1', 'this name, at .r."a b"'],
    ['.r."@k" = {}', 'an object in an attribute or as text, at .r."@k"'],
    ['.r = "\\u0001"', 'the character U+0001, at .r'],
    ['.r."@xsi:nil" = true', 'the undeclared prefix xsi:'],
    ['.s = 1', 'a root with 2 keys'],
    ['.r = [1, 2]', '2 root elements'],
  ])('%s is refused', (expression, message) => expect(() => edited('xml', '<r/>', expression)).toThrow(message))

  test('a declaration that is in use cannot be deleted', () => {
    expect(() => edited('xml', '<r xmlns:x="u"><x:a/></r>', 'del(.r."@xmlns:x")')).toThrow('the undeclared prefix x:')
  })

  test.each(['.r.a[0] = "2"', '.r.b = "2"'])('%s warns of the attributes that it drops', (expression) => {
    const box = sandbox({ 'a.xml': '<r><a k="x">1</a><a/><b k="x">1</b></r>' })
    expect(box.run(['a.xml', '-q', '--in-place', '-e', expression]).stderr).toContain('lost its attribute k')
  })

  test('an element is its own text, without the indent of its place', () => {
    const { file } = read('<r>\r\n  <a>\r\n    <b/> <!-- c -->\r\n  </a>\r\n  <c/><d/><c/>\r\n</r>')
    const own = ownTextOf(valueAtPath(file.documents[0].value, ['r', 'a']), file.text)
    expect(own.text).toBe('<a>\n  <b/> <!-- c -->\n</a>\n')
    expect(String(own.replacedBy('<a>\n  <e/>\n</a>\n'))).toBe(
      '<r>\r\n  <a>\r\n    <e/>\r\n  </a>\r\n  <c/><d/><c/>\r\n</r>',
    )
    expect(ownTextOf(valueAtPath(file.documents[0].value, ['r', 'c']), file.text)).toBeUndefined()
  })
})

test('printing', () => {
  const data = { r: { '@k': '"\n', a: [1, null], b: { '#text': 'x', c: true } } }
  expect(render(data, XML)).toBe('<r k="&quot;&#10;">\n  <a>1</a>\n  <a/>\n  <b>x<c>true</c></b>\n</r>\n')
  expect(() => render({ r: { 'x:a': 1 } }, XML)).toThrow('the undeclared prefix x:, at .r."x:a"')
  expect(render({ 'x:r': { '@xmlns:x': 'u' } }, XML)).toBe('<x:r xmlns:x="u"/>\n')
})
