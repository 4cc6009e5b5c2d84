/** The outputs of `check`: lines for people, GitHub's annotations, or rows in any other output. */
import { sep } from 'node:path'
import { printable } from '../../printing/cells.js'
import { outputNamed } from '../../run/outputs.js'
import { dictOf, KeyList, listOf } from '../../tree/built.js'
import { formatPath } from '../../tree/path.js'
import type { Value } from '../../tree/value.js'
import { isTerminal, wantsColor } from '../console/console.js'
import { printOptions } from '../options/print-options.js'
import type { Request } from '../options/request.js'
import type { Problem } from './problems.js'

export interface Report {
  add(file: string, problem: Problem): void
  end(): void
}

const ROW_KEYS = new KeyList(['file', 'line', 'column', 'path', 'message'])

export function reportOf(output: string, request: Request): Report {
  const { console, flags, steps } = request
  const pathOf = ({ path }: Problem): string | null => (path ? formatPath(path, steps.pathStyle) : null)
  const textOf = (problem: Problem): string =>
    printable(problem.path ? `${pathOf(problem)}: ${problem.message}` : problem.message)
  const inLines = (lineOf: (file: string, problem: Problem) => string): Report => ({
    add: (file, problem) => console.out.write(`${lineOf(file, problem)}\n`),
    end() {},
  })
  if (output === 'github') return inLines((file, problem) => annotation(file, problem, textOf(problem)))
  if (output === 'text') {
    const [bold, plain] = wantsColor(flags.color, isTerminal(1)) ? ['\x1b[1m', '\x1b[0m'] : ['', '']
    return inLines(
      (file, problem) => `${bold}${printable(file)}:${problem.line}:${problem.column}:${plain} ${textOf(problem)}`,
    )
  }
  const { write, format } = outputNamed(output)
  const printer = write(console.out, printOptions({ ...request, flags: { ...flags, output, schema: undefined } }))
  const rows: Value[] = []
  return {
    add(file, problem) {
      const row = dictOf(ROW_KEYS, [file, problem.line, problem.column, pathOf(problem), problem.message])
      if (format?.isStream) printer.push(row)
      else rows.push(row)
    },
    end() {
      if (!format?.isStream) printer.push(listOf(rows))
      printer.end()
    },
  }
}

/** A workflow command. Its text may hold no line break, and its properties no colon or comma either. */
function annotation(file: string, { line, column }: Problem, text: string): string {
  const name = file.replaceAll(sep, '/').replace(/[%:,\0-\x1f\x7f]/g, encodeURIComponent)
  return `::error file=${name},line=${line},col=${column}::${text.replace(/[%\r\n]/g, encodeURIComponent)}`
}
