/** Random edits of JSON5 and of front matter, read by json5, js-yaml and smol-toml. */
import fc from 'fast-check'
import { CORE_SCHEMA, load as loadYaml } from 'js-yaml'
import JSON5 from 'json5'
import { parse as parseToml } from 'smol-toml'
import { describe, expect, test, vi } from 'vitest'
import { load, render, toJS } from '../../src/library/index.js'
import { Choices, RUNS, tapes } from '../edit/random/choices.js'
import { dataOf, randomEdit, randomNode, randomTransfer } from '../edit/random/model.js'
import { Page } from '../edit/random/page.js'
import { writeJson, writeToml, writeYaml } from '../edit/random/writers.js'
import { edited } from '../edit/support.js'
import { expectKept } from './story.js'

const BODY = '\n# Title\n\n---\nkey: value\n+++\n```\n{a\n```\n'

/** JSON with comments, in JSON5's other spellings. Each line is respelled alone, and always alike. */
function asJson5(text: string): string {
  return text
    .replace(/"(k\d*[0-6])"/g, '$1')
    .replace(/"([^"\n]*[1-5])"(?=[\s,:\]}])/g, "'$1'")
    .replace(/(?<=[\s:[])\d+7(?=[\s,\]}])/g, (digits) => `0x${Number(digits).toString(16)}`)
}

function frontMatter(mark: string, write, parse) {
  return {
    format: 'markdown',
    mark: '#',
    write,
    dress: (text, eol) => mark + eol + text + mark + eol + BODY.replaceAll('\n', eol),
    read(text) {
      const [before, front, ...body] = text.replaceAll('\r\n', '\n').split(new RegExp(`^[${mark[0]}]{3}\n`, 'm'))
      expect([before, body.join(`${mark}\n`)]).toEqual(['', BODY])
      return /^\s*[^#\s]/m.test(front) ? parse(front) : {}
    },
  }
}

const DIALECTS = {
  JSON5: { format: 'json5', mark: '//', write: writeJson, respell: asJson5, read: JSON5.parse },
  'YAML front matter': frontMatter('---', writeYaml, (text) => loadYaml(text, { schema: CORE_SCHEMA })),
  'TOML front matter': frontMatter('+++', writeToml, parseToml),
}

function randomCase({ mark, write, respell = (text) => text, dress = (text) => text }, tape) {
  const choices = new Choices(tape)
  const root = randomNode(choices, 3, 'object')
  const page = new Page(choices, mark)
  write(page, root)
  const own = page.text.replace(/^---.*\r?\n/m, '')
  const text = dress(respell(own), page.text.includes('\r') ? '\r\n' : '\n')
  const farLines = () =>
    page
      .farLines(root)
      .map(respell)
      .filter((line) => !line.startsWith('---'))
  return { choices, root, page, text, farLines }
}

describe.each(Object.entries(DIALECTS))('%s', (_, dialect) => {
  test('each save reads back right, and keeps the comments and the lines away from its edit', () => {
    const property = fc.property(tapes, (tape) => {
      const { choices, root, page, text: original, farLines } = randomCase(dialect, tape)
      let text = original
      let isInOrder = true
      for (let step = choices.below(4); step >= 0; step--) {
        const { expression, moves } = randomEdit(choices, root)
        const before = text
        text = edited(dialect.format, before, expression)
        isInOrder &&= !moves
        const story = `${before}\n${expression}\n\n${text}\n`
        expect(dialect.read(text), story).toEqual(dataOf(root))
        expectKept(text, page.keptComments(root), farLines(), isInOrder, story)
      }
    })
    fc.assert(property, RUNS)
  })
})

test('JSON5: a move to another object, and many edits in one save, read back right', () => {
  const property = fc.property(tapes, (tape) => {
    const { choices, root, text: before } = randomCase(DIALECTS.JSON5, tape)
    const move = randomTransfer(choices, root) ?? '.'
    const edits = Array.from({ length: choices.below(5) }, () => `(${randomEdit(choices, root).expression})`)
    const expression = [move, ...edits].join(' | ')
    const text = edited('json5', before, expression)
    expect(JSON5.parse(text), `${before}\n${expression}\n\n${text}\n`).toEqual(dataOf(root))
    expect(JSON5.parse(render(dataOf(root), { format: 'json5' }))).toEqual(dataOf(root))
  })
  fc.assert(property, RUNS)
})

test('JSON5: our parser and the json5 package agree on any run of tokens', () => {
  vi.spyOn(console, 'warn').mockImplementation(() => {}) // The package remarks on U+2028.
  const characters = fc.constantFrom(
    ...'\'"\\0189xuaeEnv.+-/*, :\n\r\u2028\u00a0$_é',
    '0041',
    'NaN',
    'Infinity',
    'null',
  )
  const run = fc.string({ unit: characters, minLength: 1, maxLength: 5 })
  const frames = fc.constantFrom('[@]', '["@"]', "['\\@']", '{@: 1}', '{a\\u@: 1}', '[1@]', '[/*@*/]', '[0x@]')
  const attempt = (read) => {
    try {
      return read()
    } catch (error) {
      if (!/^(Input|Syntax)Error$/.test(error.name)) throw error
      return 'refused'
    }
  }
  const property = fc.property(frames, run, (frame, inside) => {
    const text = `${frame.replace('@', () => inside)}\n`
    expect(
      attempt(() => toJS(load(text, { format: 'json5' }))),
      text,
    ).toEqual(attempt(() => JSON5.parse(text)))
  })
  fc.assert(property, { ...RUNS, numRuns: 20 * RUNS.numRuns })
})
