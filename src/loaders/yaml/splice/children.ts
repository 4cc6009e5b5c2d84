/** Collects what a YAML container's children read back as, which aliases can make differ from what was wanted. */
import { dictFromEntries, listOf } from '../../../tree/built.js'
import { List, type Dict, type Value } from '../../../tree/value.js'
import { inherited } from './anchors.js'

export class Children {
  private readonly own: [string, Value][] = []
  private readonly unnamed: Value[] = []

  /** An item and a merge key have no name. */
  add(name: string | undefined, value: Value): void {
    if (name === undefined) this.unnamed.push(value)
    else this.own.push([name, value])
  }

  build(wanted: Value): Value {
    if (wanted instanceof List) return listOf(this.unnamed)
    const entries = new Map([...(inherited(this.unnamed)?.entries() ?? []), ...this.own])
    const order = (wanted as Dict).keys().filter((key) => entries.has(key))
    return dictFromEntries([...order.map((key) => [key, entries.get(key)!] as const), ...entries])
  }
}
