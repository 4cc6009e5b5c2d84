/** jq's regular expressions, which are Oniguruma's in its Perl syntax, as JavaScript ones. */
import { lazyModule } from '../../support/package.js'
import { fail } from './errors.js'

const translator = lazyModule<typeof import('oniguruma-to-es')>('oniguruma-to-es')

export interface Pattern {
  /** Global, and with indices. */
  readonly expression: RegExp
  /** For each group in order. */
  readonly names: readonly (string | null)[]
}

const PIECE = new RegExp(
  [
    /\\Q[^]*?(?:\\E|$)|\\[pPx]\{[^}]*\}|\\[^]/, // escapes
    /\[\^?\]?(?:\[:\^?\w+:\]|\\[^]|[^\]])*\]/, // a class
    /\(\?#[^)]*\)/, // a comment
    /\(\?[imsx]*(?:-[imsx]*)?[:)]/, // options
    /\(\?P?(?:<\w+>|'\w+')|\(\??|[^]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
)

/**
 * The translator reads Oniguruma's Ruby syntax. There `m` lets a dot match a line break, `^` and `$` are always at
 * lines, and `[` nests in a class. In Perl's, `s` does the first, `m` the second, and classes do not nest.
 */
function toRubySyntax(pattern: string, isExtended: boolean): { source: string; names: (string | null)[] } {
  const names: (string | null)[] = []
  const isMultiline = [false]
  let isInComment = false
  const source = pattern.replace(PIECE, (piece) => {
    if (isInComment || (isExtended && piece === '#')) {
      isInComment = piece !== '\n'
      return ''
    }
    if (piece === '^') return isMultiline.at(-1) ? '^' : '\\A'
    if (piece === '$') return isMultiline.at(-1) ? '$' : '\\Z'
    if (piece === ')' && isMultiline.length > 1) isMultiline.pop()
    if (piece.startsWith('\\Q')) return piece.replace(/^\\Q|\\E$/g, '').replace(/[^\w\x80-\uffff]/g, '\\$&')
    if (piece.startsWith('['))
      return `[${piece.slice(1).replace(/\[:\^?\w+:\]|\\[^]|([[&])/g, (all, bare) => (bare ? `\\${all}` : all))}`
    if (!piece.startsWith('(') || piece.startsWith('(?#')) return piece
    const [, on, off = '', end] = /^\(\?([imsx]*)(-[imsx]*)?([:)])$/.exec(piece) ?? []
    const inherited = end === ')' ? isMultiline.pop()! : isMultiline.at(-1)!
    isMultiline.push(on?.includes('m') || (inherited && !off.includes('m')))
    if (on !== undefined) {
      const options = (on + off).replaceAll('m', '').replaceAll('s', 'm').replace(/-$/, '')
      return options === '' && end === ')' ? '' : `(?${options}${end}`
    }
    if (piece !== '(?') names.push(/(\w+)[>']$/.exec(piece)?.[1] ?? null)
    return piece.replace('(?P', '(?')
  })
  return { source, names }
}

const CACHE_SIZE = 200
const cache = new Map<string, Pattern>()

/** `flags` are jq's, and already checked. */
export function compilePattern(pattern: string, flags: string): Pattern {
  const key = `${flags}/${pattern}`
  let compiled = cache.get(key)
  if (compiled) return compiled
  const { source, names } = toRubySyntax(pattern, flags.includes('x'))
  const own = `${flags.includes('i') ? 'i' : ''}${flags.includes('x') ? 'x' : ''}${/[pm]/.test(flags) ? 'm' : ''}`
  try {
    const options = { flags: own, global: true, hasIndices: true, rules: { captureGroup: true } }
    compiled = { expression: translator().toRegExp(source, { ...options, target: 'ES2024' }), names }
  } catch (error) {
    const reason = (error as Error).message
    fail(`Regex failure: ${reason.includes('Unclosed group') ? 'end pattern with unmatched parenthesis' : reason}`)
  }
  if (cache.size === CACHE_SIZE) cache.clear()
  cache.set(key, compiled)
  return compiled
}
