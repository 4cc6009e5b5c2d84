/** The schemas that speak of one value: a schema, and those that it brings in through `$ref`, `allOf`, `if` and their kin. */
import { childOf, isObject, type Data, type DataObject } from './data.js'
import { resourceOf } from './documents.js'
import { patternOf } from './patterns.js'
import type { Run } from './run.js'

/** Picks among the schemas of an `anyOf` or a `oneOf`. */
export type Choose = (branches: readonly Data[]) => readonly Data[]

export function listOf(data: Data | undefined): readonly Data[] {
  return Array.isArray(data) ? data : data === undefined ? [] : [data]
}

/** Outermost first. Without `data`, both sides of an `if` apply. */
export function appliedSchemas(run: Run, root: Data, data: Data | undefined, choose: Choose): DataObject[] {
  const applied = new Set<DataObject>()
  const visit = (schema: Data | undefined): void => {
    if (!isObject(schema) || applied.has(schema)) return
    applied.add(schema)
    run.followReferences(schema, data, visit)
    if (schema.$ref !== undefined && resourceOf(schema).draft <= 7) return
    listOf(schema.allOf).forEach(visit)
    for (const branches of [schema.anyOf, schema.oneOf]) if (Array.isArray(branches)) choose(branches).forEach(visit)
    if (schema.if !== undefined) {
      const holds = data === undefined ? undefined : run.fits(schema.if, data)
      if (holds === true) visit(schema.if)
      if (holds !== false) visit(schema.then)
      if (holds !== true) visit(schema.else)
    }
    for (const dependents of [schema.dependentSchemas, schema.dependencies])
      if (isObject(dependents) && isObject(data)) for (const key in dependents) if (key in data) visit(dependents[key])
  }
  visit(root)
  return [...applied]
}

/** The keys that these schemas name and allow. */
export function knownKeys(schemas: readonly DataObject[]): string[] {
  const keys = schemas.flatMap(({ properties, required }) => [
    ...(isObject(properties) ? Object.keys(properties).filter((key) => properties[key] !== false) : []),
    ...listOf(required).filter((key) => typeof key === 'string'),
  ])
  return [...new Set(keys)]
}

/** What one schema itself says of a key or a position, leaving `unevaluated…` aside. */
export function childSchemas(schema: DataObject, step: string | number): readonly Data[] {
  if (typeof step === 'number') {
    const [tuple, rest] = Array.isArray(schema.items)
      ? [schema.items, schema.additionalItems]
      : [listOf(schema.prefixItems), schema.items]
    return listOf(tuple[step] ?? rest)
  }
  const named = childOf(schema.properties, step)
  const all = [...(named === undefined ? [] : [named]), ...patternSchemas(schema, step)]
  return all.length > 0 ? all : listOf(schema.additionalProperties)
}

/** The schemas under `patternProperties` whose patterns a key matches. */
export function patternSchemas(schema: DataObject, key: string): Data[] {
  const { patternProperties: byPattern } = schema
  if (!isObject(byPattern)) return []
  return Object.keys(byPattern).flatMap((pattern) =>
    patternOf(pattern, schema).test(key) ? [byPattern[pattern]!] : [],
  )
}
