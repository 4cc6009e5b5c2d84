/** New keys, headers and values for an INI file. Most dialects have no escapes, so some texts cannot be written at all. */
import type { Path } from '../../tree/path.js'
import { checkCharacters, type Dialect, type Setting, type Spelled } from '../key-value/dialect.js'
import { cannotHold } from '../saving/cannot-hold.js'
import { continuedByIndent, withOldBreaks } from './continued.js'
import { PLAIN_INI, type IniRules } from './dialects.js'
import { HEADER } from './lines.js'

export function keyText(key: string, path: Path, { title, keys, separatorMark }: IniRules): string {
  checkCharacters(key, path, title)
  if (keys && !keys[0].test(key)) throw cannotHold(title, 'this key', path, keys[1])
  const isOneKey = `${key}=`.search(separatorMark) === key.length && !/^[;#[!]|[\r\n]|:$|\s[;#]/.test(key)
  if (key !== '' && key === key.trim() && isOneKey) return key
  throw cannotHold(
    title,
    'this key',
    path,
    'a key has no separator or line break, and does not start with [, ;, # or !',
  )
}

export function sectionName(name: string, path: Path, { title, sections }: IniRules): string {
  checkCharacters(name, path, title)
  if (!/[\r\n]/.test(name) && HEADER.exec(`[${name}]`)?.[2] === name && sections?.[0].test(name) !== false) return name
  throw cannotHold(title, 'this name of a section', path, sections?.[1])
}

/** The first of the dialect's spellings that reads back as the text, in the old value's quotes if those can hold it. */
function spelled(text: string, setting: Setting, rules: IniRules): Spelled {
  const { path, source, eol, model, isReplacement, isTyped, looksTyped, tail } = setting
  const { title, quoting, continuation, keepsLoneCr } = rules
  checkCharacters(text, path, title)
  if (continuation === 'indent') {
    if (text.includes('\r')) throw cannotHold(title, 'a carriage return', path)
    if (text.includes('\n')) return { written: continuedByIndent(text, setting), isQuoted: false }
  }
  const old = isReplacement ? source.slice(model!.valueSpan.start, model!.valueSpan.end) : ''
  const { continuedAs } = quoting
  const fitting = quoting
    .spellings(text, old)
    .filter((written) => keepsLoneCr || !written.includes('\r'))
    .map((written) => written.replaceAll('\n', eol))
    .flatMap((written) => (continuedAs === undefined ? written : [withOldBreaks(written, old, continuedAs), written]))
    .flatMap((written) => {
      // The blank line shows whether the value would run on into the line below it.
      const read = quoting.read(` ${written}${tail}\n\n`, 0)
      return read.text === text && read.written === written && read.blankLine === undefined ? read : []
    })
  const hadQuotes = isReplacement && model!.isQuoted && !isTyped
  const wantsQuotes = hadQuotes || (looksTyped && rules.quotesLookalikes)
  const chosen =
    (hadQuotes ? fitting.find(({ written }) => written[0] === old[0]) : undefined) ??
    (wantsQuotes ? fitting.find(({ isQuoted }) => isQuoted) : undefined) ??
    fitting[0]
  if (!chosen) throw cannotHold(title, 'this text', path, quoting.limit)
  return chosen
}

/** A mark that may both start a line and follow a value comes first. */
function commentRulesOf({
  commentLine,
  quoting,
  name,
}: IniRules): Pick<Dialect, 'commentMarks' | 'takesCommentBeside'> {
  const marks = (name === PLAIN_INI.name ? [';', '#'] : ['#', ';']).filter((mark) => commentLine.test(mark))
  const beside = marks.filter((mark) => quoting.read(`value ${mark} comment\n`, 0).comment !== undefined)
  return { commentMarks: [...new Set([...beside, ...marks])], takesCommentBeside: beside.length > 0 }
}

export function dialectWith(rules: IniRules): Dialect {
  const { name, title, separator, hasLoneKeys, hasRootKeys, listKeys, listSections } = rules
  return {
    ...{ name, title, separator, hasLoneKeys, listKeys, listSections },
    ...commentRulesOf(rules),
    syntax: name,
    sectionName: (section, path) => sectionName(section, path, rules),
    key(key, { path }) {
      const isAtRoot = path.filter((step) => typeof step === 'string').length === 1
      if (isAtRoot && !hasRootKeys) throw cannotHold(title, 'a key outside a section', path, 'name its section too')
      return keyText(key, path, rules)
    },
    value: (text, setting) => spelled(text, setting, rules),
  }
}
