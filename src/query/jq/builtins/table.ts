import { ADDITIONS } from './additions.js'
import type { Builtins } from './builtin.js'
import { COLLECTIONS } from './collections.js'
import { CONTROL } from './control.js'
import { DATES } from './dates.js'
import { FORMATTING } from './formats.js'
import { mathBuiltins } from './math.js'
import { PATHS } from './paths.js'
import { REGEX } from './regex.js'
import { SORTING } from './sorting.js'
import { STRINGS } from './strings.js'
import { SURROUNDINGS } from './surroundings.js'

const GROUPS = [CONTROL, COLLECTIONS, SORTING, PATHS, STRINGS, FORMATTING, REGEX, DATES, SURROUNDINGS, ADDITIONS]

let math: Builtins | undefined

/** `name` ends in its arity, so it is never a key that every object has. */
export function findBuiltin(name: string): Builtins[string] | undefined {
  return GROUPS.find((group) => name in group)?.[name] ?? (math ??= mathBuiltins())[name]
}

export function builtinNames(): string[] {
  return [...GROUPS, mathBuiltins()].flatMap((group) => Object.keys(group)).filter((name) => !name.startsWith('_'))
}
