/** `--stream`: JSON as events. No document is ever built, so it may be of any size, cut off, or repeat a key. */
import type { Loader } from '../../loaders/loader.js'
import { complain, scalarOf, type TokenReader } from '../../query/jq/values/json-tokens.js'
import { EMPTY_DICT, EMPTY_LIST, listOf } from '../../tree/built.js'
import type { Value } from '../../tree/value.js'
import { JqParseError, readTokens, skipByteOrderMark } from './loaders.js'

/** With `reportsErrors`, a fault is a last event, `[message, path]`. */
export function eventLoader(reportsErrors: boolean): Loader {
  return function* (window) {
    yield* skipByteOrderMark(window)
    const reader = new EventReader()
    const complaint = yield* readTokens(window, reader)
    if (!complaint) return
    if (!reportsErrors) throw new JqParseError(complaint)
    yield [{ value: listOf([complaint, listOf(reader.path)]), line: 0 }]
  }
}

class EventReader implements TokenReader {
  readonly values: Value[] = []
  /** A null is an object's key that is yet to come. */
  readonly path: (string | number | null)[] = []
  /** A scalar is reported once the mark after it shows that it is a whole value. */
  private pending: Value | undefined
  private last: '[' | '{' | ':' | ',' | 'value' | undefined

  get isInValue(): boolean {
    return this.path.length > 0
  }

  take(token: string): void {
    if (token === '[' || token === '{') this.open(token)
    else if (token === ':') this.colon()
    else if (token === ',') this.comma()
    else if (token === ']' || token === '}') this.close(token)
    else {
      const value = scalarOf(token)
      if (this.last === 'value') complain('Expected separator between values')
      this.pending = value
      this.endValue()
    }
  }

  private open(mark: '[' | '{'): void {
    if (this.last === 'value') complain('Expected a separator between values')
    if (this.last === '{') complain(`Expected string key after '{', not '${mark}'`)
    if (this.path.at(-1) === null) complain(`Expected string key after ',' in object, not '${mark}'`)
    this.path.push(mark === '[' ? 0 : null)
    this.last = mark
  }

  private colon(): void {
    const { path, pending } = this
    if (path.length === 0 || typeof path.at(-1) === 'number') complain("':' not as part of an object")
    if (pending === undefined) complain("Expected string key before ':'")
    path[path.length - 1] = typeof pending === 'string' ? pending : complain('Object keys must be strings')
    this.pending = undefined
    this.last = ':'
  }

  private comma(): void {
    const step = this.path.at(-1)
    if (this.last !== 'value') complain("Expected value before ','")
    if (step === null) complain('Objects must consist of key:value pairs')
    this.reportLeaf()
    this.path[this.path.length - 1] = typeof step === 'number' ? step + 1 : null
    this.last = ','
  }

  private close(mark: ']' | '}'): void {
    const { path, last } = this
    const isList = typeof path.at(-1) === 'number'
    if (path.length === 0) complain(`Unmatched '${mark}' at the top-level`)
    if (last === ',') complain(mark === ']' ? 'Expected another array element' : 'Expected another key:value pair')
    if (isList !== (mark === ']')) complain(`Unmatched '${mark}' in the middle of an ${isList ? 'array' : 'object'}`)
    if (last === ':') complain('Missing value in key:value pair')
    if (last === 'value') {
      if (path.at(-1) === null) complain('Objects must consist of key:value pairs')
      this.reportLeaf()
      this.values.push(listOf([listOf(path.slice())]))
    }
    path.pop()
    if (last !== 'value') this.values.push(listOf([listOf(path.slice()), isList ? EMPTY_LIST : EMPTY_DICT]))
    this.endValue()
  }

  private endValue(): void {
    this.last = this.isInValue ? 'value' : undefined
    if (!this.isInValue) this.reportLeaf()
  }

  private reportLeaf(): void {
    if (this.pending !== undefined) this.values.push(listOf([listOf(this.path.slice()), this.pending]))
    this.pending = undefined
  }
}
