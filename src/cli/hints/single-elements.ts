/** Noting an XML element that an expression takes for a list, in a document that happens to have only one. */
import type { Reporter } from '../../support/reporter.js'
import { shellWord } from '../../support/shell-word.js'
import { childAt, Dict, isContainer, List, type Container, type Value } from '../../tree/value.js'

const KEY = String.raw`\.(?:[A-Za-z_]\w*|"[^"\\]*")|\.?\["[^"\\]*"\]`
/** `[]`, `[0]`, or a function of lists in jq or CEL. */
const LIST_USE = String.raw`\??(?:\s*\|\s*)?\.?\[-?\d*\]|\s*\|=?\s*(?:map|sort_by|group_by|unique_by)\(|\.(?:map|filter|all|exists)\(`
const KEYS_USED_AS_LIST = new RegExp(`(?:${KEY})+(?=${LIST_USE})`, 'g')

/** Gives a function to call with each XML document. It notes each name once. */
export function singleElementNoter(expressions: string, reporter: Reporter): (document: Value, source: string) => void {
  const keysIn = (chain: string): string[] =>
    chain.match(new RegExp(KEY, 'g'))!.map((step) => /"(.*)"/.exec(step)?.[1] ?? step.slice(1))
  let chains = (expressions.match(KEYS_USED_AS_LIST) ?? []).map(keysIn)
  const lastKeys = chains.map((chain) => chain.at(-1))
  return (document, source) => {
    /** The way to the value in hand. An item of a list has no key. */
    const keys: (string | undefined)[] = []
    const endsTheWay = (chain: string[]): boolean => chain.every((key, at) => key === keys.at(at - chain.length))
    const noteIfSingle = (name: string, value: Value): void => {
      // The root element is always single.
      if (keys.length < 2 || value instanceof List || isWrapper(value) || !chains.some(endsTheWay)) return
      chains = chains.filter((chain) => chain.at(-1) !== name)
      reporter.note(`${source} has a single <${name}>, which is no list; --list ${shellWord(name)} makes it one`)
    }
    // This passes every node of a large document, so it does next to nothing for a name that ends no chain.
    const visit = (parent: Container): void => {
      for (let position = 0; position < parent.size && chains.length > 0; position++) {
        const name = parent instanceof Dict ? parent.keyAt(position) : undefined
        const value = childAt(parent, position)
        keys.push(name)
        if (name !== undefined && lastKeys.includes(name)) noteIfSingle(name, value)
        if (typeof value === 'object' && isContainer(value)) visit(value)
        keys.pop()
      }
    }
    if (isContainer(document)) visit(document)
  }
}

/** As `<items>` around several `<item>`: whoever goes through that means its children. */
function isWrapper(value: Value): boolean {
  return value instanceof Dict && value.size === 1 && value.valueAt(0) instanceof List
}
