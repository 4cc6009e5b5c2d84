/** No text is known on which our YAML index and the `yaml` package differ, so here the package is shown another text. */
import { expect, test, vi } from 'vitest'
import { edited } from './support.js'

vi.mock('../../src/loaders/yaml/load.js', async (original) => {
  const real = await original()
  const documentsIn = (text, isByReference) =>
    real.documentsIn(isByReference ? text.replace('77', '78') : text, isByReference)
  return { ...real, documentsIn }
})

test('an edit is refused if the yaml package reads it otherwise than our index does', () => {
  expect(edited('yaml', 'a:\n  n: 1\n', '.a.n = 2')).toBe('a:\n  n: 2\n')
  expect(() => edited('yaml', 'a:\n  n: 1\n', '.a.n = 77')).toThrow('another reader')
})
