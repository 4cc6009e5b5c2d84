import fc from 'fast-check'
import { expect, test } from 'vitest'
import { graphemes, widthOf } from '../../src/printing/cells.js'

test('text is cut into the graphemes that Unicode defines', () => {
  const part = fc.constantFrom(...'aéλ港あ한🚢🐢👩🏽🇫🇮❤\u0301\u200d\ufe0f\u3099\u1161', 'x'.repeat(250))
  fc.assert(
    fc.property(fc.string({ unit: part, maxLength: 8 }), (text) => {
      expect([...graphemes(text)]).toEqual(Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment))
    }),
    { seed: 3, numRuns: 1000 },
  )
})

test.each([
  ['港口 🚢é', 8],
  ['👩‍👩‍👧', 2],
  ['e\u0301', 1],
])('%s takes %i cells', (text, cells) => expect(widthOf(text)).toBe(cells))
