/** A key is its character, or a name such as `enter`, `ctrl+f`, `alt+x` or `shift+tab`. */
import { graphemes } from '../../printing/cells.js'
import { UsageError } from '../../support/errors.js'

export type Key = string

const NAMES = 'enter esc tab space backspace delete insert up down left right home end pageup pagedown'.split(' ')
const ALIASES = new Map(
  Object.entries({
    cr: 'enter',
    return: 'enter',
    escape: 'esc',
    bs: 'backspace',
    del: 'delete',
    pgup: 'pageup',
    pgdn: 'pagedown',
    lt: '<',
    gt: '>',
    comma: ',',
    ' ': 'space',
  }),
)
/** A terminal sends these pairs as the same byte. */
const SAME_BYTE = new Map(
  Object.entries({ 'ctrl+i': 'tab', 'ctrl+m': 'enter', 'ctrl+j': 'enter', 'ctrl+h': 'backspace', 'ctrl+[': 'esc' }),
)

/** One key, as `ctrl+f`, `C-f`, `M-<`, `S-Tab`, `PgDn` or `x`. Undefined if the text names none. */
function namedKey(text: string): Key | undefined {
  const [, prefix = '', base = ''] = /^((?:(?:ctrl|alt|meta|shift|[cmas])[+-])*)(.+)$/is.exec(text) ?? []
  const has = (pattern: RegExp): boolean => prefix.split(/[+-]/).some((word) => pattern.test(word))
  // A modifier is known by its first letter. Meta is Alt.
  const [ctrl, alt, shift] = [has(/^c/i), has(/^[ma]/i), has(/^s/i)]
  const isCharacter = [...base].length === 1 && base !== ' '
  const word = ALIASES.get(base.toLowerCase()) ?? base.toLowerCase()
  if (!isCharacter && word.length > 1 && !NAMES.includes(word) && !/^f([1-9]|1[0-2])$/.test(word)) return undefined
  // A terminal sends Shift with a letter as its capital, and cannot tell the two apart under Ctrl.
  const name = !isCharacter || ctrl ? word : shift ? base.toUpperCase() : base
  const key = `${ctrl ? 'ctrl+' : ''}${alt ? 'alt+' : ''}${shift && !isCharacter ? 'shift+' : ''}${name}`
  return SAME_BYTE.get(key) ?? key
}

const CONTROL_KEYS: Readonly<Record<string, Key>> = {
  ' ': 'space',
  '\n': 'enter',
  '\r': 'enter',
  '\t': 'tab',
  '\x1b': 'esc',
}

/** The notation of `--press`: plain characters, and names in angle brackets. */
export function parseKeys(text: string): Key[] {
  return (text.match(/<(?:[CMAS]-)*(?:\w+|(?<=-).)>|[^]/giu) ?? []).map((part) => {
    const key = part.length > 2 ? namedKey(part.slice(1, -1)) : (CONTROL_KEYS[part] ?? part)
    if (key === undefined) throw new UsageError(`there is no key ${part}`, { hint: 'a < of its own is written <lt>' })
    return key
  })
}

/** A binding in the config or the table of actions: `ctrl+f`, `gg`, `<C-x><C-s>` or `ctrl+x ctrl+s`. */
export function parseBinding(text: string): Key[] {
  return (text.match(/\S+/g) ?? [' ']).flatMap((word) => namedKey(word) ?? parseKeys(word))
}

/** The text that a key types, if it types any. */
export function typedText(key: Key): string | undefined {
  return key === 'space' ? ' ' : /^\P{Cc}$/u.test(key) ? key : undefined
}

const LABELS = new Map(Object.entries({ pageup: 'PgUp', pagedown: 'PgDn', 'shift+tab': 'Shift+Tab' }))

export function bindingLabel(keys: readonly Key[]): string {
  const labels = keys.map(
    (key) => LABELS.get(key) ?? (/^\w\w+$/.test(key) ? key[0]!.toUpperCase() + key.slice(1) : key),
  )
  const isCharacter = (label: string | undefined): boolean => label !== undefined && [...graphemes(label)].length === 1
  // Characters that follow each other are written as one word: `gg`, and `ctrl+t zR`.
  return labels
    .map((label, at) => (at === 0 || (isCharacter(label) && isCharacter(labels[at - 1])) ? label : ` ${label}`))
    .join('')
}
