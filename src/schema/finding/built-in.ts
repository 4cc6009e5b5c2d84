/** The meta-schemas, which come with the validator and need no network. */
import { lazyModule } from '../../support/package.js'
import { fromJS } from '../../tree/convert.js'
import { SchemaDocument } from '../judging/documents.js'

const metaSchemas = lazyModule<typeof import('json-schema-library/remotes')>('json-schema-library/remotes')

const META_ADDRESS = /^https?:\/\/json-schema\.org\/(.*?)#?$/
const documents = new Map<string, SchemaDocument | undefined>()

export function builtInDocument(address: string): SchemaDocument | undefined {
  const name = META_ADDRESS.exec(address)?.[1]?.replace(/^schema$/, 'draft/2020-12/schema')
  if (name === undefined || documents.has(name)) return documents.get(name ?? '')
  const schema = metaSchemas().remotes.find(({ $id, id }) => META_ADDRESS.exec(String($id ?? id))?.[1] === name)
  const document =
    schema && new SchemaDocument(fromJS(schema), `https://json-schema.org/${name}`, `json-schema.org/${name}`)
  documents.set(name, document)
  return document && withBuiltInLinks(document)
}

export function withBuiltInLinks(document: SchemaDocument): SchemaDocument {
  for (const link of document.links.values()) link.target = builtInDocument(link.address)
  return document
}
