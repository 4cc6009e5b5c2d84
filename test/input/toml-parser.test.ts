import fc from 'fast-check'
import { expect, test } from 'vitest'
import { runs } from '../tree/arbitraries.js'
import { read, refusal } from './read.js'
import { EVERYDAY_TOML, libraryReading, mutatedToml, ownReading } from './toml-oracle.js'

test('under --strict, TOML has the values and places that toml-eslint-parser finds, or both refuse it', () => {
  let validCount = 0
  const numbers = fc.noBias(fc.infiniteStream(fc.noBias(fc.nat())))
  const property = fc.property(fc.constantFrom(...EVERYDAY_TOML), numbers, (seed, random) => {
    const text = mutatedToml(seed, (limit) => random.next().value % limit)
    const own = ownReading(text)
    if (own) validCount++
    expect(own, JSON.stringify(text)).toEqual(libraryReading(text))
  })
  fc.assert(property, runs(3000))
  expect(validCount).toBeGreaterThan(300)
})

test.each([
  ['a = "x\nb = 1\n', '1:5: invalid TOML: this string has no closing quote'],
  ['a = "C:\\Users"\n', '1:8: invalid TOML: \\U is no escape'],
  ['a = yes\n', '1:5: invalid TOML: "yes" is no number, date or boolean'],
  ['a = 2031-02-29\n', '1:5:'],
  ['a = [1,\n2\n', '1:5: invalid TOML: this [ is never closed'],
  ['[a]\n[a]\n', '2:2: invalid TOML: duplicate key "a"'],
  ['a = {b = 1, b = 2}\n', '1:13:'],
])('%j is refused with its cause and place', (text, said) => expect(refusal(text, { format: 'toml' })).toContain(said))

test('of many repeats of a key, the last wins', () =>
  expect(read(`${'a.x = 1\nb = 2\n'.repeat(5000)}a.x = 3\n`, { format: 'toml' }).json).toBe('{"b":2,"a":{"x":3}}'))
