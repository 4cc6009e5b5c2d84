/** jq's regular expressions, which are Oniguruma's in its Perl syntax, as JavaScript ones. */
import { lazyModule } from '../../../support/package.js'
import { fail } from '../errors.js'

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
 * Nor do `\h` and `{,n}` mean anything there.
 */
function toRubySyntax(pattern: string, isExtended: boolean): { source: string; names: (string | null)[] } {
  const names: (string | null)[] = []
  const isMultiline = [false]
  let isInComment = false
  const source = pattern.replace(PIECE, (piece, at: number) => {
    if (isInComment || (isExtended && piece === '#')) {
      isInComment = piece !== '\n'
      return ''
    }
    if (piece === '\\h' || piece === '\\H') return piece.slice(1)
    if (piece === '{' && pattern[at + 1] === ',') return '\\{'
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

/** JavaScript does not let `(…)?` match the empty string, and so leaves its groups unset. A choice has no such rule. */
function withOptionalGroupsAsChoices(source: string): string {
  const pieces = source.match(PIECE) ?? ([] as string[])
  const opened: number[] = []
  pieces.forEach((piece, position) => {
    if (piece.startsWith('(') && !piece.endsWith(')')) opened.push(position)
    const start = piece === ')' ? opened.pop() : undefined
    if (start === undefined || pieces[position + 1] !== '?' || /^[?+*{]/.test(pieces[position + 2] ?? '')) return
    pieces[start] = `(?:${pieces[start]}`
    pieces[position + 1] = '|)'
  })
  return pieces.join('')
}

/** The translator's commonest complaints, and Oniguruma's words for them. */
const REASONS = [
  ['Unclosed group', 'end pattern with unmatched parenthesis'],
  ['Unclosed character class', 'premature end of char-class'],
  ['Quantifier requires', 'target of repeat operator is not specified'],
] as const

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
    compiled = {
      expression: translator().toRegExp(withOptionalGroupsAsChoices(source), { ...options, target: 'ES2024' }),
      names,
    }
  } catch (error) {
    const reason = (error as Error).message
    fail(`Regex failure: ${REASONS.find(([start]) => reason.startsWith(start))?.[1] ?? reason}`)
  }
  if (cache.size === CACHE_SIZE) cache.clear()
  cache.set(key, compiled)
  return compiled
}
