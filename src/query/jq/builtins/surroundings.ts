/** Builtins that reach outside the value: other inputs, the environment, stderr and the exit status. */
import { dirname } from 'node:path'
import { collectText } from '../../../support/sink.js'
import { dictFromEntries, listOf } from '../../../tree/built.js'
import { writeJson } from '../../../tree/json/writer.js'
import { toDouble } from '../../../tree/number.js'
import { isNumber, type Value } from '../../../tree/value.js'
import { Halt, type QueryHost } from '../../query.js'
import { fail, failOn } from '../errors.js'
import { constantFilter, controlFilter, makeFilter } from '../filter.js'
import { pure, type Builtin, type Builtins, type Runtime } from './builtin.js'
import { toJson, toText } from './strings.js'
import { unmarked, type MarkedValue } from '../../../tree/marks.js'

function asking(ask: (runtime: Runtime, input: Value) => Value): Builtin {
  return (_, runtime) => makeFilter({ one: (input) => ask(runtime, unmarked(input)) })
}

/** Writes to stderr and passes the input on. */
function diagnostic(text: (value: Value, host: QueryHost) => string): Builtin {
  return (_, runtime) => {
    const report = (value: MarkedValue): MarkedValue => {
      runtime.host.writeDiagnostic?.(text(unmarked(value), runtime.host))
      return value
    }
    return controlFilter((mode) => (item, _, emit) => emit(mode.withValue(item, report(mode.valueOf(item)))), {
      one: report,
    })
  }
}

function debugLine(value: Value, { debugStyle = { asJq: true } }: QueryHost): string {
  return `${collectText((sink) => writeJson(sink, listOf(['DEBUG:', value]), debugStyle))}\n`
}

function haltError(input: Value, status: Value = 5): never {
  if (!isNumber(status)) failOn(input, 'halt_error/1: number required')
  throw new Halt(
    Math.trunc(toDouble(status)),
    typeof input === 'string' ? input : input === null ? '' : `${toJson(input)}\n`,
  )
}

export const environment: Builtin = () =>
  constantFilter(dictFromEntries(Object.entries(process.env).map(([name, text]) => [name, text ?? ''])))

export const SURROUNDINGS: Builtins = {
  'input/0': (_, runtime) => {
    runtime.readsInputs = true
    return makeFilter({
      one() {
        const next = runtime.host.nextInput?.()
        return next === undefined ? fail('break') : next
      },
    })
  },
  'inputs/0': (_, runtime) => {
    runtime.readsInputs = true
    return makeFilter({
      each(_input, _env, emit) {
        for (let next; (next = runtime.host.nextInput?.()) !== undefined;) emit(next)
      },
    })
  },
  'input_filename/0': asking(({ host }) => host.inputName?.() ?? null),
  'input_line_number/0': asking(({ host }) => host.inputLine?.() ?? 0),
  'debug/0': diagnostic(debugLine),
  'debug/1': 'def debug(messages): [messages | debug] as $_ | .;',
  'stderr/0': diagnostic((value) => toText(value)),
  'env/0': environment,
  'halt/0': pure(() => haltError(null, 0)),
  'halt_error/0': pure(haltError),
  'halt_error/1': pure(haltError),
  'builtins/0': asking((runtime) => listOf(runtime.builtinNames())),
  'modulemeta/0': asking((runtime, name) =>
    typeof name === 'string' ? runtime.describeModule(name) : fail('modulemeta input module name must be a string'),
  ),
  'get_search_list/0': asking(({ searchPaths }) => listOf(searchPaths)),
  'get_prog_origin/0': asking(({ programFolder }) => programFolder),
  'get_jq_origin/0': asking(() => dirname(process.argv[1] ?? '.')),
}
