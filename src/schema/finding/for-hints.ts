/** The schema that `--schema` names, as the tree that column hints are taken from. */
import { loadSourceSync, loadText } from '../../loaders/input.js'
import { expandPath } from '../../sources/resolve.js'
import { fileSource } from '../../sources/source.js'
import type { Reporter } from '../../support/reporter.js'
import type { Value } from '../../tree/value.js'
import { SchemaDocument, splitFragment } from '../judging/documents.js'
import { cachedCopy } from './cache.js'
import { isWebAddress } from './settings.js'
import { SchemaStore } from './store.js'

/** Brings an address into the cache, so that `schemaForHints` finds it. */
export async function fetchForHints(given: string, reporter: Reporter): Promise<void> {
  await new SchemaStore(reporter).read(addressOf(given), true, (...read) => new SchemaDocument(...read))
}

function addressOf(given: string): string {
  return splitFragment(URL.canParse(given) ? new URL(given).href : given)[0]
}

/** An address is read from the cache, and gives no hints until something has downloaded it. */
export function schemaForHints(given: string, reporter: Reporter): Value {
  if (!isWebAddress(given))
    return loadSourceSync(fileSource(expandPath(given)), {}, reporter).documents[0]?.value ?? null
  const copy = cachedCopy(addressOf(given))
  return (copy && loadText(copy.text, { format: copy.format }).documents[0]?.value) ?? null
}
