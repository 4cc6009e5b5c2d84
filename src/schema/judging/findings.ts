/** What the keywords find, before it is put into words. A finding has the shape that the validator gives its errors. */
import type { Data, DataObject } from './data.js'

export interface Finding {
  readonly type: 'error'
  /** The validator's own, such as `min-length-error`, or that of a keyword of ours, such as `mismatch`. */
  readonly code: string
  readonly message: string
  readonly data: Details
}

export interface Details {
  /** `#`, then a slash before each step. A slash in a key is not escaped. */
  readonly pointer: string
  readonly schema: DataObject
  readonly value: Data
  /** `mismatch`: what the value may be instead. */
  readonly expected?: Expected
  /** `no-branch`: the schemas of an `anyOf` or `oneOf`, none of which fits. */
  readonly branches?: readonly Branch[]
  /** `bundle`: the findings that this one stands for. */
  readonly bundled?: readonly Finding[]
  /** `missing`: one of these is needed. `unknown-key`: these are known. `several-branches`: these exclude each other. */
  readonly keys?: readonly string[]
  /** What is wrong, where the keyword can say so at once. */
  readonly words?: string
  /** The validator's own: the key that is missing, the one that is not allowed, and why it is not. */
  readonly key?: string
  readonly missingProperty?: string
  readonly property?: string
  readonly validationError?: Finding
}

/** A value is right if it meets any one of these. */
export interface Expected {
  readonly types?: readonly string[]
  readonly values?: readonly Data[]
  readonly patterns?: readonly string[]
  readonly formats?: readonly string[]
}

export interface Branch {
  readonly findings: readonly Finding[]
  /** The keys that the branch describes. It is asked only when a fault is put into words. */
  readonly knownKeys: readonly string[]
}

export function finding(code: string, data: Details): Finding {
  return { type: 'error', code, message: '', data }
}
