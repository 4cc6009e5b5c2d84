/** What may stand in place of the word at the cursor. */
import { loadConfig } from '../../config/config.js'
import { SETTINGS, type Setting } from '../../config/settings.js'
import { loadThemes } from '../../config/themes.js'
import { silentReporter } from '../../support/reporter.js'
import { Dict, List, type Value } from '../../tree/value.js'
import { keyNamesIn } from '../diff/key-names.js'
import { JQ_OPTIONS } from '../jq/options.js'
import {
  DIFF_COMMAND,
  GREP_COMMAND,
  MAIN_COMMAND,
  readManifest,
  type CommandSpec,
  type FlagSpec,
  type Manifest,
} from '../startup/manifest.js'
import { commandsUnder, route } from '../startup/route.js'
import { COLUMN_FLAGS, columnItems } from './columns.js'
import { firstDocuments, firstFile, pathCandidates, type Candidate, type Typed } from './data-paths.js'

export interface Offer {
  /** `files` is left to the shell. After a path, the word goes on. */
  readonly kind: 'files' | 'words' | 'paths'
  readonly candidates: readonly Candidate[]
}

const FILES: Offer = { kind: 'files', candidates: [] }
const QUERY_FLAGS = ['expression', 'where', 'select', 'split']

function matching(current: string, candidates: readonly (Candidate | string)[]): Offer {
  const all = candidates.map((one) => (typeof one === 'string' ? { text: one, about: '' } : one))
  return { kind: 'words', candidates: all.filter(({ text }) => text.startsWith(current)) }
}

/** `before` and `after` are the other words, without the program's name. */
export function offerFor(before: readonly string[], current: string, after: readonly string[]): Offer {
  const manifest = readManifest()
  if (before.length === 0 && current !== '') {
    const offer = matching(current, firstWords(manifest))
    if (offer.candidates.length > 0) return { ...offer, kind: 'files' }
  }
  const { id, command: spec, argv: rest } = route(before, manifest)
  if (!spec && rest.length === 0) {
    const members = commandsUnder(id, manifest)
    return matching(
      current,
      members.map(({ id: member, summary = '' }) => ({ text: member.split(':')[1]!, about: summary })),
    )
  }
  const command = id === 'jq' ? jqCommand() : spec
  return command ? commandOffer(command, [...rest], current, after) : matching(current, [])
}

/** The commands and topics that may start a command line. */
function firstWords({ commands }: Manifest): Candidate[] {
  const words = new Map<string, string>()
  for (const { id, summary = '' } of Object.values(commands)) {
    const [word = '', member] = id.split(':')
    if (id !== MAIN_COMMAND) words.set(word, member ? `The ${word} commands` : summary)
  }
  return Array.from(words, ([text, about]) => ({ text, about }))
}

function jqCommand(): CommandSpec {
  const flags = JQ_OPTIONS.map(([name, char, helpValue, summary]): [string, FlagSpec] => [
    name,
    { name, char, helpValue, summary, type: helpValue ? 'option' : 'boolean' },
  ])
  return { id: 'jq', args: {}, flags: Object.fromEntries(flags) }
}

function flagNamed({ flags }: CommandSpec, word: string): FlagSpec | undefined {
  if (word.startsWith('--')) return Object.values(flags).find(({ name }) => `--${name}` === word)
  return /^-[a-z]+$/i.test(word) ? Object.values(flags).find(({ char }) => char === word.at(-1)) : undefined
}

/** Takes any words at all, unlike the parsers. `waiting` is a flag at the end that still lacks a value. */
function readWords(command: CommandSpec, given: readonly string[]): Typed & { waiting?: FlagSpec } {
  const typed = { words: [] as string[], values: new Map<string, string>() }
  const rest = given.flatMap((word) => /^(--[^=]+)=(.*)$/s.exec(word)?.slice(1) ?? word)
  for (let word; (word = rest.shift()) !== undefined;) {
    const flag = flagNamed(command, word)
    const count = flag?.type !== 'option' ? 0 : command.id === 'jq' ? flag.helpValue!.split(' ').length : 1
    if (rest.length < count) return { ...typed, waiting: flag }
    if (flag) typed.values.set(flag.name, rest.splice(0, count)[0] ?? '')
    else if (!word.startsWith('-')) typed.words.push(word)
  }
  return typed
}

function commandOffer(command: CommandSpec, before: string[], current: string, after: readonly string[]): Offer {
  const { waiting, words } = readWords(command, before)
  const whole = readWords(command, [...before, current, ...after])
  if (waiting) return valueOffer(waiting, current, whole)
  const [, name, value = ''] = /^(--[^=]+)=(.*)$/s.exec(current) ?? []
  const flag = name === undefined ? undefined : flagNamed(command, name)
  if (flag) {
    const { kind, candidates } = valueOffer(flag, value, whole)
    return { kind, candidates: candidates.map((one) => ({ ...one, text: `${name}=${one.text}` })) }
  }
  if (current.startsWith('-')) return matching(current, flagCandidates(command))
  if (command.id === 'jq' && words.length === 0 && !whole.values.has('from-file')) {
    const typed = { ...whole, values: new Map(whole.values).set('lang', 'jq') }
    return { kind: 'paths', candidates: pathCandidates(current, typed, 'expression') }
  }
  if (command.id === GREP_COMMAND) {
    const isText = words.length === 0 && !whole.values.has('expression') && !whole.values.has('where')
    return isText ? matching(current, []) : FILES
  }
  if (['jq', 'check', MAIN_COMMAND, DIFF_COMMAND].includes(command.id)) return FILES
  const [argument, spec] = Object.entries(command.args)[words.length] ?? []
  const settings: readonly Setting[] = Object.values(SETTINGS)
  const keys = settings.map(({ path, about }) => ({ text: path, about }))
  if (argument !== 'value') return matching(current, argument === 'path' ? keys : (spec?.options ?? []))
  const setting = settings.find(({ path }) => path === words[0])
  return matching(current, setting === SETTINGS.theme ? themeNames(whole) : (setting?.choices?.map(String) ?? []))
}

function flagCandidates({ flags }: CommandSpec): Candidate[] {
  return Object.values(flags).flatMap(({ name, allowNo, summary: about = '' }) =>
    (allowNo ? [name, `no-${name}`] : [name]).map((spelling) => ({ text: `--${spelling}`, about })),
  )
}

function valueOffer({ name, options, helpValue = '' }: FlagSpec, current: string, typed: Typed): Offer {
  if (name === 'ignore') return { kind: 'paths', candidates: pathCandidates(current, typed, 'select') }
  if (QUERY_FLAGS.includes(name)) return { kind: 'paths', candidates: pathCandidates(current, typed, name) }
  if (name === 'list' || name === 'xml-list') {
    const { documents, format } = firstFile(typed)
    return nameListOffer(current, (format?.elementNamesIn ?? settingNamesIn)(documents))
  }
  if (COLUMN_FLAGS.includes(name)) {
    const offer = nameListOffer(current, columnItems(name, current.slice(current.lastIndexOf(',') + 1), typed))
    // After `sum:` the word goes on, as it does after a path.
    return offer.candidates.some(({ text }) => text.endsWith(':')) ? { ...offer, kind: 'paths' } : offer
  }
  if (name === 'sheet') return matching(current, sheetNames(typed))
  if (name === 'key') return matching(current, keyNamesIn(firstDocuments(typed)))
  if (/FILE|FOLDER/.test(helpValue)) return FILES
  return matching(current, name === 'theme' ? themeNames(typed) : (options ?? []))
}

function sheetNames(typed: Typed): readonly string[] {
  const values = new Map(typed.values)
  values.delete('sheet')
  return firstFile({ ...typed, values }).sheets?.names ?? []
}

/** The keys of the root, and those of its sections. */
function settingNamesIn([root]: readonly Value[]): string[] {
  if (!(root instanceof Dict)) return []
  const sections = root.values().flatMap((value) => (value instanceof List ? value.items() : value))
  return [...new Set([root, ...sections].flatMap((value) => (value instanceof Dict ? value.keys() : [])))]
}

/** A list with commas, whose last name is completed by each name that it lacks. */
function nameListOffer(current: string, names: readonly string[]): Offer {
  const head = current.slice(0, current.lastIndexOf(',') + 1)
  const lacking = names.filter((name) => !head.split(',').includes(name))
  return matching(
    current,
    lacking.map((name) => head + name),
  )
}

function themeNames({ values }: Typed): string[] {
  return [...loadThemes(loadConfig(values.get('config-file'), silentReporter).settings, silentReporter).keys()]
}
