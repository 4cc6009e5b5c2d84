import { isTerminal } from '../console/console.js'
import type { ExploreFlags } from './flags.js'

export const ROW_FLAGS = ['since', 'until', 'time', 'join', 'on', 'group-by', 'agg', 'sort-by'] as const

const PRINTING_FLAGS = [
  ...ROW_FLAGS,
  'output',
  'expression',
  'from-file',
  'exit-status',
  'split',
  'where',
  'compact',
  'raw',
  'search',
  'limit',
  'offset',
  'tail',
  'null-input',
  'pager',
] as const

export function modeOf(flags: ExploreFlags): 'in-place' | 'tui' | 'print' {
  if (flags['in-place'] || flags['dry-run'] || flags.check) return 'in-place'
  if (flags.interactive || flags.pick || flags.watch || flags.snapshot || flags.press !== undefined) return 'tui'
  return PRINTING_FLAGS.some((name) => flags[name] !== undefined) || !isTerminal(1) ? 'print' : 'tui'
}
