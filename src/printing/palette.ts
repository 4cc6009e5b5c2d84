import type { JsonColors } from '../tree/json/writer.js'
import { isContainer, type Value } from '../tree/value.js'

export const SLOTS = [
  'key',
  'string',
  'number',
  'bool',
  'null',
  'muted',
  'selected',
  'search_hit',
  'status',
  'error',
  'border',
  'help',
  'prompt',
] as const
export type Slot = (typeof SLOTS)[number]

/** A theme, as SGR parameters for one terminal. An empty slot is left plain. */
export type Palette = Readonly<Record<Slot, string>>

export function paint(palette: Palette | undefined, slot: Slot | undefined, text: string): string {
  const parameters = slot && palette?.[slot]
  return parameters && text !== '' ? `\x1b[${parameters}m${text}\x1b[0m` : text
}

export function slotOf(value: Value | undefined): Slot {
  if (typeof value === 'string') return 'string'
  if (typeof value === 'boolean') return 'bool'
  if (value === null) return 'null'
  return value === undefined || isContainer(value) ? 'muted' : 'number'
}

export function jsonColors({ key, string, number, bool, null: nothing }: Palette): JsonColors {
  return { key, string, number, true: bool, false: bool, null: nothing, array: '', object: '' }
}
