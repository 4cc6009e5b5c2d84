import { describe, expect, test } from 'vitest'
import { read, refusal } from './read.js'

/** A name, the text, the documents, and a part of the remark; without one there must be no remark. */
type Accepted = [name: string, text: string, json: string, remark?: string]
type Refused = [name: string, text: string, error: RegExp]

function describeFormat(format: string, accepted: Accepted[], refused: Refused[], refusedIfStrict: string[]): void {
  describe(format, () => {
    test.for(accepted)('reads %s', ([, text, json, remark]) => {
      const reading = read(text, { format })
      expect(reading.json).toBe(json)
      expect(reading.remarks).toEqual(remark ? expect.stringContaining(remark) : '')
    })
    test.each(refused)('refuses %s', (_, text, error) => expect(refusal(text, { format })).toMatch(error))
    test.each(refusedIfStrict)('refuses %j only if strict', (text) => {
      expect(refusal(text, { format })).toMatch(/^accepted/)
      expect(refusal(text, { format, strict: true })).not.toMatch(/^accepted/)
    })
  })
}

const EXACT = '{"2":17293822569102704641,"1":12.50,"__proto__":3e-9}'

describeFormat(
  'json',
  [
    ['order and digits', EXACT, EXACT],
    ['comments and trailing commas', '// a\n[1, /* b */ "//",]', '[1,"//"]'],
    ['values in a row', '1 {}[]', '1 {} []'],
    ['a duplicate key', '{"a":1,"b":2,"\\u0061":3}', '{"a":3,"b":2}', 'duplicate key "a"'],
    ['a code fence', '```json\n[1]\n```\n', '[1]', 'fence'],
    ['nothing', ' \n', '', 'empty'],
  ],
  [
    ['a cut-off value', '{"a":\n [1', /^2:4: .*ends in the middle.*line 2, column 2/],
    ['single quotes', "{'a':1}", /^1:2: .*double quotes/],
    ['a comma between documents', '{"a":1},\n{"a":2}', /^1:8: /],
    ['a no-break space', '[1,\xa02]', /no-break space/],
  ],
  ['[1,]', '1 2', '', '/**/1'],
)

describeFormat(
  'ndjson',
  [
    ['plain lines', '{}\nup\n\n1 down\r\n[]', '{} "up" "1 down" []', '2 lines are not JSON'],
    ['files joined with their byte-order marks', '\ufeff{"a":1}\n\ufeff{"a":2}\n', '{"a":1} {"a":2}'],
    ['a record that breaks off', '{"a":\n{"b":1}\n{"c":1}\n', '"{\\"a\\":" {"b":1} {"c":1}', 'line 1'],
  ],
  [],
  ['{}\nup\n'],
)

describeFormat(
  'yaml',
  [
    ['order and digits', '2: 17293822569102704641\n1: 12.50\n__proto__: 3e-9', EXACT],
    ['the core schema', '[no, 0x1F, 0o17, ~, 1_000, 2031-03-09]', '["no",31,15,null,"1_000","2031-03-09"]'],
    ['tags', '[!Ref a, !!binary aGk=, !!str 1, !!int "2", !Sub [b]]', '["a","aGk=","1",2,["b"]]'],
    ['merge keys', '- &a {x: 1, y: 1}\n- {x: 2, <<: [*a, {y: 3, z: 3}]}', '[{"x":1,"y":1},{"x":2,"y":1,"z":3}]'],
    ['documents', 'a\n---\n---\nb\n...\n# end\n...\n', '"a" null "b"'],
    ['a duplicate key', 'a: 1\na: 2', '{"a":2}', 'in:2:1: duplicate'],
    ['braces that are no template', 'a: ${{ x }}\nb: "{{ y }}"', '{"a":"${{ x }}","b":"{{ y }}"}'],
    ['CR line ends', 'a: |\r  x\r  y\r', '{"a":"x\\ny\\n"}'],
  ],
  [
    ['a circular alias', 'a: &x [*x]', /^1:8: .*\*x is circular/],
    ['a template', 'a: 1\nb: {{ .Values.x }}', /^2:4: .*template/],
    ['a template block', '{{- if .x }}\na: 1\n{{- end }}', /template/],
    ['tabs', 'a:\n\tb: 1', /spaces, not tabs/],
    ['two versions', '%YAML 1.2\n%YAML 1.2\n---\n', /two %YAML/],
    ['an error page', '<!DOCTYPE html>\n<p>502', /HTML page/],
  ],
  ['a: 1\na: 2'],
)

const LONG = 'é\\"#'.repeat(60_000)

describeFormat(
  'toml',
  [
    ['order and digits', '2 = 17293822569102704641\n1 = 12.50\n__proto__ = 3e-9', EXACT],
    ['other spellings of numbers', 'a = [0xff, 1_000, +1.0]', '{"a":[255,1000,1.0]}'],
    ['dates as written', 'a = 2031-03-09 06:15:00.123456Z', '{"a":"2031-03-09 06:15:00.123456Z"}'],
    ['tables', '[[a]]\nb.c = 1\n[[a]]\n[a.d]\ne = {f = 2,\n}', '{"a":[{"b":{"c":1}},{"d":{"e":{"f":2}}}]}'],
    ['very long strings', `# "\na = ['"', "${LONG}"]\nb = """\n${LONG}"""`, `{"a":["\\"","${LONG}"],"b":"${LONG}"}`],
    ['nothing', '', '{}'],
    ['duplicate keys', 'a = [\n1]\na = 2\n[t]\nb.c = 1\nb.c = 2', '{"a":2,"t":{"b":{"c":2}}}', 'in:3:1: duplicate'],
  ],
  [
    ['a duplicate table', '[a]\n[a]', /^2:2: invalid TOML/],
    ['an error page', '<html>\n<p>502', /HTML page/],
    ['30 February', 'a = 2023-02-30', /invalid date/],
  ],
  ['a = 1\na = 2', 'a = 1\rb = 2\r', 'a = 1\nb = 2\r'],
)

const ROW = '[{"a":"x","b":1,"c":2}]'

describeFormat(
  'csv',
  [
    [
      'types by column',
      'a,b,c\n0052,1.50,TRUE\n89,,\n',
      '[{"a":"0052","b":1.50,"c":true},{"a":"89","b":null,"c":null}]',
    ],
    ['quoted cells', 'a,b\r\n"x,""y""\r\nz",3" pipe\r\n', '[{"a":"x,\\"y\\"\\r\\nz","b":"3\\" pipe"}]'],
    ['a cell that starts with a quote', 'a\n"""x""\ny"\n', '[{"a":"\\"x\\"\\ny"}]'],
    ['decimal commas', 'a;b\nx;4,75\n', '[{"a":"x","b":4.75}]', 'decimal'],
    ['a point that may group thousands', 'a;b\nx;1.200\n', '[{"a":"x","b":1.200}]', 'the point in 1.200'],
    ['a sep line and blank rows', 'sep=|\na|b|c\n\nx|1|2\n||\n\x1a', ROW],
    ['spaces after separators', 'a, b, c\nx,"1", 2\n', ROW, 'space'],
    ['numbers that are lined up', 'a,b,c\nx,  1,2 \n', ROW],
    ['a title', 'Prices,,\n,,\na,b,c\nx,1,2\n', ROW, '1 title row'],
    ['a title with a comma', 'Prices, March\na,b,c\nx,1,2\n', ROW, '1 title row'],
    ['labels above the table', 'Account:,7\n\na,b\nx,1\n', '[{"a":"x","b":1}]', '1 title row'],
    ['repeated names', 'a,a,\n1,2,3\n', '[{"a":1,"a_2":2,"column_3":3}]', 'a_2'],
    ['a long row', 'a,b\np,q,r\n', '[{"a":"p","b":"q","column_3":"r"}]', 'line 2'],
    ['an odd cell', 'a\n1\n2\nn/a\n', '[{"a":"1"},{"a":"2"},{"a":"n/a"}]', '"n/a" on line 4'],
    ['a bare point, and a cell of spaces', 'a,b\n.5, \n-.25,1\n', '[{"a":0.5,"b":null},{"a":-0.25,"b":1}]'],
    ['grouped thousands', 'a\n"1,200"\n"3,400"\n', '[{"a":"1,200"},{"a":"3,400"}]', '"1,200" on line 2'],
    ['comments', '# by me, today, here\na,b,c\nx,1,2\n', ROW, '1 title row'],
    ['a header that starts with #', '#,b\nx,1\ny,2\n', '[{"#":"x","b":1},{"#":"y","b":2}]'],
    ['a header of numbers', '1,2\n3,4\n', '[{"1":3,"2":4}]', '--headerless'],
  ],
  [
    ['an open quote', 'a,b\n1,"x\n2,y\n', /^2:3: .*never closes/],
    ['an open quote that meets a later cell', 'a,b\n1,"x\n2,"y"\n', /^2:3: .*never closes/],
    ['an error page', '<html>\n<p>502', /HTML page/],
    ['the start of a workbook', 'PK\x03\x04\0\0', /zip data is damaged/],
    ['a pointer to a large file', 'version https://git-lfs.github.com/spec/v1\nsize 3\n', /LFS/],
    ['JSON', '{"message":"Not Found"}', /-f json/],
  ],
  ['a,b\n1\n', 'a\n3" pipe\n'],
)

test('CSV flags override the guesses', () => {
  expect(read('a;b\n1;2', { format: 'csv', delimiter: ',' }).json).toBe('[{"a;b":"1;2"}]')
  expect(read('a,b\n1,true', { format: 'csv', strings: true }).json).toBe('[{"a":"1","b":"true"}]')
  expect(read('a,1\nb', { format: 'csv', headerless: true }).json).toBe('[["a",1],["b"]]')
  expect(read('a\tb\n"x\ty', { format: 'tsv' }).json).toBe('[{"a":"\\"x","b":"y"}]')
})

const TOKEN = ['{"alg":"none"}', EXACT, 'sig'].map((part) => Buffer.from(part).toString('base64url')).join('.')
const CLAIMS = `{"header":{"alg":"none"},"payload":${EXACT},"signature":"c2ln"}`

describeFormat(
  'jwt',
  [
    ['exact claims', TOKEN, CLAIMS],
    ['a header line', ` Authorization: Bearer ${TOKEN}\r\n`, CLAIMS],
    ['a token on each line', `${TOKEN}\n${TOKEN}\n`, `${CLAIMS} ${CLAIMS}`],
  ],
  [
    ['an encrypted token', `${TOKEN}.a.b`, /encrypted/],
    ['a token that is cut off', TOKEN.slice(0, 30), /3 parts/],
  ],
  [`Bearer ${TOKEN}`],
)

test('each document knows its line', () => {
  expect(read('{}\n\n{\n}\nplain\n[]', { format: 'ndjson' }).lines).toEqual([1, 3, 5, 6])
  expect(read('# c\na: 1\n---\n\nb: 2\n---\nc: 3', { format: 'yaml' }).lines).toEqual([2, 5, 7])
})

test('strict NDJSON has one record on each line', () => {
  const text = '{"a":1}\n{"a":\n2}\n'
  expect(read(text, { format: 'ndjson' }).json).toBe('{"a":1} {"a":2}')
  expect(refusal(text, { format: 'ndjson', strict: true })).toMatch(/^2:1: .*past the end of its line/)
})

test('a semicolon in the sentences of a one-column CSV file is no separator', () => {
  const { json, remarks } = read('note\nlate; call back\npaid; closed\n', { format: 'csv' })
  expect([json, remarks]).toEqual(['[{"note":"late; call back"},{"note":"paid; closed"}]', ''])
})
