/** From all that the keywords found to what the author got wrong: one finding for one mistake. */
import { nearest } from '../support/nearest.js'
import { knownKeys } from './judging/applied.js'
import { isObject, isSame, typeOf, type Data } from './judging/data.js'
import { finding, type Branch, type Details, type Expected, type Finding } from './judging/findings.js'

/** Findings with the branch that was meant in place of each `anyOf` and `oneOf`, and without those that follow from others. */
export function mistakesIn(findings: readonly Finding[]): Finding[] {
  const resolved = (found: Finding): Finding | Finding[] =>
    found.data.bundled?.flatMap(resolved) ?? (found.code === 'no-branch' ? meantBranch(found) : inOurTerms(found))
  return withoutEchoes(findings.flatMap(resolved))
}

/** The validator has several codes for a value of the wrong sort, a missing key and an unknown one. */
function inOurTerms(found: Finding): Finding {
  const { code, data } = found
  const { schema } = data
  if (code === 'pattern-error')
    return finding('mismatch', { ...data, expected: { patterns: [String(schema.pattern)] } })
  if (code.startsWith('format-'))
    return finding('mismatch', { ...data, expected: { formats: [String(schema.format)] } })
  if (code === 'no-additional-properties-error') return finding('unknown-key', { ...data, keys: knownKeys([schema]) })
  const missing = code === 'required-property-error' ? data.key : data.missingProperty
  return missing === undefined || code === 'missing' ? found : finding('missing', { ...data, keys: [missing] })
}

export function parentOf(pointer: string): string {
  return pointer.slice(0, pointer.lastIndexOf('/'))
}

function withoutEchoes(findings: readonly Finding[]): Finding[] {
  const mismatches = new Map<string, Finding>()
  const unknownKeys = new Map<string, Map<string, Finding>>()
  for (const found of findings) {
    const { pointer, expected } = found.data
    // A list of the allowed values says more than a type does.
    if (expected && (!mismatches.has(pointer) || (expected.values && mismatches.get(pointer)!.data.expected!.types)))
      mismatches.set(pointer, found)
    if (found.code !== 'unknown-key') continue
    const parent = parentOf(pointer)
    const siblings = unknownKeys.get(parent) ?? unknownKeys.set(parent, new Map()).get(parent)!
    siblings.set(pointer.slice(parent.length + 1), found)
  }
  return findings.filter((found) => {
    const { pointer, keys } = found.data
    if (found.code === 'unknown-key')
      return unknownKeys.get(parentOf(pointer))!.get(pointer.slice(parentOf(pointer).length + 1)) === found
    if (mismatches.has(pointer)) return mismatches.get(pointer) === found
    if (found.code !== 'missing') return true
    // A misspelt key is unknown, and that is why the right one is missing.
    return ![...(unknownKeys.get(pointer) ?? [])].some(([key, { data }]) => keys!.includes(nearest(key, data.keys!)!))
  })
}

function meantBranch(failure: Finding): Finding[] {
  const { pointer, value } = failure.data
  const branches = failure.data.branches!.map((branch) => ({ branch, findings: mistakesIn(branch.findings) }))
  const mismatchOf = (findings: readonly Finding[], at = pointer): Finding | undefined =>
    findings.find(({ code, data }) => code === 'mismatch' && data.pointer === at)
  const possible = branches.filter(({ findings }) => !findings.some((found) => forbids(found, pointer)))
  const ofItsKind = possible.filter(({ findings }) => allowsKind(mismatchOf(findings)?.data.expected, value))
  if (possible.length === 0) return branches[0]!.findings
  if (ofItsKind.length === 0) return [merged(possible.map(({ findings }) => mismatchOf(findings)!))]
  if (ofItsKind.length === 1) {
    // Text that fails the one pattern for text, as `${{ … }}` has, was as likely meant to be one of the other kinds.
    const isPatternOnly = mismatchOf(ofItsKind[0]!.findings)?.data.expected!.patterns !== undefined
    return isPatternOnly ? [merged(possible.map(({ findings }) => mismatchOf(findings)!))] : ofItsKind[0]!.findings
  }

  // Every branch may object to the same thing: the value itself, or a key such as `kind` that tells the branches apart.
  const tags = isObject(value) ? Object.keys(value).map((key) => `${pointer}/${key}`) : []
  for (const at of [pointer, ...tags]) {
    const objections = ofItsKind.map(({ findings }) => mismatchOf(findings, at))
    const isShared = objections.every((found) => found && (at === pointer || found.data.expected!.values))
    if (isShared && (at === pointer || !areAlike(objections as Finding[]))) return [merged(objections as Finding[])]
  }

  // A key tells the branches apart if one of them wants another value for it, and another takes it as it is.
  const isTag = (at: string): boolean =>
    ofItsKind.some(
      ({ branch, findings }) => !mismatchOf(findings, at) && branch.knownKeys.includes(at.slice(pointer.length + 1)),
    )
  const distances = ofItsKind.map(({ branch, findings }) => distance(branch, findings, failure.data, isTag))
  const least = Math.min(...distances)
  const closest = ofItsKind.filter((_, at) => distances[at] === least).map(({ findings }) => findings)
  const lackOneKey = closest.every(
    ([first, second]) => !second && first!.code === 'missing' && first!.data.pointer === pointer,
  )
  if (!lackOneKey) return closest.reduce((best, other) => (other.length < best.length ? other : best))
  return [
    finding('missing', { ...closest[0]![0]!.data, keys: [...new Set(closest.flatMap(([only]) => only!.data.keys!))] }),
  ]
}

function forbids({ code, data }: Finding, pointer: string): boolean {
  return code === 'invalid-data-error' && data.pointer === pointer && !isObject(data.schema)
}

/** Whether some value of the same kind as this one would do. */
function allowsKind(expected: Expected | undefined, value: Data): boolean {
  if (!expected || expected.patterns || expected.formats) return true
  const kind = typeOf(value)
  return (
    (kind === 'number' && expected.types?.includes('integer')) ||
    (expected.values ?? []).some((allowed) => typeOf(allowed) === kind)
  )
}

function areAlike(mismatches: readonly Finding[]): boolean {
  return mismatches.every(({ data }) => isSame([...data.expected!.values!], [...mismatches[0]!.data.expected!.values!]))
}

function merged(mismatches: readonly Finding[]): Finding {
  const all = <Item>(pick: (expected: Expected) => readonly Item[] | undefined): Item[] | undefined => {
    const items = [...new Set(mismatches.flatMap(({ data }) => pick(data.expected!) ?? []))]
    return items.length > 0 ? items : undefined
  }
  const expected = {
    types: all(({ types }) => types),
    values: all(({ values }) => values),
    patterns: all(({ patterns }) => patterns),
    formats: all(({ formats }) => formats),
  }
  return finding('mismatch', { ...mismatches[0]!.data, expected })
}

/** How far a value is from a branch. What is wrong deep inside does not count: the author got that far. */
function distance(
  branch: Branch,
  findings: readonly Finding[],
  { pointer, value }: Details,
  isTag: (pointer: string) => boolean,
): number {
  const weightOf = ({ code, data }: Finding): number => {
    if (data.pointer === pointer) return code === 'mismatch' ? 3 : 2
    if (parentOf(data.pointer) !== pointer) return 0
    if (data.expected?.values && isTag(data.pointer)) return data.expected.values.length === 1 ? 100 : 3
    return code === 'unknown-key' || code === 'invalid-data-error' ? 2 : 1
  }
  const described = isObject(value) ? branch.knownKeys.filter((key) => key in value).length : 0
  return findings.reduce((sum, found) => sum + weightOf(found), 0) - 3 * described
}
