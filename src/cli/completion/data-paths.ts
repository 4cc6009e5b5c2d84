/** The real paths of the file that is on the command line. Only a regular file is ever read. */
import { statSync } from 'node:fs'
import type { Sheets } from '../../loaders/document.js'
import type { Format } from '../../loaders/format.js'
import { Input } from '../../loaders/input.js'
import { likelyLanguage } from '../../query/compile.js'
import { completeQuery } from '../../query/completion.js'
import { LANGUAGES } from '../../query/query.js'
import { expandPath } from '../../sources/resolve.js'
import { fileSource } from '../../sources/source.js'
import { silentReporter } from '../../support/reporter.js'
import { listOf } from '../../tree/built.js'
import { parsePath, resolvePath } from '../../tree/path-parser.js'
import { List, type Value } from '../../tree/value.js'

export interface Candidate {
  /** The whole word, unquoted. */
  readonly text: string
  readonly about: string
}

/** The words that are no flags, and each flag's value. */
export interface Typed {
  readonly words: readonly string[]
  readonly values: ReadonlyMap<string, string>
}

const SAMPLE_ITEMS = 50

function isRegularFile(path: string): boolean {
  try {
    return statSync(path).isFile()
  } catch {
    return false
  }
}

export function firstDocuments(typed: Typed): Value[] {
  return firstFile(typed).documents
}

/** The start of the first file on the command line. */
export function firstFile({ words, values }: Typed): { documents: Value[]; format?: Format; sheets?: Sheets } {
  const path = words.flatMap((word) => [word, expandPath(word)]).find(isRegularFile)
  if (path === undefined) return { documents: [] }
  const options = {
    format: values.get('format'),
    headerless: values.has('headerless'),
    sheet: values.get('sheet'),
    dialect: values.get('dialect'),
    list: (values.get('list') ?? values.get('xml-list'))?.split(','),
  }
  const input = new Input(fileSource(path), options, silentReporter)
  const batch = input.nextSync() ?? []
  const documents = batch.map(({ value }) => value)
  input.close()
  return {
    documents: values.has('slurp') ? [listOf(documents)] : documents,
    format: input.context?.format,
    sheets: batch[0]?.sheets,
  }
}

/** What the flag's expression will be given. */
function inputsOf(flag: string, typed: Typed): Value[] {
  const select = typed.values.get('select')
  return firstDocuments(typed).flatMap((document) => {
    if (flag === 'where' && document instanceof List)
      return Array.from({ length: Math.min(document.size, SAMPLE_ITEMS) }, (_, at) => document.at(at)!)
    return flag === 'expression' && select ? resolvePath(document, parsePath(select)).value : document
  })
}

export function pathCandidates(current: string, typed: Typed, flag: string): Candidate[] {
  const isPath = flag === 'select'
  // A PATH may also start with `$`, which is spelled as CEL's `_` is, or with a bare key.
  const text = isPath ? current.replace(/^\$/, '_').replace(/^(?!_[.[]|_$)(?=\w)/, '.') : current
  const language = LANGUAGES.find((known) => !isPath && known === typed.values.get('lang')) ?? likelyLanguage(text)
  const completions = completeQuery(text, language, inputsOf(flag, typed), { pathsOnly: isPath })
  const keys = completions.filter(({ isFunction }) => !isFunction)
  const candidates = (keys.length > 0 ? keys : text === '' ? [] : completions).map(({ start, text: part, detail }) => {
    const whole = text.slice(0, start) + part
    const isBare = text.length > current.length && /^\.\w/.test(whole)
    return { text: isBare ? whole.slice(1) : current.startsWith('$') ? `$${whole.slice(1)}` : whole, about: detail }
  })
  // A shell puts in what all candidates start with, which must not be less than was typed.
  const extending = candidates.filter((candidate) => candidate.text.startsWith(current))
  return extending.length > 0 ? extending : candidates
}
