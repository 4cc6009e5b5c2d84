/** Noting an XML element that an expression takes for a list, in a document that happens to have only one. */
import type { Reporter } from '../../support/reporter.js'
import { shellWord } from '../../support/shell-word.js'
import { Dict, List, type Value } from '../../tree/value.js'
import { Walker } from '../../tree/walk.js'

const KEY = String.raw`\.(?:[A-Za-z_]\w*|"[^"\\]*")|\.?\["[^"\\]*"\]`
/** `[]`, `[0]`, or a function of lists in jq or CEL. */
const LIST_USE = String.raw`\??(?:\s*\|\s*)?\.?\[-?\d*\]|\s*\|=?\s*(?:map|sort_by|group_by|unique_by)\(|\.(?:map|filter|all|exists)\(`
const KEYS_USED_AS_LIST = new RegExp(`(?:${KEY})+(?=${LIST_USE})`, 'g')

/** Gives a function to call with each XML document. It notes each name once. */
export function singleElementNoter(expressions: string, reporter: Reporter): (document: Value, source: string) => void {
  const keysIn = (chain: string): string[] =>
    chain.match(new RegExp(KEY, 'g'))!.map((step) => /"(.*)"/.exec(step)?.[1] ?? step.slice(1))
  let chains = (expressions.match(KEYS_USED_AS_LIST) ?? []).map(keysIn)
  return (document, source) => {
    const keys: (string | undefined)[] = []
    for (const walker = new Walker(document); chains.length > 0 && walker.next();) {
      const [step, { value, depth }] = [walker.step(), walker]
      keys.length = depth
      keys.push(typeof step === 'string' ? step : undefined)
      // The root element is always single.
      if (depth < 2 || typeof step !== 'string' || value instanceof List || isWrapper(value)) continue
      if (!chains.some((chain) => chain.every((key, at) => key === keys.at(at - chain.length)))) continue
      chains = chains.filter((chain) => chain.at(-1) !== step)
      reporter.note(`${source} has a single <${step}>, which is no list; --list ${shellWord(step)} makes it one`)
    }
  }
}

/** As `<items>` around several `<item>`: whoever goes through that means its children. */
function isWrapper(value: Value): boolean {
  return value instanceof Dict && value.size === 1 && value.valueAt(0) instanceof List
}
