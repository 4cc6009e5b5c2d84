/** TOML 1.1 as a tree. */
import type { AST } from 'toml-eslint-parser'
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError, isStackOverflow } from '../../support/errors.js'
import { formatPlace, placeInText } from '../../support/place.js'
import { quoted } from '../../support/words.js'
import { dictOf, KeyList, listOf } from '../../tree/built.js'
import { numberFromText, parseDecimal } from '../../tree/number.js'
import { MAX_TEXT_DEPTH, type Dict, type Scalar, type Value } from '../../tree/value.js'
import { invisibleHint, refuseForeign } from '../foreign.js'
import { textOf, TOO_DEEP, wholeInput, type Document, type LoadContext, type Loading } from '../loader.js'
import { refuseWithoutMemory } from '../memory.js'
import { outlineOf, outlineOfInline, type Member, type Table } from './outline.js'
import { parser, parseToml } from './parse.js'
import { parseWithRepeats, type Repeat } from './repeats.js'

const BYTES_PER_MARK = 1200

export interface TomlSyntax {
  readonly text: string
  readonly program: AST.TOMLProgram
}

export interface TomlDocument extends Document {
  readonly syntax?: TomlSyntax
}

export function* loadToml(window: ByteWindow, context: LoadContext): Loading<TomlDocument> {
  const bytes = yield* wholeInput(window)
  if (!context.strict) refuseForeign(bytes, context)
  const text = textOf(bytes, context, !context.strict)
  const fail = (message: string, offset: number): Error => {
    const place = placeInText(context.name, text, offset)
    return new InputError(message, { place, hint: invisibleHint(place) })
  }
  const bareCr = context.strict ? text.search(/\r(?!\n)/) : -1
  if (bareCr >= 0) throw fail('invalid TOML: a carriage return has no line feed after it', bareCr)
  refuseWithoutMemory(text, BYTES_PER_MARK, context)
  let parsed: { program: AST.TOMLProgram; firstRepeat?: Repeat }
  try {
    parsed = context.strict ? { program: parseToml(text) } : parseWithRepeats(text)
  } catch (error) {
    if (isStackOverflow(error)) throw new InputError(`${context.name}: ${TOO_DEEP}`)
    if (!(error instanceof parser().ParseError)) throw error
    throw fail(`invalid TOML: ${error.message[0]!.toLowerCase()}${error.message.slice(1)}`, error.index)
  }
  const { program, firstRepeat } = parsed
  if (firstRepeat) {
    const place = formatPlace(placeInText(context.name, text, firstRepeat.offset))
    context.reporter.warn(`${place}: duplicate key ${quoted(firstRepeat.key)}; the last one wins`)
  }

  const tableValue = (table: Table, depth: number): Dict => {
    if (depth > MAX_TEXT_DEPTH) throw fail(TOO_DEEP, table.spellings[0]?.range[0] ?? 0)
    const values = Array.from(table.members.values(), (member) => memberValue(member, depth + 1))
    return dictOf(new KeyList([...table.members.keys()]), values)
  }
  const memberValue = (member: Member, depth: number): Value => {
    if (member.kind === 'pair') return contentValue(member.pair.value, depth)
    return member.kind === 'tables'
      ? listOf(member.tables.map((table) => tableValue(table, depth + 1)))
      : tableValue(member, depth)
  }
  const contentValue = (node: AST.TOMLContentNode, depth: number): Value => {
    if (node.type === 'TOMLValue') return scalarOf(node, text)
    if (depth > MAX_TEXT_DEPTH) throw fail(TOO_DEEP, node.range[0])
    if (node.type === 'TOMLInlineTable') return tableValue(outlineOfInline(node), depth)
    return listOf(node.elements.map((element) => contentValue(element, depth + 1)))
  }
  yield [
    { value: tableValue(outlineOf(program), 1), line: 1, syntax: context.keepsSyntax ? { text, program } : undefined },
  ]
}

function scalarOf(node: AST.TOMLValue, text: string): Scalar {
  if (node.kind === 'string' || node.kind === 'boolean') return node.value
  const written = text.slice(...node.range)
  if (node.kind === 'integer') return numberFromText(String(node.bigint))
  return node.kind === 'float' ? (parseDecimal(written.replaceAll('_', '')) ?? node.value) : written
}

/** Whether the text, with no quotes around it, is a date or a time. */
export function isTomlDate(text: string): boolean {
  if (!/^\d\d(\d\d-|:)[\d:.+ TZ-]*[\dZ]$/i.test(text)) return false
  try {
    parseToml(`date = ${text}`)
    return true
  } catch {
    return false
  }
}
