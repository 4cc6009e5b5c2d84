import type { PrintOptions } from '../printing/options.js'

export interface WriteOptions extends PrintOptions {
  /** Whether a part of a loaded file may be written as its own text. By default it may, unless an indent is given. */
  readonly usesOwnText?: boolean
}

export function keepsOwnText({ usesOwnText, indent, yamlIndent }: WriteOptions): boolean {
  return usesOwnText ?? (indent === undefined && yamlIndent === undefined)
}
