/** What a schema says may stand at a path: for completing keys and values, and for describing them. */
import type { MarkedValue } from '../tree/marks.js'
import type { Path, Step } from '../tree/path.js'
import { appliedSchemas, childSchemas, knownKeys, listOf, type Choose } from './judging/applied.js'
import { childOf, emptyObject, isObject, jsonOf, type Data, type DataObject, type Reading } from './judging/data.js'
import type { Run } from './judging/run.js'
import type { Schema } from './schema.js'

/** Plain data, so that it can be sent to a thread. Its texts are the schema's own, and may hold any character. */
export interface Advice {
  readonly description: string
  readonly types: readonly string[]
  /** Each as JSON. */
  readonly values: readonly { readonly json: string; readonly description: string }[]
  readonly byDefault?: string
  readonly isDeprecated: boolean
}

export interface KeyAdvice extends Advice {
  readonly key: string
  readonly isRequired: boolean
}

export interface AdviceAtPath extends Advice {
  /** The keys that an object there may have: first those that it must have, and last the deprecated ones. */
  readonly keys: readonly KeyAdvice[]
}

const EMPTY_OF_TYPE: Readonly<Record<string, Data[]>> = {
  boolean: [true, false],
  null: [null],
  array: [[]],
  object: [emptyObject()],
}
const everyBranch: Choose = (branches) => branches

/** The node at the path need not exist yet. */
export function adviceAt(schema: Schema, document: MarkedValue, path: Path, reading: Reading): AdviceAtPath {
  return schema.using([document], reading, (run, [root]) => {
    const isOfRow = path.length > 0 && schema.describesRows(run, root!, reading)
    let data: Data | undefined = isOfRow ? childOf(root, path[0]!) : root
    let schemas: readonly Data[] = [schema.root]
    for (const step of path.slice(isOfRow ? 1 : 0)) {
      schemas = childrenOf(appliedTo(run, schemas, data, step), step)
      data = childOf(data, step)
    }
    const applied = appliedTo(run, schemas, isObject(data) ? data : undefined)
    const required = new Set(
      schemas.flatMap((one) => appliedSchemas(run, one, data, () => [])).flatMap((one) => listOf(one.required)),
    )
    const keys = knownKeys(applied).map((key) => ({
      ...adviceOf(run, childrenOf(applied, key)),
      key,
      isRequired: required.has(key),
    }))
    const rank = ({ isRequired, isDeprecated }: KeyAdvice): number => Number(isDeprecated) - Number(isRequired)
    return { ...adviceOf(run, schemas), keys: keys.sort((a, b) => rank(a) - rank(b)) }
  })
}

function childrenOf(applied: readonly DataObject[], step: Step): Data[] {
  return applied.flatMap((schema) => childSchemas(schema, step))
}

/** The data is being written, so a branch is left out only if it is for another type, or another value of a key such as `kind`. */
function appliedTo(run: Run, schemas: readonly Data[], data: Data | undefined, edited?: Step): DataObject[] {
  const isRuledOut = (branch: Data): boolean =>
    run.judge(branch, data!, '#').some(({ code, data: { pointer, expected } }) => {
      const isTag = expected?.values !== undefined && /^#\/[^/]*$/.test(pointer) && pointer !== `#/${edited}`
      return code === 'mismatch' && (pointer === '#' || isTag)
    })
  const choose: Choose = (branches) => {
    const possible = data === undefined ? [] : branches.filter((branch) => !isRuledOut(branch))
    return possible.length > 0 ? possible : branches
  }
  return schemas.flatMap((schema) => appliedSchemas(run, schema, data, choose))
}

function descriptionOf({ description, markdownDescription, title }: DataObject): string {
  return [description, markdownDescription, title].find((text) => typeof text === 'string') ?? ''
}

function adviceOf(run: Run, schemas: readonly Data[]): Advice {
  const applied = schemas.flatMap((schema) => appliedSchemas(run, schema, undefined, everyBranch))
  const types = [...new Set(applied.flatMap(({ type }) => listOf(type).map(String)))]
  const values = new Map<string, string>()
  const offer = (value: Data, description: Data | undefined = ''): void => {
    if (!values.get(jsonOf(value))) values.set(jsonOf(value), typeof description === 'string' ? description : '')
  }
  for (const schema of applied) {
    if (schema.const !== undefined) offer(schema.const, descriptionOf(schema))
    const descriptions = listOf(schema.enumDescriptions ?? schema.markdownEnumDescriptions)
    listOf(schema.enum).forEach((value, at) => offer(value, descriptions[at]))
  }
  const byDefault = applied.find((schema) => schema.default !== undefined)?.default
  if (byDefault !== undefined) offer(byDefault, 'the default')
  for (const example of applied.flatMap(({ examples }) => listOf(examples))) offer(example, 'an example')
  for (const type of types)
    if (Object.hasOwn(EMPTY_OF_TYPE, type)) for (const value of EMPTY_OF_TYPE[type]!) offer(value)
  return {
    description: applied.map(descriptionOf).find(Boolean) ?? '',
    types,
    values: Array.from(values, ([json, description]) => ({ json, description })),
    byDefault: byDefault === undefined ? undefined : jsonOf(byDefault),
    isDeprecated: schemas.some((schema) => childOf(schema, 'deprecated') === true),
  }
}
