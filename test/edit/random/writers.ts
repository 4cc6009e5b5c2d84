/** A model as JSON, YAML or TOML, in a layout that varies from node to node. */
import type { Node } from './model.js'
import type { Page } from './page.js'

interface BracketStyle {
  readonly unit: string
  readonly hasTrailingCommas: boolean
  key(key: string): string
  scalar(node: Node): string
  mayBreak(node: Node): boolean
}

/** With no `indent` it stays on one line. */
function writeBrackets(page: Page, node: Node, style: BracketStyle, indent: string | undefined): void {
  if (node.kind === 'scalar') return page.put(style.scalar(node), node)
  const { choices } = page
  const [open, close] = node.kind === 'list' ? '[]' : '{}'
  const inner = indent !== undefined && style.mayBreak(node) && !choices.oneIn(4) ? indent + style.unit : undefined
  const padding = inner === undefined ? choices.pick(['', ' ']) : ''
  const hasLastComma = inner !== undefined && style.hasTrailingCommas && choices.oneIn(2)
  page.put(open + padding, node)
  if (inner !== undefined) page.endLineOf(node, true)
  for (const child of node.children) {
    const isLast = child === node.children.at(-1)
    if (inner !== undefined) page.above(inner, child, node)
    page.put((inner ?? '') + (child.key === undefined ? '' : style.key(child.key)), child)
    writeBrackets(page, child, style, inner)
    if (!isLast || hasLastComma) page.put(inner === undefined ? ', ' : ',', child)
    if (inner !== undefined) page.endLineOf(child)
  }
  page.put((inner === undefined ? padding : indent) + close, node)
}

export function writeJson(page: Page, root: Node, { isStrict = false, isOneLine = false } = {}): void {
  const { choices } = page
  const colon = choices.pick([': ', ':', ' : '])
  const style: BracketStyle = {
    unit: choices.pick(['  ', '    ', '\t']),
    hasTrailingCommas: !isStrict,
    key: (key) => `"${key}"${colon}`,
    scalar: ({ scalar }) =>
      typeof scalar === 'string' ? `"${scalar.replace('e', choices.pick(['e', '\\u0065']))}"` : spelled(page, scalar),
    mayBreak: () => true,
  }
  writeBrackets(page, root, style, isOneLine ? undefined : '')
  page.endLine()
}

function spelled({ choices }: Page, number: Node['scalar']): string {
  return String(number) + (Number.isInteger(number) ? '' : choices.pick(['', '0']))
}

function quotedOrNumber(page: Page, { scalar }: Node, quotes: readonly string[]): string {
  const quote = page.choices.pick(quotes)
  if (typeof scalar === 'string') return quote + scalar + quote
  return Number.isInteger(scalar) && page.choices.oneIn(4) ? `0x${Number(scalar).toString(16)}` : spelled(page, scalar)
}

export function writeYaml(page: Page, root: Node): void {
  const { choices } = page
  const unit = choices.pick(['  ', '    ', '   '])
  const listUnit = choices.pick([unit, ''])
  const flow: BracketStyle = {
    unit,
    hasTrailingCommas: true,
    key: (key) => `${choices.pick([key, key, `"${key}"`])}: `,
    scalar: (node) => quotedOrNumber(page, node, ['', '', '"', "'"]),
    mayBreak: () => choices.oneIn(3),
  }
  const writeBlock = (node: Node, indent: string, isCompact: boolean): void => {
    for (const child of node.children) {
      const sharesLine = isCompact && child === node.children[0]
      if (!sharesLine) page.above(indent, child, node)
      page.put((sharesLine ? '' : indent) + (child.key === undefined ? '-' : flow.key(child.key).trimEnd()), child)
      writeValue(child, indent)
    }
  }
  const writeValue = (node: Node, indent: string): void => {
    const isBlock = node.children.length > 0 && !choices.oneIn(4)
    if (isBlock && node.key === undefined && !choices.oneIn(4)) {
      page.put(' ', node)
      return writeBlock(node, `${indent}  `, true)
    }
    if (choices.oneIn(8)) page.put(` &a${choices.id()}`, node)
    if (isBlock) {
      page.endLineOf(node)
      writeBlock(node, indent + (node.kind === 'list' && node.key !== undefined ? listUnit : unit), false)
    } else if (typeof node.scalar === 'string' && choices.oneIn(3)) {
      const header = choices.pick(['|-', '>-'])
      page.put(` ${header}`, node)
      page.endLineOf(node)
      for (const line of header === '|-' ? [node.scalar] : node.scalar.split(' ')) {
        page.put(indent + unit + line, node)
        page.endLine()
      }
    } else {
      page.put(choices.pick([' ', ' ', '   ']), node)
      writeBrackets(page, node, flow, indent + unit)
      page.endLineOf(node)
    }
  }
  writeHeading(page, root)
  if (choices.oneIn(3)) {
    page.put('---', root)
    page.endLine()
  }
  if (root.children.length > 0) return writeBlock(root, '', false)
  writeBrackets(page, root, flow, undefined)
  page.endLine()
}

function writeHeading(page: Page, root: Node): void {
  if (!page.choices.oneIn(2)) return
  page.comment('', root, true)
  page.endLine()
}

export function writeToml(page: Page, root: Node): void {
  const { choices } = page
  const equals = choices.pick([' = ', '='])
  const indent = choices.pick(['', '', '  '])
  const inline: BracketStyle = {
    unit: '    ',
    hasTrailingCommas: true,
    key: (key) => choices.pick([key, key, `"${key}"`]) + equals,
    scalar: (node) => quotedOrNumber(page, node, ['"', '"', "'", '"""', "'''"]),
    mayBreak: ({ kind }) => kind === 'list',
  }
  const writePair = (node: Node, parent: Node, prefix: string, lead: string): void => {
    if (node.kind === 'object' && node.children.length > 0 && choices.oneIn(2))
      return node.children.forEach((child) => writePair(child, node, `${prefix}${node.key}.`, lead))
    page.above(lead, node, parent)
    page.put(lead + prefix + inline.key(node.key!), node)
    writeBrackets(page, node, inline, lead)
    page.endLineOf(node)
  }
  const writeTable = (table: Node, prefix: string): void => {
    const isTable = ({ kind }: Node): boolean => kind === 'object'
    const fitsSections = (node: Node): boolean =>
      isTable(node) || (node.children.length > 0 && node.children.every(isTable))
    const sections = table.children.filter((node) => fitsSections(node) && !choices.oneIn(4))
    const pairs = table.children.filter((node) => !sections.includes(node))
    table.children = [...pairs, ...sections]
    for (const node of pairs) writePair(node, table, '', prefix && indent)
    for (const node of sections) {
      for (const section of isTable(node) ? [node] : node.children) {
        page.above('', section, node === section ? table : node)
        page.put(isTable(node) ? `[${prefix}${node.key}]` : `[[${prefix}${node.key}]]`, section)
        page.endLineOf(section)
        writeTable(section, `${prefix}${node.key}.`)
      }
    }
  }
  writeHeading(page, root)
  writeTable(root, '')
}
