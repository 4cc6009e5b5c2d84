/** cel-js parses. The few spellings that it lacks are first replaced by stand-ins of the same length. */
import type { ASTNode } from '@marcbachmann/cel-js'
import { CompileError } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'
import { placeInText } from '../../support/place.js'
import { makeDouble, Uint, type CelValue } from './values.js'

const celJs = lazyModule<typeof import('@marcbachmann/cel-js')>('@marcbachmann/cel-js')

export type Node = ASTNode

export interface Syntax {
  readonly text: string
  readonly root: Node
  literalOf(node: Node & { op: 'value' }): CelValue
  /** The name of a selection, which may have been in backticks. */
  fieldOf(node: Node & { op: '.' | '.?' }): string
  /** Whether a `?` marks an item or entry as optional between these offsets. */
  hasOptionalMark(from: number, to: number): boolean
}

const QUOTED = ['"""', "'''", '"', "'"]
const RAW = QUOTED.map((quote) => `${quote}[^]*?${quote}`).join('|')
const ESCAPED = QUOTED.map((quote) => `${quote}(?:\\\\[^]|[^\\\\])*?${quote}`).join('|')
const PIECE = new RegExp(
  `//.*|(?:[bB]?[rR]|[rR][bB])(?:${RAW})|[bB]?(?:${ESCAPED})|\`[^\`]+\`|\\d*\\.\\d+(?:[eE][+-]?\\d+)?|\\w+|(?<=[[{,]\\s*)(?<![\\w)\\]]\\s*\\[\\s*)\\?`,
  'g',
)

export function celError(text: string, at: number, message: string, hint?: string): CompileError {
  return new CompileError(message, { place: placeInText('expression', text, at), hint })
}

export function parseCel(text: string): Syntax {
  const limits = { maxListElements: Infinity, maxMapEntries: Infinity, maxCallArguments: 1000 }
  const environment = new (celJs().Environment)({ enableOptionalTypes: true, limits })
  const parse = (source: string, origin: number): Node => {
    try {
      return environment.parse(source).ast
    } catch (error) {
      if (!(error instanceof celJs().ParseError)) throw error
      throw celError(text, origin + (error.range?.start ?? 0), `syntax error in CEL: ${error.summary}`)
    }
  }
  const standIns = new Map<number, CelValue>()
  const marks: number[] = []
  const plain = text.replace(PIECE, (piece, at: number) => {
    const [, prefix, quote] = /^(\w*)('''|"""|'|")/.exec(piece) ?? []
    if (piece === '?' && !/['"}]\s*\[\s*$/.test(text.slice(0, at))) return (marks.push(at), ' ')
    if (piece.startsWith('`')) return (standIns.set(at, piece.slice(1, -1)), '_'.repeat(piece.length))
    if (piece.startsWith('.')) standIns.set(at, makeDouble(Number(piece)))
    else if (quote && /r/i.test(prefix!)) {
      const body = piece.slice(prefix!.length + quote.length, -quote.length)
      standIns.set(at, /b/i.test(prefix!) ? Buffer.from(body) : body)
    } else if (prefix) standIns.set(at, parse(Buffer.from(piece).toString('latin1'), at).args as Uint8Array)
    else return piece
    return '0'.repeat(piece.length)
  })
  return {
    text,
    root: parse(plain, 0),
    literalOf({ start, args: value }) {
      if (standIns.has(start)) return standIns.get(start)!
      if (typeof value === 'number') return makeDouble(value)
      if (typeof value === 'bigint') return value <= Number.MAX_SAFE_INTEGER ? Number(value) : value
      return typeof value === 'object' && value !== null ? new Uint(value.valueOf() as bigint) : value
    },
    fieldOf: ({ pos, args }) => (standIns.get(pos) as string | undefined) ?? args[1],
    hasOptionalMark: (from, to) => marks.some((mark) => mark >= from && mark < to),
  }
}
