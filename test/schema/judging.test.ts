import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { check, load, render } from '../../src/library/index.js'

const DRAFT_4 = 'http://json-schema.org/draft-04/schema#'
const DRAFT_7 = 'http://json-schema.org/draft-07/schema#'
const DRAFT_2019 = 'https://json-schema.org/draft/2019-09/schema'

const lines = (value, schema) => check(value, schema).map(({ path, message }) => `${path}: ${message}`)
const json = (text) => load(text, { format: 'json' })
const closed = (properties, more = {}) => ({ type: 'object', properties, additionalProperties: false, ...more })

describe('a message says what is wrong and what would be right', () => {
  test.each([
    ['three', { type: 'integer' }, '.: must be an integer, not "three"'],
    [[], { type: ['string', 'null'] }, '.: must be a string or null, not a list'],
    [
      'Nevr',
      { type: 'string', enum: ['Always', 'Never'] },
      '.: must be "Always" or "Never", not "Nevr"; did you mean Never?',
    ],
    [5, { type: 'string', enum: ['a', 'b'] }, '.: must be "a" or "b", not 5'],
    [0, { exclusiveMinimum: 0 }, '.: must be more than 0, not 0'],
    [3, { $schema: DRAFT_4, maximum: 3, exclusiveMaximum: true }, '.: must be less than 3, not 3'],
    ['😀', { minLength: 2 }, '.: must have at least 2 characters, not 1'],
    [[], { minItems: 1 }, '.: must have at least 1 item, not 0'],
    [{ a: 1, b: 2 }, { maxProperties: 1 }, '.: must have at most 1 key, not 2'],
    [[1, 2, 1], { uniqueItems: true }, '.[2]: must be unique in its list, but repeats item 0'],
    [[1, 2], { prefixItems: [true], items: false }, '.: must have at most 1 item'],
    [[1], { contains: { const: 2 } }, '.: must have at least 1 item equal to 2'],
    ['A', { pattern: '^[a-z]$' }, '.: must match ^[a-z]$, not "A"'],
    ['soon', { $schema: DRAFT_7, format: 'date' }, '.: must be a date such as 2031-03-09, not "soon"'],
    ['1.2', { $schema: DRAFT_7, format: 'ipv4' }, '.: must be an IPv4 address, not "1.2"'],
    [{ a: {} }, { properties: { a: { required: ['b'] } } }, '.a: is missing the required key b'],
    [{ nmae: 1 }, { required: ['name'] }, '.: is missing the required key name; is nmae a misspelling?'],
    [{ nmae: 1 }, closed({ name: {} }, { required: ['name'] }), '.nmae: is not a known key; did you mean name?'],
    [{ zzz: 1 }, closed({ a: {}, b: {} }), '.zzz: is not a known key; the keys here are a and b'],
    [{ a: 1 }, { dependentRequired: { a: ['b'] } }, '.: is missing the required key b, which a needs'],
    [{ A: 1 }, { propertyNames: { pattern: '^a' } }, '.A: as a key, must match ^a, not "A"'],
    [{ a: 1 }, { properties: { a: false } }, '.a: is not allowed here'],
    [{ a: 1, b: 1 }, { not: { required: ['a', 'b'] } }, '.: must not have the keys a and b together'],
    [{ 'a/b': 1, a: { b: 'x' } }, { additionalProperties: { type: 'object' } }, '."a/b": must be an object, not 1'],
    [{ _id: 1 }, closed({}), '._id: is not a known key'],
    [{ constructor: 1 }, closed({ a: {} }), '.constructor: is not a known key; the only key here is a'],
  ])('%j against %j', (value, schema, line) => expect(lines(value, schema)).toEqual([line]))

  test('format is only a note from draft 2019-09 on', () => {
    expect(lines('soon', { format: 'date' })).toEqual([])
    expect(lines('soon', { $schema: DRAFT_2019, format: 'date' })).toEqual([])
  })

  test('a number is spelled as it is written', () => {
    expect(lines(json('3.10'), { $schema: DRAFT_7, type: 'string', format: 'date' })).toEqual([
      '.: must be a string, not 3.10',
    ])
  })

  test('a fault in a loaded text has its place', () => {
    expect(
      check(load('a:\n  - 1\n  - x\n', { format: 'yaml' }), { properties: { a: { items: { type: 'integer' } } } }),
    ).toEqual([{ path: '.a[1]', steps: ['a', 1], message: 'must be an integer, not "x"', line: 3, column: 5 }])
  })
})

describe.each(['oneOf', 'anyOf'])('under %s, one mistake is one line, from the branch that was meant', (keyword) => {
  const shape = (kind, side) =>
    closed({ kind: { const: kind }, [side]: { type: 'number' } }, { required: ['kind', side] })
  const shapes = [shape('circle', 'radius'), shape('square', 'side')]
  const jobs = [
    closed({ host: {}, steps: {} }, { required: ['host'] }),
    closed({ uses: {}, secrets: { const: 'inherit' } }, { required: ['uses'] }),
  ]
  test.each([
    [true, [{ type: 'integer' }, { type: 'string' }], '.: must be an integer or a string, not true'],
    [{}, [{ type: 'integer' }, { type: 'object', required: ['n'] }], '.: is missing the required key n'],
    ['lw', [{ const: 'low' }, { const: 'high' }], '.: must be "low" or "high", not "lw"; did you mean low?'],
    ['x', [{ type: 'number' }, { type: 'string', pattern: '^=' }], '.: must be a number, or match ^=, not "x"'],
    [{ kind: 'square', side: 'x' }, shapes, '.side: must be a number, not "x"'],
    [{ kind: 'square' }, shapes, '.: is missing the required key side'],
    [{ kind: 'sqare', side: 1 }, shapes, '.kind: must be "circle" or "square", not "sqare"; did you mean square?'],
    [{ hots: 'a', steps: [] }, jobs, '.hots: is not a known key; did you mean host?'],
    [{ uses: 'a', secrets: 'all' }, jobs, '.secrets: must be "inherit", not "all"'],
    [{}, [{ required: ['a'] }, { required: ['b'] }], '.: is missing the required key a or b'],
    [
      [{}],
      [{ type: 'null' }, { items: { anyOf: [{ type: 'string' }, { type: 'null' }] } }],
      '.[0]: must be a string or null, not an object',
    ],
  ])('%j', (value, branches, line) => expect(lines(value, { [keyword]: branches })).toEqual([line]))
})

test('more faults than a call has room for are all found', () => {
  expect(check({ a: Array(130_000).fill(1) }, { properties: { a: { items: { not: {} } } } })).toHaveLength(130_000)
})

test('keys that exclude each other are named', () => {
  expect(lines({ a: 1, b: 1 }, { oneOf: [{ required: ['a'] }, { required: ['b'] }] })).toEqual([
    '.: may have only one of the keys a and b',
  ])
})

test('a key with a wrong value is not also an unevaluated one', () => {
  const schema = { allOf: [{ properties: { port: { type: 'integer' } } }], unevaluatedProperties: false }
  expect(lines({ port: 'x' }, schema)).toEqual(['.port: must be an integer, not "x"'])
  expect(lines({ prot: 1 }, schema)).toEqual(['.prot: is not a known key; did you mean port?'])
})

describe('numbers are judged by their digits', () => {
  test.each([
    ['9007199254740993', '{"maximum":9007199254740992}', false],
    ['9007199254740992', '{"minimum":9007199254740993}', false],
    ['9007199254740993', '{"const":9007199254740992}', false],
    ['9007199254740993', '{"enum":[9007199254740993.0]}', true],
    ['9007199254740993', '{"multipleOf":2}', false],
    ['9007199254740993', '{"type":"integer","minProperties":9}', true],
    ['[9007199254740993,9007199254740992]', '{"uniqueItems":true}', true],
    ['1.00000000000000000001', '{"type":"integer"}', false],
    ['1e999999999', '{"type":"integer","multipleOf":0.25}', true],
    ['19.99', '{"multipleOf":0.01}', true],
  ])('%s against %s', (value, schema, fits) => expect(check(json(value), json(schema)).length === 0).toBe(fits))

  test('as BigInt judges them', () => {
    const long = fc.bigInt(-(10n ** 25n), 10n ** 25n)
    const property = fc.property(long, fc.bigInt(-2n, 2n), fc.bigInt(1n, 12n), (number, offset, divisor) => {
      expect(check(number, { maximum: number + offset }).length === 0).toBe(offset >= 0n)
      expect(check(number, { multipleOf: divisor }).length === 0).toBe(number % divisor === 0n)
    })
    fc.assert(property, { seed: 27, numRuns: 200 })
  })
})

describe('a value under a tag is not judged', () => {
  const yaml = (text) => load(text, { format: 'yaml' })
  const about = (a) => ({ properties: { a } })
  test.each([
    about({ type: 'integer' }),
    about({ oneOf: [{ type: 'integer' }, { type: 'boolean' }] }),
    { oneOf: [about({ type: 'integer' }), about({ type: 'boolean' })] },
    { not: about({ type: 'string' }) },
    { if: about({ const: 1 }), then: false, else: false },
  ])('%j', (schema) => {
    expect(lines(yaml('a: !Ref port'), schema)).toEqual([])
    expect(lines(yaml('a: !If [x, 1]'), schema)).toEqual([])
    expect(lines(yaml('a: !!str port'), schema)).toHaveLength(1)
  })
})

describe('references', () => {
  test('may recurse with the data', () => {
    const tree = { type: 'object', additionalProperties: { $ref: '#' } }
    expect(lines({ a: { b: { c: 1 } } }, tree)).toEqual(['.a.b.c: must be an object, not 1'])
  })

  test('follow anchors, ids and the dynamic scope', () => {
    const list = {
      $id: 'https://example.test/list',
      items: { $dynamicRef: '#item' },
      $defs: { any: { $dynamicAnchor: 'item' } },
    }
    const schema = {
      $id: 'https://example.test/main',
      $ref: 'list',
      $defs: { list, text: { $dynamicAnchor: 'item', type: 'string' } },
    }
    expect(lines(['a', 1], schema)).toEqual(['.[1]: must be a string, not 1'])
  })

  test('hide their siblings up to draft 7', () => {
    const schema = { definitions: { any: {} }, properties: { a: { $ref: '#/definitions/any', type: 'string' } } }
    expect(lines({ a: 1 }, { ...schema, $schema: DRAFT_7 })).toEqual([])
    expect(lines({ a: 1 }, schema)).toHaveLength(1)
  })

  test.each([DRAFT_4, DRAFT_7, DRAFT_2019, 'https://json-schema.org/draft/2020-12/schema'])(
    'reach %s with no network',
    ($ref) => {
      expect(lines({ properties: { a: { minLength: 1 } } }, { $ref })).toEqual([])
      expect(lines({ properties: { a: { minLength: -1 } } }, { $ref })).toEqual([
        '.properties.a.minLength: must be at least 0, not -1',
      ])
    },
  )
})

test.each([
  [{ $ref: '#' }, 'the $ref "#" leads back to itself, in a loop'],
  [{ $schema: DRAFT_7, $ref: '#/definitions/a', definitions: { a: { anyOf: [{ $ref: '#' }] } } }, 'in a loop'],
  [{ $ref: '#/$defs/gone' }, 'the $ref "#/$defs/gone" leads to no schema'],
  [{ $ref: 'other.json' }, 'leads to no schema'],
  [{ type: 'strng' }, /is no valid JSON Schema.*strng/],
  [{ pattern: '(' }, 'the pattern "(" is not valid'],
  [{ pattern: '^(a+)+$' }, /the pattern "\^\(a\+\)\+\$" takes too long/],
  [{ pattern: `^${'(.|a)'.repeat(50)}(?=b)` }, 'takes too long'],
  [{ pattern: `${'a*'.repeat(12)}b` }, 'takes too long'],
  [{ items: [{}] }, 'is no valid JSON Schema'],
  [[], 'is no JSON Schema'],
])('the schema %j cannot be used', (schema, message) =>
  expect(() => check(`${'a'.repeat(60)}!`, schema)).toThrow(message),
)

test('a pattern that is valid only without the Unicode flag is taken', () => {
  expect(
    lines({ a_: 'b-' }, { patternProperties: { '^a\\_$': { pattern: '^b\\-$' } }, additionalProperties: false }),
  ).toEqual([])
})

test('any data fits the schema that is inferred from it', () => {
  const property = fc.property(fc.jsonValue({ maxDepth: 4 }), (value) => {
    expect(check(value, json(render(value, { format: 'schema' })))).toEqual([])
  })
  fc.assert(property, { seed: 27, numRuns: 200 })
})
