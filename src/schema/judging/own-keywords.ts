/**
 * The keywords that take the place of the validator's own: those that compare numbers, which must see every digit, and
 * those that try other schemas, which must tell what each one found and whether a value was passed over.
 */
import { toDouble } from '../../tree/number.js'
import { appliedSchemas, childSchemas, knownKeys, listOf, patternSchemas } from './applied.js'
import { childOf, fingerprint, holdsUnjudged, isNumeric, isObject, isSame, jsonOf, typeOf } from './data.js'
import type { Data, DataObject } from './data.js'
import { resourceOf } from './documents.js'
import { finding, type Details, type Expected, type Finding } from './findings.js'
import { compareExactly, isInteger, isMultiple } from './numbers.js'
import type { Run } from './run.js'

/** A schema, applied to the value at a pointer. */
export type Subject = Pick<Details, 'schema' | 'value' | 'pointer'>
export type Check = (subject: Subject, run: Run) => Finding | Finding[] | undefined

const inWords = (code: string, subject: Subject, words: string): Finding => finding(code, { ...subject, words })

/** Most branches that are tried end here, so this avoids the cost of a spread. */
function mismatch({ schema, value, pointer }: Subject, expected: Expected): Finding {
  return finding('mismatch', { schema, value, pointer, expected })
}

function oneOfValues(subject: Subject, values: readonly Data[]): Finding | undefined {
  if (values.some((allowed) => isSame(allowed, subject.value)) || holdsUnjudged(subject.value)) return undefined
  return mismatch(subject, { values })
}

/** `side` is 1 for a lower bound. In draft 4, `exclusiveMinimum: true` makes `minimum` exclusive. */
function bound(keyword: string, exclusive: string, side: 1 | -1): Check {
  return (subject) => {
    const { schema, value } = subject
    const limit = schema[keyword]
    if (!isNumeric(value) || !isNumeric(limit)) return undefined
    const isExclusive = keyword === exclusive || schema[exclusive] === true
    const order = Number.isNaN(toDouble(value)) ? -1 : side * compareExactly(value, limit)
    if (order > 0 || (order === 0 && !isExclusive)) return undefined
    const relation = side > 0 ? (isExclusive ? 'more than' : 'at least') : isExclusive ? 'less than' : 'at most'
    return inWords('bound', subject, `must be ${relation} ${jsonOf(limit)}`)
  }
}

function alternatives(keyword: 'anyOf' | 'oneOf'): Check {
  return (subject, run) => {
    const { value, pointer } = subject
    const branches = listOf(subject.schema[keyword])
    const failures: Finding[][] = []
    const sureFits: Data[] = []
    for (const branch of branches) {
      const before = run.passedOver
      const findings = run.judge(branch, value, pointer)
      if (findings.length > 0) failures.push(findings)
      else if (keyword === 'anyOf') return undefined
      else if (run.passedOver === before) sureFits.push(branch)
    }
    if (sureFits.length > 1) {
      const keys = sureFits.map((branch) => (isObject(branch) ? listOf(branch.required) : []))
      const areKeys = keys.every((list) => list.length === 1) && new Set(keys.flat()).size === keys.length
      return finding('several-branches', { ...subject, keys: areKeys ? keys.flat().map(String) : undefined })
    }
    if (failures.length < branches.length || branches.length === 0) return undefined
    const described = failures.map((findings, at) => ({
      findings,
      get knownKeys() {
        return knownKeys(appliedSchemas(run, branches[at]!, value, (all) => all))
      },
    }))
    return finding('no-branch', { ...subject, branches: described })
  }
}

function unevaluated(keyword: 'unevaluatedProperties' | 'unevaluatedItems'): Check {
  return ({ schema, value, pointer }, run) => {
    const isForKeys = keyword === 'unevaluatedProperties'
    if (isForKeys ? !isObject(value) : !Array.isArray(value)) return undefined
    const unfetched = run.unfetched.size
    const applied = appliedSchemas(run, schema, value, (branches) => {
      const fitting = branches.filter((branch) => run.fits(branch, value) !== false)
      // If no branch fits, that is the fault, and their keys are not unknown on top of it.
      return fitting.length > 0 ? fitting : branches
    })
    if (run.unfetched.size > unfetched || applied.some((other) => other !== schema && keyword in other))
      return undefined
    return Object.entries(value as DataObject).flatMap(([key, child]) => {
      const isEvaluatedBy = (other: DataObject): boolean =>
        childSchemas(other, isForKeys ? key : Number(key)).length > 0 ||
        (!isForKeys &&
          'contains' in other &&
          resourceOf(other).draft > 2019 &&
          run.fits(other.contains!, child) !== false)
      if (applied.some(isEvaluatedBy)) return []
      if (!isForKeys || schema[keyword] !== false) return run.judge(schema[keyword]!, child, `${pointer}/${key}`)
      return finding('unknown-key', { schema, value: child, pointer: `${pointer}/${key}`, keys: knownKeys(applied) })
    })
  }
}

export const OWN_KEYWORDS: Readonly<Record<string, Check>> = {
  $ref({ schema, value, pointer }, run) {
    let findings: Finding[] = []
    run.followReferences(schema, value, (target) => (findings = findings.concat(run.judge(target, value, pointer))))
    return findings
  },
  type(subject) {
    const { schema, value } = subject
    const type = typeOf(value)
    if (schema.type === type) return undefined
    const types = listOf(schema.type) as readonly string[]
    if (types.includes(type) || (isNumeric(value) && types.includes('integer') && isInteger(value))) return undefined
    return mismatch(subject, { types })
  },
  const: (subject) => oneOfValues(subject, [subject.schema.const!]),
  enum: (subject) => oneOfValues(subject, listOf(subject.schema.enum)),
  minimum: bound('minimum', 'exclusiveMinimum', 1),
  maximum: bound('maximum', 'exclusiveMaximum', -1),
  exclusiveMinimum: bound('exclusiveMinimum', 'exclusiveMinimum', 1),
  exclusiveMaximum: bound('exclusiveMaximum', 'exclusiveMaximum', -1),
  multipleOf(subject) {
    const { multipleOf } = subject.schema
    if (!isNumeric(subject.value) || !isNumeric(multipleOf) || isMultiple(subject.value, multipleOf)) return undefined
    return inWords('bound', subject, `must be a multiple of ${jsonOf(multipleOf)}`)
  },
  uniqueItems({ schema, value, pointer }) {
    if (schema.uniqueItems !== true || !Array.isArray(value)) return undefined
    const firstPositions = new Map<string, number>()
    return value.flatMap((item, position) => {
      if (holdsUnjudged(item)) return []
      const print = fingerprint(item)
      const first = firstPositions.get(print)
      if (first === undefined) firstPositions.set(print, position)
      const subject = { schema, value: item, pointer: `${pointer}/${position}` }
      return first === undefined ? [] : inWords('repeat', subject, `repeats item ${first}`)
    })
  },
  // The validator's own lets any object have the key `_id`.
  additionalProperties({ schema, value, pointer }, run) {
    const rest = schema.additionalProperties!
    if (!isObject(value) || rest === true) return undefined
    const others = Object.keys(value).filter(
      (key) => childOf(schema.properties, key) === undefined && patternSchemas(schema, key).length === 0,
    )
    return others.flatMap((key) =>
      rest === false
        ? finding('no-additional-properties-error', { schema, value: value[key]!, pointer: `${pointer}/${key}` })
        : run.judge(rest, value[key]!, `${pointer}/${key}`),
    )
  },
  anyOf: alternatives('anyOf'),
  oneOf: alternatives('oneOf'),
  not: (subject, run) => (run.fits(subject.schema.not!, subject.value) ? finding('not', subject) : undefined),
  if({ schema, value, pointer }, run) {
    const holds = run.fits(schema.if!, value)
    return holds === undefined ? undefined : run.judge((holds ? schema.then : schema.else) ?? true, value, pointer)
  },
  unevaluatedProperties: unevaluated('unevaluatedProperties'),
  unevaluatedItems: unevaluated('unevaluatedItems'),
}
