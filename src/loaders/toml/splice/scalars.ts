/** A TOML value that has no spelling of its own, in the style and type of the one that it replaces or joins. */
import { inSameBase } from '../../../edit/text/spelling.js'
import { type MarkedValue, unmarked } from '../../../tree/marks.js'
import type { Path } from '../../../tree/path.js'
import { isContainer, isNumber } from '../../../tree/value.js'
import { ownSpelling } from '../marks.js'
import { isTomlDate } from '../scalars.js'
import type { KeyPart, ValueNode } from '../nodes.js'
import { tomlInline, tomlKey, tomlNumber, tomlString } from '../write.js'

/** A renamed key keeps quotes that it did not need. */
export function keyLike(old: KeyPart, name: string, path: Path): string {
  const key = tomlKey(name, path)
  if (old.style === 'bare' || (key === name && tomlKey(old.name, path) !== old.name)) return key
  return old.style === 'literal' && !/['\x00-\x1f\x7f]/.test(name) ? `'${name}'` : tomlString(name, path)
}

/** `old` is the model's text. */
export function styledLike(
  model: ValueNode | undefined,
  old: string,
  marked: MarkedValue,
  path: Path,
  eol: string,
): string {
  const value = unmarked(marked)
  if (model?.type !== 'scalar' || isContainer(value) || ownSpelling(marked) !== undefined)
    return tomlInline(marked, path).replaceAll('\n', eol)
  if (isNumber(value)) return inSameBase(old, value) ?? tomlNumber(value, path, model.kind === 'float')
  if (typeof value !== 'string') return tomlInline(value, path)
  const basic = tomlString(value, path)
  if (model.kind !== 'string') return model.kind === 'date' && isTomlDate(value) ? value : basic
  const isLiteral = model.style === 'literal' && !/[\x00-\x08\x0b-\x1f\x7f]/.test(value)
  if (!model.multiline) return isLiteral && !/['\n]/.test(value) ? `'${value}'` : basic
  // A line break right after the opening quotes is not part of the text.
  const opening = /^...\r?\n/.test(old) || value.startsWith('\n') ? eol : ''
  if (isLiteral && !value.includes("'''")) return `'''${opening}${value.replaceAll('\n', eol)}'''`
  const body = basic
    .slice(1, -1)
    .replace(/\\./g, (escape) => ({ '\\n': eol, '\\t': '\t', '\\"': '"' })[escape] ?? escape)
  return `"""${opening}${body.replaceAll('"""', '""\\"')}"""`
}
