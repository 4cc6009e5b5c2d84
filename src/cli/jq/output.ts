/** Results as jq prints them, whatever the config says. */
import { RunError, UsageError } from '../../support/errors.js'
import { writeJson, type JsonColors, type JsonStyle } from '../../tree/json/writer.js'
import type { Value } from '../../tree/value.js'
import { isTerminal, type Console } from '../console/console.js'
import type { JqCommandLine, JqOption } from './options.js'

const DEFAULT_COLORS: JsonColors = {
  null: '0;90',
  false: '0;39',
  true: '0;39',
  number: '0;39',
  string: '0;32',
  array: '1;39',
  object: '1;39',
  key: '1;34',
}

function colorsOf(console: Console): JsonColors {
  const given = process.env.JQ_COLORS ? process.env.JQ_COLORS.replace(/:$/, '').split(':') : []
  if (given.some((color) => /[^\d;]/.test(color))) {
    console.say('Failed to set $JQ_COLORS\n')
    return DEFAULT_COLORS
  }
  return Object.fromEntries(
    Object.entries(DEFAULT_COLORS).map(([kind, color], at) => [kind, given[at] ?? color]),
  ) as JsonColors
}

function indentOf({ uses }: JqCommandLine): string | undefined {
  const [name, width = '2'] =
    uses.findLast(([option]) => option === 'compact-output' || option === 'tab' || option === 'indent') ?? []
  if (name === 'compact-output') return undefined
  if (name === 'tab' || width === '-1') return '\t'
  if (!/^\+?0*[0-7]$/.test(width)) throw new UsageError('--indent takes a number between -1 and 7')
  return ' '.repeat(Number(width))
}

export function jqStyle(line: JqCommandLine, has: (option: JqOption) => boolean, console: Console): JsonStyle {
  const hasColor = !has('monochrome-output') && (has('color-output') || (isTerminal(1) && !process.env.NO_COLOR))
  return {
    asJq: true,
    ascii: has('ascii-output'),
    indent: indentOf(line),
    sortKeys: has('sort-keys'),
    colors: hasColor ? colorsOf(console) : undefined,
  }
}

export function jqWriter(
  style: JsonStyle,
  has: (option: JqOption) => boolean,
  { out }: Console,
): (result: Value) => void {
  const { ascii } = style
  const isRaw = has('raw-output') || has('raw-output0') || has('join-output')
  const ending = has('raw-output0') ? '\0' : has('join-output') ? '' : '\n'
  const isSequence = has('seq')
  const flushes = isTerminal(1) || has('unbuffered')
  return (result) => {
    if (isRaw && typeof result === 'string') {
      if (ending === '\0' && !ascii && result.includes('\0'))
        throw new RunError('Cannot dump a string containing NUL with --raw-output0 option')
      if (ascii) writeJson(out, result, { ascii, asJq: true })
      else out.write(result)
    } else {
      if (isSequence) out.write('\x1e')
      writeJson(out, result, style)
    }
    out.write(ending)
    if (flushes) out.flush()
  }
}
