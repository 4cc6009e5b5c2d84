/** The variables that `--arg`, `--argjson`, `--argfile` and `--rawfile` define. */
import { existsSync } from 'node:fs'
import { loadSourceSync } from '../../loaders/input.js'
import { jsonError } from '../../loaders/json/errors.js'
import { revisionSource } from '../../sources/git/revision.js' // deferred
import { UsageError } from '../../support/errors.js'
import type { Reporter } from '../../support/reporter.js'
import { quoted } from '../../support/words.js'
import { EMPTY_DICT, listOf } from '../../tree/built.js'
import { parseJson } from '../../tree/json/scanner.js'
import type { MarkedValue } from '../../tree/marks.js'
import type { Value } from '../../tree/value.js'
import type { ExploreFlags } from './flags.js'
import { textInFile } from './text-files.js' // deferred
import { optionFile } from '../startup/restart.js'

export function variablesOf(flags: ExploreFlags, reporter: Reporter): Map<string, MarkedValue> {
  const variables = new Map<string, MarkedValue>()
  for (const flag of ['arg', 'argjson', 'argfile', 'rawfile'] as const) {
    for (const definition of flags[flag] ?? []) {
      const [, name, text = ''] = /^([A-Za-z_]\w*)=(.*)$/s.exec(definition) ?? []
      if (name === undefined)
        throw new UsageError(
          `--${flag} takes NAME=${flag.endsWith('file') ? 'FILE' : 'VALUE'} as one word, not ${quoted(definition)}`,
        )
      if (flag === 'argfile') variables.set(name, dataInFile(text, flags, reporter))
      else if (flag === 'rawfile') variables.set(name, textInFile(text, '--rawfile'))
      else variables.set(name, flag === 'arg' ? text : dataInJson(name, text))
    }
  }
  return variables
}

function dataInJson(name: string, text: string): Value {
  const parsed = parseJson(text)
  if (!('fault' in parsed)) return parsed.value
  const { message, place } = jsonError(parsed.fault, `--argjson ${name}`, Buffer.from(text))
  throw new UsageError(message, { place, hint: 'for plain text, use --arg' })
}

/** A list unless the file has exactly one document. YAML with no data is `{}`, as Helm reads a file of values. */
function dataInFile(path: string, { strict }: ExploreFlags, reporter: Reporter): MarkedValue {
  const ofRevision = path.includes(':') && !existsSync(path) ? revisionSource(path) : undefined
  const { documents, context, text } = loadSourceSync(ofRevision ?? optionFile(path), { strict }, reporter)
  if (documents.every(({ value }) => value === null) && context.format.hasNoData?.(text)) return EMPTY_DICT
  const roots = documents.map(({ value, marked }) => marked ?? value)
  return roots.length === 1 ? roots[0]! : listOf(roots)
}
