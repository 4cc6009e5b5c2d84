/** A schema's document, the parts of it that have addresses, and where a `$ref` leads. Nothing here reads or fetches. */
import { decodePart } from '../../sources/http/http.js'
import { InputError } from '../../support/errors.js'
import { quoted } from '../../support/words.js'
import type { Value } from '../../tree/value.js'
import { childOf, dataOf, isObject, type Data, type DataObject } from './data.js'

/** A schema cannot be read or used. This is trouble, and no fault of the data. */
export class SchemaError extends InputError {
  override readonly name: string = 'SchemaError'
  override readonly exitStatus: number = 2
}

export type Draft = 4 | 6 | 7 | 2019 | 2020

/** A schema with an address of its own: a document's root, or a part that has `$id`. */
export interface Resource {
  readonly address: string
  readonly root: Data
  readonly draft: Draft
  readonly document: SchemaDocument
  readonly anchors: Map<string, DataObject>
  /** Where each of its references has been found to lead. */
  readonly targets: Map<string, { schema: Data }>
}

/** Another document that a `$ref` names. */
export interface Link {
  /** As the specification resolves it, against `$id`. */
  readonly address: string
  /** As the `$ref` has it, without the fragment. */
  readonly written: string
  /** Whoever reads documents sets this. An error counts only if the data leads to the link. */
  target?: SchemaDocument | SchemaError | 'not fetched'
}

const MAPS_OF_SCHEMAS = /^(properties|patternProperties|dependentSchemas|dependencies|\$defs|definitions)$/
const SUBSCHEMAS =
  /^((all|any|one)Of|not|if|then|else|contains|propertyNames|prefixItems|items|(additional|unevaluated)(Items|Properties))$/
const LITERALS = /^(enum|const|default|examples)$/

const resources = new WeakMap<DataObject, Resource>()

export function resourceOf(schema: DataObject): Resource {
  return resources.get(schema)!
}

export class SchemaDocument {
  readonly root: Data
  readonly links = new Map<string, Link>()
  /** The values of `format` that are to be checked. */
  readonly formats = new Set<string>()
  private readonly parts = new Map<string, Resource>()

  /** `location` is the address that it was read from, and `draft` holds if it names none. */
  constructor(
    value: Value,
    readonly location: string,
    readonly name: string,
    draft: Draft = 2020,
  ) {
    this.root = dataOf(value)
    if (!isObject(this.root) && typeof this.root !== 'boolean')
      throw new SchemaError(`${name} is no JSON Schema: it must be an object, true or false`)
    this.index(this.root, this.addResource(location, this.root, draft), true)
    for (const address of this.parts.keys()) this.links.delete(address)
  }

  get draft(): Draft {
    return this.parts.get(this.location)!.draft
  }

  get isDownloaded(): boolean {
    return /^https?:/.test(this.location)
  }

  /** The schema that a `$ref` in `from` leads to, or else the link whose document has not been fetched. */
  resolve(reference: string, from = this.parts.get(this.location)!): { schema: Data } | { unfetched: Link } {
    const known = from.targets.get(reference)
    if (known) return known
    const [written, fragment] = splitFragment(reference)
    const address = absolute(written, from.address)
    const link = this.links.get(address)
    const target = link?.target
    if (target instanceof SchemaError) throw target
    if (target === 'not fetched') return { unfetched: link! }
    const resource = target ? target.parts.get(target.location) : written === '' ? from : this.parts.get(address)
    const schema = resource && schemaAt(resource, decodePart(fragment))
    if (isObject(schema) || typeof schema === 'boolean') return from.targets.set(reference, { schema }).get(reference)!
    throw new SchemaError(`${this.name}: the $ref ${quoted(reference)} leads to no schema`)
  }

  private addResource(address: string, root: Data, outerDraft: Draft): Resource {
    const draft = draftNamed(childOf(root, '$schema')) ?? outerDraft
    const resource = { address, root, draft, document: this, anchors: new Map(), targets: new Map() }
    this.parts.set(address, resource)
    return resource
  }

  /** Under an unknown keyword `isSchema` is false: a `$ref` may lead there, but an `$id` there names nothing. */
  private index(data: Data, outer: Resource, isSchema: boolean): void {
    if (Array.isArray(data)) for (const item of data) this.index(item, outer, isSchema)
    if (!isObject(data)) return
    const resource = isSchema ? this.identify(data, outer) : outer
    resources.set(data, resource)
    if (typeof data.format === 'string' && resource.draft <= 7) this.formats.add(data.format)
    for (const key in data) {
      const field = data[key]!
      if (typeof field === 'string' && (key === '$ref' || key === '$dynamicRef')) this.addLink(field, resource)
      if (typeof field !== 'object' || (isSchema && LITERALS.test(key))) continue
      if (isObject(field) && MAPS_OF_SCHEMAS.test(key)) this.index(Object.values(field), resource, isSchema)
      else this.index(field, resource, isSchema && SUBSCHEMAS.test(key))
    }
  }

  /** Records the names that a schema gives itself, and returns the resource that it is in. */
  private identify(schema: DataObject, outer: Resource): Resource {
    const id = schema[outer.draft === 4 ? 'id' : '$id']
    // Up to draft 7, whatever stands beside `$ref` is ignored.
    const isNamed = typeof id === 'string' && (outer.draft > 7 || schema.$ref === undefined || schema === this.root)
    const [written, fragment] = isNamed ? splitFragment(id) : ['', '']
    const resource = written ? this.addResource(absolute(written, outer.address), schema, outer.draft) : outer
    if (schema === this.root) this.parts.set(this.location, resource)
    for (const anchor of [fragment, schema.$anchor, schema.$dynamicAnchor])
      if (typeof anchor === 'string' && anchor) resource.anchors.set(anchor, schema)
    return resource
  }

  private addLink(reference: string, from: Resource): void {
    const [written] = splitFragment(reference)
    if (!written) return
    const address = absolute(written, from.address)
    this.links.set(address, { address, written })
  }
}

function schemaAt({ root, anchors }: Resource, fragment: string): Data | undefined {
  if (fragment && !fragment.startsWith('/')) return anchors.get(fragment)
  const steps = fragment.split('/').slice(1)
  return steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~')).reduce<Data | undefined>(childOf, root)
}

export function splitFragment(reference: string): [address: string, fragment: string] {
  const at = reference.indexOf('#')
  return at < 0 ? [reference, ''] : [reference.slice(0, at), reference.slice(at + 1)]
}

function absolute(written: string, base: string): string {
  return written === '' ? base : URL.canParse(written, base) ? new URL(written, base).href : written
}

function draftNamed(address: Data | undefined): Draft | undefined {
  const found = typeof address === 'string' ? /draft-0?([467])\b|draft\/(2019|2020)-/.exec(address) : null
  return found ? (Number(found[1] ?? found[2]) as Draft) : undefined
}
