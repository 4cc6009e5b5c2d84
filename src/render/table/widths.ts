/** Sharing a width among columns. */

export interface ColumnNeed {
  /** What shows every cell whole. */
  readonly natural: number
  /** Below this the column says too little to be worth its place. */
  readonly least: number
  readonly isRequired?: boolean
  /** Takes spare room before the others share it. */
  readonly comesFirst?: boolean
}

/** A column that lacks no more than this gets it before the others grow. */
const NEARLY_WHOLE = 4

/** The width of each column, or 0 for one that is left out. Each column that is shown costs `gap` more. */
export function shareWidth(needs: readonly ColumnNeed[], total: number, gap: number): number[] {
  const positions = needs.map((_, position) => position)
  const byPriority = [
    ...positions.filter((at) => needs[at]!.isRequired),
    ...positions.filter((at) => !needs[at]!.isRequired),
  ]
  const widths = needs.map(() => 0)
  const shown: number[] = []
  let room = total
  for (const position of byPriority) {
    const least =
      shown.length === 0 ? Math.max(1, Math.min(needs[position]!.least, room - gap)) : needs[position]!.least
    if (shown.length > 0 && least + gap > room) break
    widths[position] = least
    room -= least + gap
    shown.push(position)
  }
  // Columns that need little more are served whole; the greedy ones split the rest evenly.
  const lack = (position: number): number => needs[position]!.natural - widths[position]!
  shown.sort((a, b) => lack(a) - lack(b))
  for (const position of shown.filter((at) => needs[at]!.comesFirst || lack(at) <= Math.min(room, NEARLY_WHOLE))) {
    const extra = Math.max(0, Math.min(lack(position), room))
    widths[position]! += extra
    room -= extra
  }
  shown.forEach((position, served) => {
    const extra = Math.max(0, Math.min(lack(position), Math.floor(room / (shown.length - served))))
    widths[position]! += extra
    room -= extra
  })
  return widths
}
