/** json-schema-library, set up for our data: each draft with our keywords in it, and a schema compiled at its first use. */
import type { Draft as Dialect, JsonSchema, JsonSchemaValidator, Keyword, SchemaNode } from 'json-schema-library'
import { lazyModule } from '../../support/package.js'
import { ExactNumber } from '../../tree/number.js'
import { isNumeric, TextValue, Unjudged, type Data, type DataObject } from './data.js'
import { resourceOf, SchemaError, type Draft } from './documents.js'
import { finding, type Finding } from './findings.js'
import { OWN_KEYWORDS } from './own-keywords.js'
import { flagsFor, patternOf } from './patterns.js'
import { Run } from './run.js'

const library = lazyModule<typeof import('json-schema-library')>('json-schema-library')
const moreFormats = lazyModule<typeof import('json-schema-library/formats')>('json-schema-library/formats')

const DRAFT_NAMES = { 4: 'draft04', 6: 'draft06', 7: 'draft07', 2019: 'draft2019', 2020: 'draft2020' } as const
/** The validator has these in a module of their own, which is slow to load. */
const RARER_FORMAT = /^(hostname|idn-\w+|ipv[46]|[iu]ri(-reference|-template)?)$/
/** Our keywords that read their schema's text themselves, so that the validator need not compile it in advance. */
const UNPARSED = /^(\$ref|anyOf|oneOf|not|if|additionalProperties|unevaluated\w+)$/

const MOST_UNBUNDLED = 10_000

const roots = new Map<Draft, SchemaNode>()
const nodes = new WeakMap<DataObject, SchemaNode>()
let rarerFormats: Dialect['formats'] | undefined

/** Loads the modules that these formats need. A run may be interrupted, which the loading of a module must never be. */
export function loadValidator(formats: Iterable<string>): void {
  library()
  if (rarerFormats || ![...formats].some((format) => RARER_FORMAT.test(format))) return
  const bare = { ...library().draft07, formats: {} }
  moreFormats().addFormats([bare])
  rarerFormats = bare.formats
}

export function newRun(root: Data): Run {
  return new Run(compile, root)
}

function compile(data: Data): SchemaNode {
  const schema = data as DataObject
  let node = nodes.get(schema)
  if (node) return node
  const { draft, document } = resourceOf(schema)
  if (!roots.has(draft)) roots.set(draft, library().compileSchema({}, { drafts: [dialectOf(draft)] }))
  node = roots.get(draft)!.compileSchema(schema as JsonSchema, '', '')
  const flaw = node.schemaValidation?.find(library().isJsonError)
  // A flaw in a published schema is not the user's to mend, and only that keyword is lost.
  if (flaw && !document.isDownloaded)
    throw new SchemaError(`${document.name} is no valid JSON Schema: ${flaw.data.message}`)
  nodes.set(schema, node)
  return node
}

function dialectOf(draft: Draft): Dialect {
  const base = library()[DRAFT_NAMES[draft]]
  // References are followed in documents.ts, so definitions need no compiling until one leads there.
  const isUsed = ({ keyword }: Keyword): boolean =>
    keyword !== '$defs' && keyword !== 'deprecated' && (keyword !== 'format' || draft <= 7)
  // The validator's messages are never shown, and wording one prints the whole value.
  const wordless = Object.keys(base.errors).map((code) => [
    code,
    (data: unknown) => ({ type: code.endsWith('-warning') ? 'annotation' : 'error', code, message: '', data }),
  ])
  return {
    ...base,
    keywords: base.keywords.filter(isUsed).map((keyword) => adapted(keyword, draft)),
    errors: Object.fromEntries(wordless) as Dialect['errors'],
  }
}

function adapted(given: Keyword, draft: Draft): Keyword {
  const { id, keyword } = given
  const own = OWN_KEYWORDS[keyword]
  const validate: JsonSchemaValidator = (subject) => {
    const { node, pointer } = subject
    const [schema, value, run] = [node.schema as DataObject, subject.data as Data, subject.path as Run]
    // A box is judged once for the whole schema, and the first keyword sees to that.
    if (value instanceof Unjudged || value instanceof TextValue)
      return node.validators[0] === validate ? (run.judge(schema, value, pointer) as never) : undefined
    if (own) return bundled(own({ schema, value, pointer }, run), schema, value, pointer)
    // No draft has the format `url`.
    if (keyword === 'format' && (typeof value !== 'string' || schema.format === 'url')) return undefined
    if (value instanceof ExactNumber && keyword !== 'allOf') return undefined
    return bundled(
      ((keyword === 'format' && rarerFormats?.[String(schema.format)]) || given.validate)?.(subject),
      schema,
      value,
      pointer,
    )
  }
  const hasOwn = ({ schema }: SchemaNode): boolean => {
    if (typeof schema !== 'object') return false
    if (keyword === '$ref') return '$ref' in schema || '$dynamicRef' in schema || '$recursiveRef' in schema
    return keyword in schema && (draft > 7 || !('$ref' in schema))
  }
  return { id, keyword, parse: parserOf(given), addValidate: own ? hasOwn : given.addValidate, validate }
}

/** The validator passes a keyword's findings on as the arguments of a call, which has room for only so many. */
function bundled(result: unknown, schema: DataObject, value: Data, pointer: string): never {
  if (!Array.isArray(result) || result.length < MOST_UNBUNDLED || !result.some(Boolean)) return result as never
  return finding('bundle', { schema, value, pointer, bundled: result.filter(Boolean) as Finding[] }) as never
}

function parserOf({ keyword, parse }: Keyword): Keyword['parse'] {
  if (UNPARSED.test(keyword)) return undefined
  if (keyword === 'pattern' || keyword === 'patternProperties') return (node) => parsePatterns(node, keyword, parse)
  return (node) => {
    if (keyword in OWN_KEYWORDS && isNumeric(node.schema[keyword] as Data)) return undefined
    if (keyword === 'additionalItems' && !Array.isArray(node.schema.items)) return undefined
    const flaws = parse?.(node)
    for (const map of [node.properties, node.dependentRequired, node.dependentSchemas]) if (map) dropPrototype(map)
    return flaws
  }
}

/** The validator fills a plain object by key. There `constructor` must find nothing, and `__proto__` has become the prototype. */
function dropPrototype(map: Record<string, unknown>): void {
  const prototype: unknown = Object.getPrototypeOf(map)
  Object.setPrototypeOf(map, null)
  if (prototype !== null && prototype !== Object.prototype) map['__proto__'] = prototype
}

function parsePatterns(
  node: SchemaNode,
  keyword: string,
  parse: Keyword['parse'],
): ReturnType<NonNullable<Keyword['parse']>> {
  const schema = node.schema as DataObject
  const sources = keyword === 'pattern' ? [String(schema.pattern)] : Object.keys(schema.patternProperties ?? {})
  const watched = sources.map((source) => patternOf(source, schema) as RegExp)
  schema.regexFlags = sources.every(flagsFor) ? 'u' : ''
  const flaws = parse?.(node)
  if (keyword === 'pattern') node.pattern &&= watched[0]
  else node.patternProperties?.forEach((entry, at) => (entry.pattern = watched[at]!))
  return flaws
}
