import fc from 'fast-check'
import { CORE_SCHEMA, load as loadYaml } from 'js-yaml'
import { parse as parseJsonc, type ParseError } from 'jsonc-parser'
import { parse as parseToml } from 'smol-toml'
import { describe, expect, test } from 'vitest'
import { Choices, RUNS, tapes } from './random/choices.js'
import { dataOf, randomEdit, randomNode, randomTransfer, type Node } from './random/model.js'
import { Page } from './random/page.js'
import { writeJson, writeToml, writeYaml } from './random/writers.js'
import { edited } from './support.js'

interface Dialect {
  readonly format: string
  readonly mark?: '#' | '//'
  write(page: Page, root: Node): void
  /** A parser that is not the product's. */
  read(text: string): unknown
}

function readJsonc(text: string): unknown {
  const errors: ParseError[] = []
  const data: unknown = parseJsonc(text, errors, { allowTrailingComma: true })
  expect(errors).toEqual([])
  return data
}

const DIALECTS: Record<string, Dialect> = {
  JSON: { format: 'json', write: (page, root) => writeJson(page, root, { isStrict: true }), read: JSON.parse },
  'JSON with comments': { format: 'json', mark: '//', write: writeJson, read: readJsonc },
  YAML: { format: 'yaml', mark: '#', write: writeYaml, read: (text) => loadYaml(text, { schema: CORE_SCHEMA }) },
  // TOML leaves it to the reader whether a line end inside a string keeps its carriage return.
  TOML: { format: 'toml', mark: '#', write: writeToml, read: (text) => parseToml(text.replaceAll('\r\n', '\n')) },
}

function missingLines(text: string, wanted: readonly string[], isInOrder: boolean): string[] {
  const lines = text.split(/(?<=\n)/)
  let next = 0
  return wanted.filter((line) => {
    const at = lines.indexOf(line, isInOrder ? next : 0)
    if (at >= 0) next = at + 1
    return at < 0
  })
}

describe.each(Object.entries(DIALECTS))('%s', (_, { format, mark, write, read }) => {
  const randomCase = (tape: readonly number[]) => {
    const choices = new Choices(tape)
    const count = 1 + choices.below(4)
    const root = randomNode(choices, 3, format === 'toml' || !choices.oneIn(4) ? 'object' : 'list')
    const page = new Page(choices, mark)
    write(page, root)
    return { choices, count, root, page, nextEdit: () => randomEdit(choices, root) }
  }

  test('each save reads back right, and keeps the comments and the lines away from its edit', () => {
    const property = fc.property(tapes, (tape) => {
      const { count, root, page, nextEdit } = randomCase(tape)
      let { text } = page
      let isInOrder = true
      for (let step = 0; step < count; step++) {
        const { expression, moves } = nextEdit()
        const before = text
        text = edited(format, before, expression)
        isInOrder &&= !moves
        const story = `${before}\n${expression}\n\n${text}\n`
        expect(read(text), story).toEqual(dataOf(root))
        const lost = page.keptComments(root).filter((comment) => text.split(comment).length !== 2)
        expect(lost, story).toEqual([])
        expect(missingLines(text, page.farLines(root), isInOrder), story).toEqual([])
        if (before.includes('\r\n')) expect(text, story).not.toMatch(/(?<!\r)\n/)
      }
    })
    fc.assert(property, RUNS)
  })

  test('an entry that moves to another object reads back right, and doubles no comment', () => {
    const property = fc.property(tapes, (tape) => {
      const { choices, root, page } = randomCase(tape)
      const expression = randomTransfer(choices, root) ?? '.'
      const text = edited(format, page.text, expression)
      const story = `${page.text}\n${expression}\n\n${text}\n`
      expect(read(text), story).toEqual(dataOf(root))
      const comments = text.match(/note \d+/g) ?? []
      expect(new Set(comments).size, story).toBe(comments.length)
    })
    fc.assert(property, RUNS)
  })

  test('many edits in one save read back right', () => {
    const property = fc.property(tapes, (tape) => {
      const { count, root, page, nextEdit } = randomCase(tape)
      const expression = Array.from({ length: 2 * count }, () => `(${nextEdit().expression})`).join(' | ')
      const text = edited(format, page.text, expression)
      expect(read(text), `${page.text}\n${expression}\n\n${text}\n`).toEqual(dataOf(root))
    })
    fc.assert(property, RUNS)
  })
})

test('NDJSON: edited records stay on their lines, and the other lines stay as they are', () => {
  const property = fc.property(tapes, (tape) => {
    const choices = new Choices(tape)
    const page = new Page(choices, undefined)
    const records = Array.from({ length: 1 + choices.below(5) }, () => randomNode(choices, 2, 'object'))
    for (const record of records) writeJson(page, record, { isStrict: true, isOneLine: true })
    const spelled = records.map((record) => JSON.stringify(dataOf(record)))
    fc.pre(new Set(spelled).size === records.length)
    const updates = records.map((record) =>
      choices.pick([
        () => '.',
        () => 'empty',
        () => `(${randomEdit(choices, record).expression}) | ${randomEdit(choices, record).expression}`,
      ])(),
    )
    const expression = `if ${spelled.map((old, at) => `. == ${old} then ${updates[at]}`).join(' elif ')} end`
    const oldLines = page.text.split(/(?<=\n)/)
    const lines = edited('ndjson', page.text, expression).match(/.*\r?\n/g) ?? []
    const kept = [...records.keys()].filter((at) => updates[at] !== 'empty')
    expect(lines.map((line) => JSON.parse(line))).toEqual(kept.map((at) => dataOf(records[at])))
    expect(lines).toEqual(kept.map((at, to) => (updates[at] === '.' ? oldLines[at] : lines[to])))
  })
  fc.assert(property, RUNS)
})
