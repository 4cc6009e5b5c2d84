// Strings that are decoded, encoded or copied by our own loops, held to Node's own.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { renderText } from '../../src/run/outputs.js'
import { collectBytes } from '../../src/support/sink.js'
import { dictOf, listOf } from '../../src/tree/built.js'
import { jsonText } from '../../src/tree/json/writer.js'
import { parsed, read } from '../input/read.js'
import { runs } from './arbitraries.js'

const EDGES = [...'"\\/\b\f\n\r\t\0\x1f ~\x7f\x80\xa2\xdc\u07ff\u0800\uffff\u{10000}\u{10ffff}']
const wellFormed = fc.string({ unit: fc.oneof(fc.constantFrom(...EDGES), fc.constantFrom(...'abc')), maxLength: 24 })
const anyUnits = fc.string({ unit: fc.constantFrom(...EDGES, 'a', '\ud800', '\udbff', '\udc00', '\udfff') })

test('a JSON string decodes as JSON.parse has it, however long it is and however it is escaped', () => {
  const padding = fc.oneof(fc.constant(0), fc.integer({ min: 1000, max: 1040 }))
  fc.assert(
    fc.property(anyUnits, padding, fc.boolean(), (tail, length, ascii) => {
      const text = 'é'.repeat(length) + tail
      const json = jsonText(text, { ascii }).replaceAll('/', '\\/').replaceAll('\\u00dc', '\\u00DC')
      expect(read(json, { format: 'json' }).values).toEqual([text])
    }),
    runs(1000),
  )
})

test('text is written as Buffer.from would, also with its quotes doubled', () => {
  fc.assert(
    fc.property(anyUnits, fc.constantFrom(1, 9, 20_000), (part, count) => {
      const text = part.repeat(count)
      const doubled = collectBytes((sink) => sink.writeDoubling(text, 0x22))
      expect(collectBytes((sink) => sink.write(text)).equals(Buffer.from(text))).toBe(true)
      expect(doubled.equals(Buffer.from(text.replaceAll('"', '""')))).toBe(true)
    }),
    runs(300),
  )
})

test("a table's cells are escaped for JSON wherever in a cell the character stands", () => {
  fc.assert(
    fc.property(wellFormed, (text) => {
      const cell = `x${text}`
      const { values } = read(`a,b\n"${cell.replaceAll('"', '""')}",1\n`, { format: 'csv', strict: true })
      expect(renderText(values, 'ndjson', {})).toBe(`{"a":${jsonText(cell)},"b":1}\n`)
    }),
    runs(2000),
  )
})

test('loaded records print as CSV just as built ones do', () => {
  const characters = [...'a1/,;|=+-@"\\ \t\n\r\xa0\u1680\u2003\u3000\ufeffé→🍵']
  const text = fc.string({ unit: fc.constantFrom(...characters), maxLength: 3 }).map((cell) => JSON.stringify(cell))
  const cell = fc.oneof(text, text, fc.constantFrom('null', 'true', '-0', '1.50', '1e3', '[1, 2]', '{}', '"\\u0041"'))
  const options = fc.record({ outputDelimiter: fc.constantFrom(',', '\t', '→', '.'), formulaGuard: fc.boolean() })
  fc.assert(
    fc.property(fc.array(cell, { minLength: 1, maxLength: 3 }), options, (cells, chosen) => {
      const loaded = parsed(`{${cells.map((value, at) => `"k${at}": ${value} `)}}`)
      const built = dictOf(loaded.sharedKeys, loaded.values())
      expect(renderText([listOf([loaded])], 'csv', chosen)).toBe(renderText([listOf([built])], 'csv', chosen))
    }),
    runs(3000),
  )
})
