import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Choices, RUNS, tapes } from './random/choices.js'
import { edited } from './support.js'

/** A row of the model: each cell's text, and for those that no edit touched, the way they are written. */
type Row = { text: string; raw?: string }[]

const AWKWARD = ['', '', ',', ';', '\t', '"', '\n', ' é😀 ', '|']

/** Makes one edit to the model, whose first row is the header, and gives the jq that does the same. */
function randomEdit(choices: Choices, table: Row[]): string {
  const [header] = table
  const [at, column] = [choices.below(table.length - 1), choices.below(header.length)]
  const name = JSON.stringify(header[column].text)
  const text = `new${choices.pick(AWKWARD)}${choices.id()}`
  const quoted = JSON.stringify(text)
  const action = choices.pick(['set', 'add row', 'delete row', 'move rows', 'add column', 'delete column', 'rename'])
  if (action === 'add row') {
    table.splice(
      at + 1,
      0,
      header.map(() => ({ text })),
    )
    return `.[:${at}] + [.[0] | map_values(${quoted})] + .[${at}:]`
  }
  if (action === 'delete row' && table.length > 2) {
    table.splice(at + 1, 1)
    return `del(.[${at}])`
  }
  if (action === 'move rows') {
    table.push(...table.splice(1, at))
    return `.[${at}:] + .[:${at}]`
  }
  if (action === 'add column') {
    const added = `added${choices.id()}`
    for (const row of table) row.push({ text: row === header ? added : text })
    return `map(.${added} = ${quoted})`
  }
  if (action === 'delete column' && header.length > 2) {
    for (const row of table) row.splice(column, 1)
    return `map(del(.[${name}]))`
  }
  if (action === 'rename') {
    header[column] = { text: `renamed${choices.id()}` }
    return `map(with_entries(if .key == ${name} then .key = "${header[column].text}" end))`
  }
  table[at + 1][column] = { text }
  return `.[${at}][${name}] = ${quoted}`
}

test.each([
  ['csv', ','],
  ['csv', ';'],
  ['tsv', '\t'],
] as const)(
  '%s with %j: each save reads back right, and untouched cells are written as before',
  (format, delimiter) => {
    const property = fc.property(tapes, (tape) => {
      const choices = new Choices(tape)
      const eol = choices.pick(['\n', '\r\n'])
      const ending = choices.pick([eol, ''])
      const kinds = Array.from({ length: 2 + choices.below(3) }, () => choices.pick(['text', 'price', 'code']))
      const cell = (text: string): Row[number] => ({
        text,
        raw: /[,;\t"\n|]/.test(text) || choices.oneIn(4) ? `"${text.replaceAll('"', '""')}"` : text,
      })
      const randomText = (kind: string): string =>
        kind === 'text'
          ? `old${choices.pick(AWKWARD)}${choices.id()}`
          : kind === 'code'
            ? `00${choices.id()}`
            : `${choices.id()}.50`
      const table = [kinds.map((kind) => cell(kind + choices.id()))]
      for (let left = choices.below(6); left >= 0; left--) table.push(kinds.map((kind) => cell(randomText(kind))))
      let text = table.map((row) => row.map(({ raw }) => raw).join(delimiter)).join(eol) + ending

      for (let left = choices.below(4); left >= 0; left--) {
        const expression = randomEdit(choices, table)
        const before = text
        text = edited(format, before, expression)
        const story = `${before}\n${expression}\n\n${text}\n`
        expect(parse(text, { delimiter }), story).toEqual(table.map((row) => row.map((cell) => cell.text)))
        const anyCell = `("([^"]|"")*"|[^"${delimiter}]*)`
        const lines = table.map((row) => row.map(({ raw }) => raw?.replace(/[.|]/g, '\\$&') ?? anyCell).join(delimiter))
        expect(text, story).toMatch(new RegExp(`^${lines.join(eol)}${ending}$`))
      }
    })
    fc.assert(property, RUNS)
  },
)
