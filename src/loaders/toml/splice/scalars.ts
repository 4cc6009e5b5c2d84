/** A TOML value in the style and type of the one that it replaces or joins. */
import type { AST } from 'toml-eslint-parser'
import { inSameBase } from '../../../edit/spelling.js'
import type { Path } from '../../../tree/path.js'
import { isNumber, type Value } from '../../../tree/value.js'
import { isTomlDate } from '../load.js'
import { tomlInline, tomlKey, tomlNumber, tomlString } from '../write.js'

/** A renamed key keeps quotes that it did not need. */
export function keyLike(old: AST.TOMLBare | AST.TOMLQuoted, name: string, path: Path): string {
  const key = tomlKey(name, path)
  if (old.type === 'TOMLBare' || (key === name && tomlKey(old.value, path) !== old.value)) return key
  return old.style === 'literal' && !/['\x00-\x1f\x7f]/.test(name) ? `'${name}'` : tomlString(name, path)
}

/** `old` is the model's text. */
export function styledLike(
  model: AST.TOMLContentNode | undefined,
  old: string,
  value: Value,
  path: Path,
  eol: string,
): string {
  if (model?.type !== 'TOMLValue') return tomlInline(value, path)
  if (isNumber(value)) return inSameBase(old, value) ?? tomlNumber(value, path, model.kind === 'float')
  if (typeof value !== 'string') return tomlInline(value, path)
  const basic = tomlString(value, path)
  if (model.kind !== 'string') return 'datetime' in model && isTomlDate(value) ? value : basic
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
