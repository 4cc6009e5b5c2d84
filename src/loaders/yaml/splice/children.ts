/** Collects what a YAML container's children read back as, which aliases can make differ from what was wanted. */
import { dictFromEntries, EMPTY_DICT, listOf } from '../../../tree/built.js'
import type { MarkedValue } from '../../../tree/marks.js'
import { List, type Dict, type Value } from '../../../tree/value.js'
import { inherited, markedEntries } from './anchors.js'

export class Children {
  private readonly own: [string, MarkedValue][] = []
  private readonly unnamed: MarkedValue[] = []

  /** An item and a merge key have no name. */
  add(name: string | undefined, value: MarkedValue): void {
    if (name === undefined) this.unnamed.push(value)
    else this.own.push([name, value])
  }

  build(wanted: Value): Value {
    if (wanted instanceof List) return listOf(this.unnamed, wanted)
    const entries = new Map([...markedEntries(inherited(this.unnamed) ?? EMPTY_DICT), ...this.own])
    const order = (wanted as Dict).keys().filter((key) => entries.has(key))
    return dictFromEntries([...order.map((key) => [key, entries.get(key)!] as const), ...entries], wanted as Dict)
  }
}
