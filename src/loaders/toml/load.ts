/** TOML 1.1 as a tree. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { placeInText } from '../../support/place.js'
import { invisibleHint, refuseForeign } from '../detection/foreign.js'
import { expectTextFits, MORE, textOf, type Document, type LoadContext, type Loading } from '../loader.js'
import { repeatReporter } from '../repeats.js'
import { refuseControls, TomlParser } from './parser.js'
import { TomlFault, type KeyPart, type Statement } from './nodes.js'
import { TomlSyntax } from './syntax.js'
import { clash, TomlTable, type TomlText } from './tree.js'

export interface TomlStatements {
  readonly text: string
  /**
   * The pairs above the first header, and then the sections with their pairs. These take many times the text's size, so
   * it is parsed again for them when they are first needed.
   */
  readonly statements: readonly Statement[]
}

export interface TomlDocument extends Document {
  readonly syntax: TomlStatements
}

export function* loadToml(window: ByteWindow, context: LoadContext): Loading<TomlDocument> {
  const { name, strict } = context
  for (; !window.ended; yield MORE)
    expectTextFits({ length: Math.max(window.expectedSize, window.bytes.length) } as Buffer, context)
  if (!strict) refuseForeign(window.bytes, context)
  const text = textOf(window.bytes, context, !strict)
  const parsed = strict || !text.includes('\r') ? text : text.replace(/\r(?!\n)/g, '\n')
  try {
    refuseControls(parsed)
    const home = { text: parsed, syntax: new TomlSyntax(parsed, context.start) }
    const first = read(home, strict, new Set(), false)
    const { repeats, overridden } = first
    const onRepeat = repeatReporter(text, context)
    for (const key of repeats) onRepeat(key.name, key.range[0])
    const reading = repeats.length > 0 ? read(home, strict, overridden, false) : first
    let statements: readonly Statement[] | undefined
    const syntax = {
      text,
      get statements() {
        return (statements ??= read(home, strict, overridden, true).statements!)
      },
    }
    yield [{ value: reading.root, line: 1, syntax }]
  } catch (error) {
    if (!(error instanceof TomlFault)) throw error
    const place = placeInText(name, text, error.offset)
    throw new InputError(error.message, { place, hint: invisibleHint(place) })
  }
}

interface Reading {
  readonly root: TomlTable
  readonly statements: Statement[] | undefined
  /** The offsets of the pairs whose key a later one repeats. */
  readonly overridden: Set<number>
  readonly repeats: KeyPart[]
}

/** The pairs at the offsets in `skipped` are taken as if they were not there. */
function read(home: TomlText, isStrict = false, skipped: ReadonlySet<number>, keepsNodes = false): Reading {
  const reading: Reading = {
    root: new TomlTable(home, 1),
    statements: keepsNodes ? [] : undefined,
    overridden: new Set(),
    repeats: [],
  }
  const parser = new TomlParser(home.text)
  let table = reading.root
  let siblings = reading.statements
  for (let offset = 0; ; offset = table.sectionEnd = parser.at) {
    const plainKey = keepsNodes || skipped.size > 0 ? undefined : parser.passPlainPair()
    if (plainKey !== undefined && table.addPlain(plainKey, offset)) continue
    parser.at = offset
    const statement = parser.statement()
    if (!statement) return reading
    if (statement.type === 'section') {
      table = reading.root.open(statement, offset)
      reading.statements?.push(statement)
      siblings &&= statement.body
    } else if (!skipped.has(offset)) {
      siblings?.push(statement)
      const earlier = table.add(statement, offset)
      if (earlier === undefined) continue
      if (isStrict) throw clash(statement.key.keys.at(-1)!)
      reading.repeats.push(statement.key.keys.at(-1)!)
      reading.overridden.add(earlier)
    }
  }
}
