import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT } from '../support/command.js'

// A checkout also has the packages that its tools brought, so no other test would miss one.
test('each package that is loaded at its first use is a declared dependency', () => {
  const { dependencies, optionalDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
  const loaded = readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((path) => path.endsWith('.ts'))
    .flatMap((path) => [
      ...readFileSync(join(ROOT, 'src', path), 'utf8').matchAll(/lazyModule<[^]*?>\(\s*'((?:@[^/]+\/)?[^/']+)/g),
    ])
    .map(([, name]) => name)
  expect(loaded).toContain('proxy-from-env')
  expect(
    loaded.filter((name) => !name.startsWith('node:') && !(name in { ...dependencies, ...optionalDependencies })),
  ).toEqual([])
})
