/** Random texts in every editable format that has comments, and a reader of each that is not ours. */
import { parse as parseHcl } from '@cdktf/hcl2json'
import { parseXml } from '@rgrove/parse-xml'
import { parse as parseProperties } from 'dot-properties'
import { parse as parseEnv } from 'dotenv'
import { CORE_SCHEMA, load as loadYaml } from 'js-yaml'
import JSON5 from 'json5'
import { parse as parseToml } from 'smol-toml'
import type { Choices } from '../edit/random/choices.js'

/** Each key, value and comment has a word of its own, such as `k3`, `v4` and `c5`, so that a text can be searched for it. */
class Writer {
  private count = 0
  constructor(
    readonly choices: Choices,
    private readonly comment: (word: string) => string,
  ) {}

  word = (letter: string) => `${letter}${this.count++}x`
  some = <Item>(make: (at: number, count: number) => Item): Item[] => {
    const count = 2 + this.choices.below(3)
    return Array.from({ length: count }, (_, at) => make(at, count))
  }

  /** What may stand before an entry: blank lines, comments that are set apart, and comments directly above. */
  above(indent: string): string {
    const line = () => (this.choices.oneIn(3) ? '\n' : `${indent}${this.comment(this.word('c'))}\n`)
    return Array.from({ length: this.choices.below(4) }, line).join('')
  }

  /** An entry's line, perhaps with a comment beside it, which may go on in its column. */
  beside(line: string, mayContinue = true): string {
    if (!this.choices.oneIn(3)) return `${line}\n`
    const more =
      mayContinue && this.choices.oneIn(4) ? `${' '.repeat(line.length)} ${this.comment(this.word('c'))}\n` : ''
    return `${line} ${this.comment(this.word('c'))}\n${more}`
  }
}

function yaml(to: Writer, indent = '', isList = false): string {
  const entries = to.some(() => {
    const head = indent + (isList ? '-' : `${to.word('k')}:`)
    const kind = to.choices.below(indent.length < 4 ? 7 : 4)
    const example = () => `${indent}${to.choices.oneIn(2) ? '  ' : ''}# ${to.word('c')}: 1\n`
    const own = [
      () => to.beside(`${head} ${to.word('v')}`),
      () => to.beside(`${head} "${to.word('v')} # no comment"`),
      () => to.beside(`${head} {}`, false) + (isList ? '' : example()),
      () => to.beside(`${head} [${to.word('v')}, ${to.word('v')}]`),
      () => to.beside(head, false) + yaml(to, `${indent}  `),
      () => to.beside(head, false) + yaml(to, `${indent}  `, true),
      () => `${head} |\n${indent}  # ${to.word('v')}\n`,
    ][kind]
    return to.above(indent) + own()
  })
  return entries.join('')
}

function json(to: Writer, quote: string, indent = '  ', isList = false): string {
  const entries = to.some((at, count) => {
    const head = indent + (isList ? '' : `${quote}${to.word('k')}${quote}: `)
    const comma = at < count - 1 ? ',' : ''
    const above = to.above(indent)
    if (indent.length > 4 || !to.choices.oneIn(3)) return above + to.beside(`${head}"${to.word('v')}"${comma}`)
    const [opening, closing] = to.choices.oneIn(2) ? '[]' : '{}'
    const inner = json(to, quote, `${indent}  `, opening === '[')
    return above + to.beside(head + opening, false) + inner + to.beside(indent + closing + comma, false)
  })
  return entries.join('')
}

function toml(to: Writer): string {
  const pair = () => {
    const head = `${to.above('')}${to.word('k')} = `
    if (!to.choices.oneIn(4)) return head.replace(/.*$/, (line) => to.beside(`${line}"${to.word('v')}"`))
    return `${head}[\n${to.some(() => to.above('  ') + to.beside(`  "${to.word('v')}",`)).join('')}]\n`
  }
  const section = () => to.above('') + to.beside(`[${to.word('k')}]`, false) + to.some(pair).join('')
  return to.some(pair).join('') + to.some(section).join('')
}

function xml(to: Writer, indent = '  '): string {
  const entries = to.some(() => {
    const name = to.word('k')
    if (indent.length > 4 || !to.choices.oneIn(3))
      return to.above(indent) + to.beside(`${indent}<${name}>${to.word('v')}</${name}>`, false)
    return `${to.above(indent)}${to.beside(`${indent}<${name}>`, false)}${xml(to, `${indent}  `)}${indent}</${name}>\n`
  })
  return entries.join('')
}

function hcl(to: Writer, indent = '', isObject = false): string {
  const entries = to.some(() => {
    const [above, head] = [to.above(indent), indent + to.word('k')]
    if (indent.length > 2 || !to.choices.oneIn(3)) return above + to.beside(`${head} = "${to.word('v')}"`)
    const isInnerObject = isObject || to.choices.oneIn(2)
    return `${above}${to.beside(`${head} ${isInnerObject ? '= ' : ''}{`, false)}${hcl(to, `${indent}  `, isInnerObject)}${indent}}\n`
  })
  return entries.join('')
}

const settings = (to: Writer, hasBeside: boolean) =>
  to
    .some(
      () =>
        to.above('') + (hasBeside ? to.beside(`${to.word('k')}=${to.word('v')}`) : `${to.word('k')}=${to.word('v')}\n`),
    )
    .join('')

const ini = (to: Writer) => to.some(() => `${to.above('')}[${to.word('k')}]\n${settings(to, true)}`).join('')

const xmlData = (node) =>
  node.type === 'text' ? node.text.trim() : [node.name, node.children.map(xmlData).filter((child) => child !== '')]
const readYaml = (text: string) => loadYaml(text, { schema: CORE_SCHEMA })
const hash = (word: string) => `# ${word}`
const slashes = (word: string) => `// ${word}`

export const SAMPLES = [
  { name: 'a.yaml', comment: hash, write: (to) => yaml(to), read: readYaml },
  {
    name: 'a.md',
    comment: hash,
    write: (to) => `---\n${yaml(to)}---\nText.\n`,
    read: (text) => readYaml(text.split(/^---\r?$/m)[1]),
  },
  { name: 'a.jsonc', comment: slashes, write: (to) => `{\n${json(to, '"')}}\n`, read: JSON5.parse },
  { name: 'a.json5', comment: slashes, write: (to) => `{\n${json(to, '')}}\n`, read: JSON5.parse },
  { name: 'a.toml', comment: hash, write: toml, read: parseToml },
  {
    name: 'a.xml',
    comment: (word) => `<!-- ${word} -->`,
    write: (to) => `<r>\n${xml(to)}</r>\n`,
    read: (text) => xmlData(parseXml(text).root),
  },
  {
    name: 'a.ini',
    comment: (word) => `; ${word}`,
    write: ini,
    read: (text) => parseEnv(text.replace(/^\[.*|(?:^| +);.*/gm, '')),
  },
  { name: 'a.hcl', comment: hash, write: (to) => hcl(to), read: (text) => parseHcl('a.hcl', text) },
  { name: '.env', comment: hash, write: (to) => settings(to, true), read: parseEnv },
  { name: 'a.properties', comment: hash, write: (to) => settings(to, false), read: parseProperties },
].map(({ name, comment, write, read }) => ({
  name,
  read,
  textOf(choices: Choices): string {
    const text = write(new Writer(choices, comment))
    return choices.oneIn(4) ? text.replaceAll('\n', '\r\n') : text
  },
}))
