/** The text of a prompt, and readline's keys for it. */
import { graphemes } from '../../printing/cells.js'
import { typedText, type Key } from './keys.js'

export interface Line {
  readonly text: string
  readonly cursor: number
  /** What was last cut, for ctrl+y. */
  readonly killed?: string
}

export function lineOf(text: string): Line {
  return { text, cursor: text.length }
}

export function inserted(line: Line, text: string, from = line.cursor): Line {
  return { ...line, text: line.text.slice(0, from) + text + line.text.slice(line.cursor), cursor: from + text.length }
}

/** A motion to the left looks at this many characters, so that it is as quick in a very long line. */
const LOOK_BEHIND = 256

type Motion = (line: Line) => number
const behind = ({ text, cursor }: Line): string => text.slice(Math.max(0, cursor - LOOK_BEHIND), cursor)
const start: Motion = () => 0
const end: Motion = ({ text }) => text.length
const left: Motion = (line) => line.cursor - ([...graphemes(behind(line))].at(-1)?.length ?? 0)
const right: Motion = ({ text, cursor }) =>
  cursor + ((graphemes(text.slice(cursor)).next().value as string | undefined)?.length ?? 0)
const wordLeft: Motion = (line) => line.cursor - /[\p{L}\p{N}_]*[^\p{L}\p{N}_]*$/u.exec(behind(line))![0].length
const wordRight: Motion = ({ text, cursor }) =>
  cursor + /^[^\p{L}\p{N}_]*[\p{L}\p{N}_]*/u.exec(text.slice(cursor))![0].length
const spaceLeft: Motion = (line) => line.cursor - /\S*\s*$/.exec(behind(line))![0].length

type Edit = (line: Line) => Line
const move =
  (motion: Motion): Edit =>
  (line) => ({ ...line, cursor: motion(line) })
const cut =
  (motion: Motion, kills = true): Edit =>
  (line) => {
    const [from, to] = [Math.min(line.cursor, motion(line)), Math.max(line.cursor, motion(line))]
    return {
      text: line.text.slice(0, from) + line.text.slice(to),
      cursor: from,
      killed: kills && from < to ? line.text.slice(from, to) : line.killed,
    }
  }
const transpose: Edit = (line) => {
  const middle = line.cursor === line.text.length ? move(left)(line) : line
  const [from, to] = [left(middle), right(middle)]
  return inserted(
    { ...line, cursor: to },
    line.text.slice(middle.cursor, to) + line.text.slice(from, middle.cursor),
    from,
  )
}

const EDITS: readonly (readonly [keys: string, edit: Edit])[] = [
  ['left ctrl+b', move(left)],
  ['right ctrl+f', move(right)],
  ['home ctrl+a', move(start)],
  ['end ctrl+e', move(end)],
  ['alt+b ctrl+left alt+left', move(wordLeft)],
  ['alt+f ctrl+right alt+right', move(wordRight)],
  ['backspace', cut(left, false)],
  ['delete ctrl+d', cut(right, false)],
  ['ctrl+u', cut(start)],
  ['ctrl+k', cut(end)],
  ['ctrl+w', cut(spaceLeft)],
  ['alt+backspace', cut(wordLeft)],
  ['alt+d', cut(wordRight)],
  ['ctrl+y', (line) => inserted(line, line.killed ?? '')],
  ['ctrl+t', transpose],
]

/** Undefined for a key that does not edit. */
export function editedLine(line: Line, key: Key): Line | undefined {
  const text = typedText(key)
  return text === undefined ? EDITS.find(([keys]) => keys.split(' ').includes(key))?.[1](line) : inserted(line, text)
}
