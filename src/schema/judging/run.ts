/** One use of the validator on some data: what it has come across, and the steps that our keywords share. */
import type { JsonSchemaValidatorParams, SchemaNode, ValidationPath } from 'json-schema-library'
import { quoted } from '../../support/words.js'
import { isObject, TextValue, Unjudged, type Data, type DataObject } from './data.js'
import { resourceOf, SchemaError, splitFragment, type Resource } from './documents.js'
import { finding, type Finding } from './findings.js'

const REFERENCES = ['$ref', '$dynamicRef', '$recursiveRef']

/** The validator hands a trail of the nodes visited to every keyword. This list takes its place, and keeps none of them. */
export class Run extends Array<ValidationPath[number]> {
  /** The addresses of the schemas that were needed and have not been fetched. */
  readonly unfetched = new Set<string>()
  /** How many values were passed over. If this grows while a schema is tried, the schema's answer is not sure. */
  passedOver = 0
  /** The resources that references have led through, outermost first. */
  private readonly scopes: Resource[] = []
  private readonly entered: { schema: Data; data: Data | undefined }[] = []

  constructor(
    private readonly compile: (schema: Data) => SchemaNode,
    root: Data,
  ) {
    super()
    if (isObject(root)) this.scopes.push(resourceOf(root))
  }

  override push(): number {
    return 0
  }

  judge(schema: Data, data: Data, pointer: string): Finding[] {
    if (schema === true) return []
    if (!isObject(schema)) return [finding('invalid-data-error', { pointer, schema: {}, value: data })]
    const node = this.compile(schema)
    if (data instanceof Unjudged || data instanceof TextValue) return this.judgeBoxed(schema, data, pointer)
    const given = { node, data, pointer, path: this } as unknown as JsonSchemaValidatorParams
    const findings: Finding[] = []
    for (const validate of node.validators) {
      const result = validate(given) as Finding | (Finding | undefined)[] | undefined
      if (Array.isArray(result)) for (const found of result) if (found) findings.push(found)
      if (result && !Array.isArray(result)) findings.push(result)
    }
    return findings
  }

  /** Undefined if that depends on a value that is not judged. */
  fits(schema: Data, data: Data): boolean | undefined {
    const before = this.passedOver
    return this.judge(schema, data, '#').length > 0 ? false : this.passedOver === before || undefined
  }

  /** Text that can be a number is judged as one, unless the schema wants another kind of value. */
  private judgeBoxed(schema: DataObject, data: Unjudged | TextValue, pointer: string): Finding[] {
    if (data instanceof Unjudged) {
      this.passedOver++
      return []
    }
    const isOtherKind = ({ code }: Finding): boolean => code === 'mismatch' || code === 'no-branch'
    const asTyped = this.judge(schema, data.typed, pointer)
    if (!asTyped.some(isOtherKind)) return asTyped
    if (/^[01]$/.test(data.text) && this.judge(schema, data.text === '1', pointer).length === 0) return []
    const asText = this.judge(schema, data.text, pointer)
    return asText.some(isOtherKind) ? asTyped : asText
  }

  /** Calls `visit` with each schema that this one refers to. `data` is what they are applied to, and tells a loop. */
  followReferences(schema: DataObject, data: Data | undefined, visit: (target: Data) => void): void {
    for (const keyword of REFERENCES) {
      const reference = schema[keyword]
      if (typeof reference !== 'string') continue
      const from = resourceOf(schema)
      const found = from.document.resolve(reference, from)
      if ('unfetched' in found) {
        this.unfetched.add(found.unfetched.address)
        this.passedOver++
        continue
      }
      const depth = this.scopes.length
      this.scopes.push(from)
      const target = keyword === '$ref' ? found.schema : this.outermost(found.schema, splitFragment(reference)[1])
      if (this.isInside(target, data))
        throw new SchemaError(`${from.document.name}: the $ref ${quoted(reference)} leads back to itself, in a loop`)
      if (isObject(target)) this.scopes.push(resourceOf(target))
      this.entered.push({ schema: target, data })
      visit(target)
      this.entered.pop()
      this.scopes.length = depth
    }
  }

  private isInside(schema: Data, data: Data | undefined): boolean {
    for (let at = this.entered.length - 1; at >= 0 && Object.is(this.entered[at]!.data, data); at--)
      if (this.entered[at]!.schema === schema) return true
    return false
  }

  /** A dynamic reference leads to the outermost schema that has the same dynamic anchor as its plain target. */
  private outermost(target: Data, anchor: string): Data {
    const hasAnchor = (schema: Data | undefined): boolean =>
      isObject(schema) && (anchor ? schema.$dynamicAnchor === anchor : schema.$recursiveAnchor === true)
    if (!hasAnchor(target)) return target
    return this.scopes.map(({ root, anchors }) => (anchor ? anchors.get(anchor) : root)).find(hasAnchor) ?? target
  }
}
