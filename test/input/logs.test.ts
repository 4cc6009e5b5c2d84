import fc from 'fast-check'
import { expect, test } from 'vitest'
import { toJS } from '../../src/tree/convert.js'
import { sandbox } from '../support/command.js'
import { read, readChunks, refusal } from './read.js'

test.each([
  ['an object with no prefix, and an empty one', ' {"a":1}\nweb { }', '{"a":1} {"_prefix":"web"}', /^$/],
  ['braces in the prefix', '{main} {} {"a":1.50}', '{"_prefix":"{main} {}","a":1.50}', /^$/],
  ['a record that is cut off', 'x {"a":{"b":1}\nx {"c":2}', '"x {\\"a\\":{\\"b\\":1}" {"_prefix":"x","c":2}', /1 line/],
  ['a repeated key', 'x {"a":1}\nx {"a":1,"a":2}', '{"_prefix":"x","a":1} {"_prefix":"x","a":2}', /:2: duplicate/],
  [
    'logfmt',
    'a= b="x\\ty\\\\d\\q" c=-1.50 d=true e=u=1',
    '{"a":"","b":"x\\ty\\\\d\\\\q","c":-1.50,"d":true,"e":"u=1"}',
    /^$/,
  ],
  ['JSON as a logfmt value', 'a=1 b={"c":2}', '{"a":1,"b":"{\\"c\\":2}"}', /^$/],
  ['a repeated logfmt key', 'a=1 a=2', '{"a":2}', /:1: duplicate/],
  ['words among pairs', 'user=bo logged in\n\n  at x', '"user=bo logged in" "  at x"', /2 lines.*first is line 1/],
  [
    'events',
    ': hi\nevent: a\ndata: {"a":1}\nid: 7\n\ndata:2\n\ndata: [DONE]\n\n',
    '{"a":1} 2 "data: [DONE]"',
    /line 8/,
  ],
  ['an event of several lines', 'data: {"a":\ndata: 1\ndata: }\n\n', '{"a":1}', /^$/],
  ['a field outside an event stream', 'id: 7\na=1\nevent: x', '"id: 7" {"a":1} "event: x"', /2 lines/],
])('reads %s', (_, text, json, remarks) => {
  expect(read(text, { format: 'log' })).toMatchObject({ json, remarks: expect.stringMatching(remarks) })
})

test('--strings leaves bare values as text, and --strict refuses a plain line', () => {
  expect(read('a=1 b=true', { format: 'log', strings: true }).json).toBe('{"a":"1","b":"true"}')
  expect(refusal('a=1\nplain\n', { format: 'log', strict: true })).toMatch(/^2:.*no JSON object/)
})

test('a log in a file loses its colours too, and cannot be edited', () => {
  const { run } = sandbox({ 'a.log': '\x1b[36mweb |\x1b[0m {"a":1}\x1b[0m\n' })
  expect(run(['a.log', '-c']).stdout).toBe('{"_prefix":"web |","a":1}\n')
  expect(run(['a.log', '--in-place', '-e', '.a = 2']).stderr).toContain('a log, which cannot be edited')
})

test('a long log needs no more heap than a short one', () => {
  const { run } = sandbox({ 'a.log': 'web | {"a":1}\nb=2 c=x\n'.repeat(400_000) })
  const env = { NODE_OPTIONS: '--max-old-space-size=32' }
  expect(run(['a.log', '-c', '--tail', '1'], { env }).stdout).toBe('{"b":2,"c":"x"}\n')
})

const PREFIXES = [
  'web-1  | ',
  '2031-03-02T10:00:01.123456789Z ',
  '2031-03-02 10:00:01,123 INFO app: ',
  '2031-03-02T10:00:01Z\tINFO\t"up"\t',
  '[pod/web-5d/app] ',
  '[2031-03-02 10:00:01] prod.INFO: ',
  '[0] ',
  '1930000000.25 ',
  '2031-03-02T10:00:01Z stdout F ',
  'Mar  2 10:00:01 host app[12]: ',
  '<134>1 2031-03-02T10:00:01Z host app 12 - - ',
  'logs/é.log:12:',
  'INFO: ',
  'ts=1 level=info ',
]
const texts = fc
  .array(fc.constantFrom('up', 'é', ' ', ',', ': ', '"', '\\', '{', '}', '=', '|', '\n'))
  .map((parts) => parts.join(''))
const records = fc.record({ msg: texts, n: fc.integer(), ok: fc.boolean() }, { noNullPrototype: true })
const pairs = ({ msg, n, ok }) => `msg=${JSON.stringify(msg)} n=${n} ok=${ok}`

/** Each gives a record's text, and what it must read as. */
const STYLES = [
  ...PREFIXES.map((prefix) => (record) => [prefix + JSON.stringify(record), { _prefix: prefix.trim(), ...record }]),
  (record) => [`\x1b[36mweb |\x1b[0m ${JSON.stringify(record)}`, { _prefix: 'web |', ...record }],
  (record) => [pairs(record), record],
  (record) => [`event: tick\ndata: ${JSON.stringify(record)}\n`, record],
]

test('a log with any prefix is found by its content and read whole, and its plain lines are counted', () => {
  const isRead = (style, items, plainAt, eol, chunkSize) => {
    const entries = items.map(style)
    const plain = 'Attaching to web-1, db-1'
    if (plainAt !== null) entries.splice(plainAt, 0, [plain, plain])
    const bytes = Buffer.from(entries.map(([line]) => `${line}\n`.replaceAll('\n', eol)).join(''))
    const chunks = Array.from({ length: bytes.length / chunkSize + 1 }, (_, at) =>
      bytes.subarray(at * chunkSize, (at + 1) * chunkSize),
    )
    const { values, remarks } = readChunks(chunks)
    expect(values.map(toJS), bytes.toString()).toEqual(entries.map(([, value]) => value))
    expect(remarks.includes('1 line holds no record')).toBe(plainAt !== null)
  }
  const property = fc.property(
    fc.constantFrom(...STYLES),
    fc.array(records, { minLength: 3, maxLength: 5 }),
    fc.option(fc.nat(3), { freq: 2 }),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.constantFrom(7, 50, 1e6),
    isRead,
  )
  fc.assert(property, { seed: 16, numRuns: 1000 })
})
