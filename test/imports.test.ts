import { readdirSync, readFileSync } from 'node:fs'
import { join, posix, sep } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT } from './support/command.js'

const SRC = join(ROOT, 'src')

/** The files that a source text imports in any way: for values, for types, to export again, or with `import()`. */
function importsOf(file, text) {
  const paths = Array.from(text.matchAll(/(?:\bfrom |^import |\bimport\()'(\.[^']*)\.js'/gm), ([, path]) => path)
  return paths.map((path) => `${posix.join(posix.dirname(file), path)}.ts`)
}

/** Each circle as `a.ts → b.ts → a.ts`. `texts` has the source of each file. */
function circlesIn(texts) {
  const circles = []
  const visited = new Set()
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(' → '))
    if (visited.has(file)) return
    visited.add(file)
    for (const imported of importsOf(file, texts[file] ?? '')) visit(imported, [...trail, file])
  }
  for (const file of Object.keys(texts)) visit(file, [])
  return circles
}

test('a circle is found through a type, an export and an import()', () => {
  const texts = {
    'a.ts': "import type {\n  B,\n} from './in/b.js'",
    'in/b.ts': "export { c } from '../c.js'",
    'c.ts': "type A = import('./a.js').A",
  }
  expect(circlesIn(texts)).toEqual(['a.ts → in/b.ts → c.ts → a.ts'])
})

test('no file of src/ imports itself through others', () => {
  const files = readdirSync(SRC, { recursive: true }).filter((file) => file.endsWith('.ts'))
  const texts = Object.fromEntries(
    files.map((file) => [file.replaceAll(sep, '/'), readFileSync(join(SRC, file), 'utf8')]),
  )
  expect(circlesIn(texts)).toEqual([])
})
