/** Random edits of INI, .env and properties, read by configparser, dotenv and dot-properties. */
import { spawnSync } from 'node:child_process'
import { parse as parseProperties } from 'dot-properties'
import { parse as parseEnv } from 'dotenv'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { load, render, toJS } from '../../src/library/index.js'
import { Choices, RUNS, tapes } from '../edit/random/choices.js'
import { dataOf, randomTransfer, type Node } from '../edit/random/model.js'
import { Page } from '../edit/random/page.js'
import { edited } from '../edit/support.js'
import { expectKept } from './story.js'

const CONFIGPARSER = `
import configparser, json, sys
def read(text):
    parser = configparser.ConfigParser(interpolation=None)
    parser.optionxform = str
    parser.read_string(text)
    return {name: dict(parser[name]) for name in parser.sections()}
print(json.dumps([read(text) for text in json.load(sys.stdin)]))`

function readIni(texts: string[]): unknown[] {
  const { stdout, stderr } = spawnSync('python3', ['-c', CONFIGPARSER], { input: JSON.stringify(texts) })
  expect(String(stderr)).toBe('')
  return JSON.parse(String(stdout))
}

const DIALECTS = {
  ini: {
    hasSections: true,
    readAll: readIni,
    leads: ['', '\t'],
    separators: [' = ', '=', ': ', '   = '],
    awkward: ['', 'a;b', 'x#', 'a = ', '[', ']', '\\', 'é😀', "it's ", 'a\nb', 'a\n\nb', '%', '${x}'],
    keyParts: ['', 'a b', 'a.b', 'é'],
    spell: (text, choices) => text.replace(' ', choices.pick([' ', ' ', '\n\t\t'])),
  },
  env: {
    readAll: (texts) => texts.map((text) => parseEnv(text)),
    leads: ['', 'export '],
    separators: ['=', '=', ' = '],
    awkward: ['', ' ', '#', '$A', '\\', '\\n', 'é😀', '"', '\n', '`', '= '],
    keyParts: ['', 'a.b', 'a-b'],
    spell: (text, choices) => choices.pick([text, `'${text}'`, `"${text}"`, `"${text.replace(' ', '\n')}"`]),
    hasCommentsBeside: true,
  },
  properties: {
    readAll: (texts) => texts.map((text) => parseProperties(text)),
    leads: ['', '  '],
    separators: ['=', ' = ', ': ', ' '],
    awkward: ['', ' ', '#', '!', '\\', '\\u', 'é😀', '"', '\n', '\r', '\t', '= ', ':'],
    keyParts: ['', 'a b', '#', '=', ':', 'é', '\\'],
    spell: (text, choices) => choices.pick([text, text.replace(' ', ' \\\n    '), text.replace('e', '\\u0065')]),
  },
}

const scalar = (key: string, text: string): Node => ({ key, kind: 'scalar', scalar: text, children: [] })

function randomCase(dialect, tape) {
  const choices = new Choices(tape)
  const page = new Page(choices, '#')
  const lead = choices.pick(dialect.leads)
  const writeEntries = (parent: Node) => {
    for (let count = choices.below(5); count > 0; count--) {
      const text = `some text ${choices.id()}`
      const written = dialect.spell(text, choices)
      const node = scalar(`k${choices.id()}`, /[^\\]\n/.test(written) ? text.replace(' ', '\n') : text)
      parent.children.push(node)
      page.above(lead, node, parent)
      for (const [at, line] of (lead + node.key + choices.pick(dialect.separators) + written).split('\n').entries()) {
        if (at > 0) page.endLine()
        page.put(line, node)
      }
      if (dialect.hasCommentsBeside) page.endLineOf(node)
      else page.endLine()
    }
  }
  const root: Node = { kind: 'object', children: [] }
  if (!dialect.hasSections) writeEntries(root)
  for (let count = dialect.hasSections ? 1 + choices.below(3) : 0; count > 0; count--) {
    const section: Node = { key: `s${choices.id()}`, kind: 'object', children: [] }
    root.children.push(section)
    page.above('', section, root)
    page.put(`[${section.key}]`, section)
    page.endLineOf(section)
    writeEntries(section)
  }
  return { choices, page, root }
}

/** Makes one edit to the model, and gives the jq that does the same. */
function randomEdit(dialect, choices: Choices, root: Node) {
  const isOfSections = dialect.hasSections && (root.children.length === 0 || choices.oneIn(3))
  const parent = dialect.hasSections && !isOfSections ? choices.pick(root.children) : root
  const path = parent === root ? '.' : `.[${JSON.stringify(parent.key)}]`
  const { children } = parent
  const action = children.length === 0 ? 'add' : choices.pick(['set', 'add', 'delete', 'rename', 'move'])
  const at = choices.below(children.length + Number(action === 'add'))
  const newKey = () => `${choices.pick(dialect.keyParts)}k${choices.id()}`
  const text = () => `${choices.pick(dialect.awkward)}v${choices.id()}${choices.pick(dialect.awkward)}.`
  const fresh: Node = isOfSections
    ? { key: newKey(), kind: 'object', children: [scalar(newKey(), text())] }
    : scalar(newKey(), text())
  const entry = JSON.stringify({ key: fresh.key, value: dataOf(fresh) })
  const rearranged = (update: string) => `${path} |= (to_entries | ${update} | from_entries)`
  if (action === 'set' && !isOfSections) {
    Object.assign(children[at], { scalar: fresh.scalar, isNear: true })
    return { expression: rearranged(`.[${at}].value = ${JSON.stringify(fresh.scalar)}`) }
  }
  if (action === 'rename') {
    Object.assign(children[at], { key: fresh.key, isNear: true })
    return { expression: rearranged(`.[${at}].key = ${JSON.stringify(fresh.key)}`) }
  }
  if (action === 'delete') {
    children.splice(at, 1)
    return { expression: rearranged(`del(.[${at}])`) }
  }
  if (action === 'move') {
    children.push(...children.splice(0, at))
    return { expression: rearranged(`.[${at}:] + .[:${at}]`), moves: true }
  }
  children.splice(at, 0, fresh)
  return { expression: rearranged(`.[:${at}] + [${entry}] + .[${at}:]`) }
}

const hasPython = !spawnSync('python3', ['--version']).error

describe.each(Object.entries(DIALECTS))('%s', (format, dialect) => {
  /** The other reader gets all texts at once, since it may be another process. */
  function check(name: string, run: (tape: number[], claim: (text, root, story) => void) => void) {
    test.skipIf(dialect.readAll === readIni && !hasPython)(name, () => {
      const claims = []
      const claim = (text, root, story) => claims.push({ text, data: dataOf(root), story })
      fc.assert(
        fc.property(tapes, (tape) => run(tape, claim)),
        RUNS,
      )
      const read = dialect.readAll(claims.map(({ text }) => text))
      claims.forEach(({ data, story }, at) => expect(read[at], story).toEqual(data))
    })
  }

  check('each save reads back right, and keeps the comments and the lines away from its edit', (tape, claim) => {
    const { choices, page, root } = randomCase(dialect, tape)
    let { text } = page
    let isInOrder = true
    expect(toJS(load(text, { format }))).toEqual(dataOf(root))
    for (let step = choices.below(4); step >= 0; step--) {
      const { expression, moves } = randomEdit(dialect, choices, root)
      const before = text
      text = edited(format, before, expression)
      isInOrder &&= !moves
      const story = `${before}\n${expression}\n\n${text}\n`
      claim(text, root, story)
      expectKept(text, page.keptComments(root), page.farLines(root), isInOrder, story)
    }
  })

  check('many edits in one save read back right', (tape, claim) => {
    const { choices, page, root } = randomCase(dialect, tape)
    const expression = Array.from({ length: 6 }, () => randomEdit(dialect, choices, root).expression).join(' | ')
    const text = edited(format, page.text, expression)
    claim(text, root, `${page.text}\n${expression}\n\n${text}\n`)
  })

  check('what is printed reads back right', (tape, claim) => {
    const { choices, root } = randomCase({ ...dialect, keyParts: [''] }, tape)
    for (let step = 0; step < 6; step++)
      randomEdit(format === 'env' ? { ...dialect, keyParts: [''] } : dialect, choices, root)
    const text = render(dataOf(root), { format })
    expect(toJS(load(text, { format })), text).toEqual(dataOf(root))
    claim(text, root, text)
  })

  if (!dialect.hasSections) return
  check('an entry that moves to another section takes its comments along', (tape, claim) => {
    const { choices, page, root } = randomCase(dialect, tape)
    const sections = root.children.length
    const expression = randomTransfer(choices, root)
    const isBetweenSections = root.children.length === sections && root.children.every(({ kind }) => kind === 'object')
    if (!expression || !isBetweenSections) return
    const text = edited(format, page.text, expression)
    const story = `${page.text}\n${expression}\n\n${text}\n`
    claim(text, root, story)
    expectKept(text, page.keptComments(root), [], false, story)
  })
})
