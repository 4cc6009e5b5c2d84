import { addedJqDocs, addedCelDocs } from './added-docs.js'
import { CEL_DOCS } from './cel/docs.js'
import { COLLECTION_DOCS } from './jq/docs/collections.js'
import { GENERAL_DOCS } from './jq/docs/general.js'
import { NUMBER_DOCS } from './jq/docs/numbers.js'
import { STRING_DOCS } from './jq/docs/strings.js'
import type { FunctionDoc, Language } from './query.js'

const JQ_DOCS = [...COLLECTION_DOCS, ...STRING_DOCS, ...GENERAL_DOCS, ...NUMBER_DOCS]
const allDocs: Partial<Record<Language, readonly FunctionDoc[]>> = {}

/**
 * Every public function, by topic. jq has a row for each arity, and one for each `@format`. In CEL a row is a method if
 * and only if it has `suits`.
 */
export function functionDocs(language: Language): readonly FunctionDoc[] {
  return (allDocs[language] ??= language === 'jq' ? [...JQ_DOCS, ...addedJqDocs()] : [...CEL_DOCS, ...addedCelDocs()])
}
