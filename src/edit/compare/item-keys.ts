/** The fields that say which item of a list is which: those that the user names, or those that are found. */
import { jsonText } from '../../tree/json/writer.js'
import { unmarked } from '../../tree/marks.js'
import { childOf, valueAtPath, type Path } from '../../tree/path.js'
import { Dict, isContainer, type Scalar, type Value } from '../../tree/value.js'
import type { Children, CommonEnds } from './children.js'
import { scalarSignature } from './same-scalars.js'

export interface ItemKey {
  /** What an item shares with its counterpart in the other list. Undefined if it lacks the key. */
  signatureOf(item: Value): string | undefined
  /** The item as a reader knows it, such as `name: "web"`. Undefined if it lacks the key. */
  nameOf(item: Value): string | undefined
  /** Where an item holds the key, and what stands there. A missing field is null, as in jq. */
  fieldsOf(item: Value): { path: Path; value: Value }[]
}

/** Null names nothing. */
function asKeyValue(field: Value | undefined): Scalar | undefined {
  return field === null || isContainer(field) ? undefined : field
}

function fieldAt(item: Value, path: Path): { path: Path; value: Value } {
  return { path, value: valueAtPath(item, path) ?? null }
}

/** `path` is where an item holds the field if it has none of just that name. */
function keyOfField(name: string, path?: Path): ItemKey {
  const fieldOf = (item: Value): Value | undefined => childOf(item, name) ?? (path && valueAtPath(item, path))
  return {
    fieldsOf: (item) => [fieldAt(item, path && (childOf(item, name) ?? null) === null ? path : [name])],
    signatureOf(item) {
      const value = asKeyValue(fieldOf(item))
      return value === undefined ? undefined : scalarSignature(value)
    },
    nameOf(item) {
      const value = asKeyValue(fieldOf(item))
      return value === undefined ? undefined : `${name}: ${jsonText(value)}`
    },
  }
}

/** A field that the user names. `path` is what the name means for an item that has no field of just that name. */
export interface KeyField {
  readonly name: string
  readonly path: Path
}

/** An item has this key if it has any of the fields, so that lists of different kinds can each be given their own. */
export function keyOfFields(fields: readonly KeyField[]): ItemKey {
  const keys = fields.map(({ name, path }) => keyOfField(name, path))
  if (keys.length === 1) return keys[0]!
  return {
    signatureOf(item) {
      const signatures = keys.map((key) => key.signatureOf(item))
      return signatures.some((signature) => signature !== undefined) ? JSON.stringify(signatures) : undefined
    },
    nameOf: (item) => keys.flatMap((key) => key.nameOf(item) ?? []).join(', ') || undefined,
    fieldsOf: (item) => keys.flatMap((key) => key.fieldsOf(item)),
  }
}

function kubernetesIdentity(item: Value): { kind: string; namespace: string; name: string } | undefined {
  const metadata = childOf(item, 'metadata')
  if (!(metadata instanceof Dict)) return undefined
  const [kind, namespace, name] = [childOf(item, 'kind'), metadata.get('namespace') ?? '', metadata.get('name')]
  const isObject = typeof kind === 'string' && typeof namespace === 'string' && typeof name === 'string'
  return isObject ? { kind, namespace, name } : undefined
}

export const KUBERNETES_FIELDS: readonly Path[] = [['kind'], ['metadata', 'namespace'], ['metadata', 'name']]

const KUBERNETES_KEY: ItemKey = {
  fieldsOf: (item) => KUBERNETES_FIELDS.map((path) => fieldAt(item, path)),
  signatureOf(item) {
    const identity = kubernetesIdentity(item)
    return identity && JSON.stringify(identity)
  },
  nameOf(item) {
    const identity = kubernetesIdentity(item)
    return identity && `${identity.kind} ${identity.namespace && `${identity.namespace}/`}${identity.name}`
  },
}

/** Of two keys that pair as many items, the earlier wins. */
const USUAL_KEYS = [KUBERNETES_KEY, keyOfField('name'), keyOfField('id'), keyOfField('key')]

/** What a reader would call a document, such as `Service web`. Undefined if it has none of the usual keys. */
export function usualNameOf(document: Value): string | undefined {
  return USUAL_KEYS.map((key) => key.nameOf(document)).find((name) => name !== undefined)
}

/** With more unchanged items than this, they are not decoded just to confirm a key that pairs all the changed ones. */
const MAX_NEEDLESS_CHECKS = 10_000

/**
 * The usual key that every item has, that is unique in each list, and that pairs the most items. `oldItems` and
 * `newItems` are those between the common ends, and `before` is the whole old list.
 */
export function findUsualKey(
  oldItems: readonly Value[],
  newItems: readonly Value[],
  before: Children,
  ends: CommonEnds,
): ItemKey | undefined {
  const candidates = USUAL_KEYS.flatMap((key) => {
    const oldSignatures = distinctSignatures(key, oldItems)
    const newSignatures = oldSignatures && distinctSignatures(key, newItems)
    if (!oldSignatures || !newSignatures) return []
    const signatures = new Set([...oldSignatures, ...newSignatures])
    return { key, signatures, unpairedCount: 2 * signatures.size - oldItems.length - newItems.length }
  })
  candidates.sort((a, b) => a.unpairedCount - b.unpairedCount)
  const areEndsLong = ends.head + ends.tail > MAX_NEEDLESS_CHECKS
  return candidates.find(
    ({ key, signatures, unpairedCount }) =>
      (areEndsLong && unpairedCount === 0) || isUniqueInEnds(key, signatures, before, ends),
  )?.key
}

/** Undefined if an item lacks the key, or if two share it. */
function distinctSignatures(key: ItemKey, items: readonly Value[]): Set<string> | undefined {
  const signatures = new Set<string>()
  return items.every((item) => addIfNew(signatures, key.signatureOf(item))) ? signatures : undefined
}

/** The common ends are the same in both lists, so those of one are enough. Their signatures are added to `taken`. */
function isUniqueInEnds(key: ItemKey, taken: Set<string>, list: Children, { head, tail }: CommonEnds): boolean {
  const isUnique = (position: number): boolean => addIfNew(taken, key.signatureOf(unmarked(list.at(position))))
  for (let position = 0; position < head; position++) if (!isUnique(position)) return false
  for (let position = list.size - tail; position < list.size; position++) if (!isUnique(position)) return false
  return true
}

function addIfNew(signatures: Set<string>, signature: string | undefined): boolean {
  if (signature === undefined || signatures.has(signature)) return false
  signatures.add(signature)
  return true
}
