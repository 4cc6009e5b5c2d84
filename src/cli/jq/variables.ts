/** `$name` and `$ARGS`. */
import { loadSourceSync, type InputOptions } from '../../loaders/input.js'
import { parseValuesAsJq } from '../../query/jq/values/json-parser.js'
import type { Source } from '../../sources/source.js'
import { InputError, UsageError } from '../../support/errors.js'
import { dictFromEntries, listOf } from '../../tree/built.js'
import type { Value } from '../../tree/value.js'
import { optionFile } from '../startup/restart.js'
import { whyUnreadable } from './files.js'
import { loadWholeText } from './loaders.js'
import type { JqCommandLine } from './options.js'

function parsed(text: string, option: string): Value {
  const { values, complaint } = parseValuesAsJq(text)
  if (complaint || values.length !== 1) throw new UsageError(`invalid JSON text passed to --${option}`)
  return values[0]!
}

export function jqVariables({ uses }: JqCommandLine, optionsFor: (source: Source) => InputOptions): Map<string, Value> {
  const named = new Map<string, Value>()
  const positional: Value[] = []
  for (const [option, name = '', text = ''] of uses) {
    if (option === 'args') positional.push(name)
    else if (option === 'jsonargs') positional.push(parsed(name, option))
    else if (named.has(name)) continue
    else if (option === 'arg') named.set(name, text)
    else if (option === 'argjson') named.set(name, parsed(text, option))
    else if (option === 'rawfile' || option === 'slurpfile') {
      const source = optionFile(text)
      try {
        const values = loadSourceSync(
          source,
          option === 'rawfile' ? { loader: loadWholeText } : optionsFor(source),
        ).documents.map(({ value }) => value)
        named.set(name, option === 'rawfile' ? values[0]! : listOf(values))
      } catch (error) {
        throw error instanceof InputError
          ? new UsageError(`Bad JSON in --${option} ${name} ${text}: ${whyUnreadable(text, error)}`)
          : error
      }
    }
  }
  return new Map([
    ...named,
    [
      'ARGS',
      dictFromEntries([
        ['positional', listOf(positional)],
        ['named', dictFromEntries(named)],
      ]),
    ],
  ])
}
