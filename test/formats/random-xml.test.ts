/** Random XML and random edits of it, read by @rgrove/parse-xml. */
import { parseXml } from '@rgrove/parse-xml'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { load, render, toJS } from '../../src/library/index.js'
import { Choices, RUNS, tapes } from '../edit/random/choices.js'
import { Page } from '../edit/random/page.js'
import { edited } from '../edit/support.js'
import { expectKept } from './story.js'

const AWKWARD = ['', '', '<', '&', '&amp;', '>', ']]>', '"', "'", 'é😀', 'a\nb', 'a\rb', 'a\tb', 'a  b', '<!--']
const NAMES = ['a', 'b', 'c', 'é-1.x']

const element = (name, text = '') => ({ name, text, attributes: {}, children: [] })

/** The document in order, as the other reader sees it. */
function outlineOfText(text: string) {
  const outline = ({ name, attributes, children }) => ({
    name,
    text: children
      .map((child) => (child.type === 'text' ? child.text : ''))
      .join('')
      .trim(),
    attributes: { ...attributes },
    children: children.filter(({ type }) => type === 'element').map(outline),
  })
  return outline(parseXml(text).root)
}

const outlineOf = ({ name, text, attributes, children }) => ({
  name,
  text,
  attributes,
  children: children.map(outlineOf),
})

function dataOf({ text, attributes, children }) {
  const data = Object.fromEntries(Object.entries(attributes).map(([name, value]) => [`@${name}`, value]))
  for (const { name } of children) {
    const group = children.filter((child) => child.name === name).map(dataOf)
    data[name] = group.length > 1 ? group : group[0]
  }
  if (Object.keys(data).length === 0) return text || null
  return text ? { ...data, '#text': text } : data
}

const asComments = (text: string) => text.replace(/# note \d+;/g, '<!-- $& -->')

function randomCase(tape) {
  const choices = new Choices(tape)
  const page = new Page(choices, '#')
  const unit = choices.pick(['  ', '\t', ''])
  const spelledText = (node) => {
    const id = choices.id()
    node.text += `t${id} & u`
    return choices.pick([`t${id} &amp; u`, `<![CDATA[t${id} & u]]>`, `&#116;${id} &#x26;<?pi?> u`])
  }
  /** With no `indent` it stays on one line, and may have text between its children. */
  const write = (node, depth, indent) => {
    page.put(`<${node.name}`, node)
    // Each element has something of its own, so that it is clear which one of a list an edit meant.
    const count = choices.pick([0, 0, 1, 3])
    for (let at = 0; at < count; at++) {
      const [name, quote] = [`k${choices.id()}`, choices.pick(['"', "'"])]
      node.attributes[name] = `<${name} x`
      page.put(`${choices.pick([' ', '  '])}${name}${choices.pick(['=', ' = '])}${quote}&lt;${name} x${quote}`, node)
    }
    const childCount = depth === 0 ? 0 : choices.pick([3, 0, 0, 1, 5])
    if (childCount === 0 && count > 0 && choices.oneIn(2)) return page.put(choices.pick(['/>', ' />']), node)
    page.put('>', node)
    const inner = indent === undefined || childCount === 0 || choices.oneIn(4) ? undefined : indent + unit
    if (childCount === 0) page.put(choices.pick(['', ' ']) + spelledText(node), node)
    if (inner !== undefined) page.endLineOf(node, true)
    for (let at = 0; at < childCount; at++) {
      const child = element(choices.pick(NAMES))
      node.children.push(child)
      if (inner !== undefined) page.above(inner, child, node)
      else if (choices.oneIn(3)) page.put(spelledText(node), node)
      page.put(inner ?? '', child)
      write(child, depth - 1, inner)
      if (inner !== undefined) page.endLineOf(child)
    }
    page.put(`${inner === undefined ? '' : indent}</${node.name}>`, node)
  }
  const root = element('root')
  write(root, 3, '')
  page.endLine()
  return { choices, page, root, text: asComments(page.text) }
}

/** jq that takes any element as an object, and the elements of one name as a list. */
const DEFINITIONS =
  'def open: if type == "object" then . else {"#text": .} end; def all: if type == "array" then . else [.] end;'

/** Makes one edit to the model, and gives the jq that does the same. */
function randomEdit(choices: Choices, root) {
  let node = root
  let within = (update) => `.root |= (open | ${update})`
  const groupOf = (name) => node.children.filter((child) => child.name === name)
  while (node.children.length > 0 && !choices.oneIn(3)) {
    const [child, outer] = [choices.pick(node.children), within]
    const position = groupOf(child.name).indexOf(child)
    within = (update) => outer(`.["${child.name}"] |= (all | .[${position}] |= (open | ${update}))`)
    node = child
  }
  const text = `${choices.pick(AWKWARD)}v${choices.id()}${choices.pick(AWKWARD)}`
  const literal = JSON.stringify(text)
  const child = choices.pick(node.children)
  const group = child ? groupOf(child.name) : []
  const attribute = choices.pick(Object.keys(node.attributes))
  const newName = `n${choices.id()}`
  const renamed = (from, to) => `with_entries(if .key == "${from}" then .key = "${to}" end)`
  const edits = {
    'set the text': () => ((node.text = text), `."#text" = ${literal}`),
    'extend the text': () => ((node.text += text), `."#text" += ${literal}`),
    'add an attribute': () => ((node.attributes[newName] = text), `."@${newName}" = ${literal}`),
    'add a name': () => {
      node.children.push({ ...element(newName), children: [element('x', text)] })
      return `.${newName} = {x: ${literal}}`
    },
    ...(attribute && {
      'set an attribute': () => ((node.attributes[attribute] += text), `."@${attribute}" += ${literal}`),
      'rename an attribute': () => {
        node.attributes[newName] = node.attributes[attribute]
        delete node.attributes[attribute]
        return renamed(`@${attribute}`, `@${newName}`)
      },
      'delete an attribute': () => (delete node.attributes[attribute], `del(."@${attribute}")`),
    }),
    ...(child && {
      'add an item': () => {
        node.children.splice(node.children.indexOf(child) + 1, 0, element(child.name, text))
        const at = group.indexOf(child) + 1
        return `.["${child.name}"] |= (all | .[:${at}] + [${literal}] + .[${at}:])`
      },
      'delete an item': () => {
        node.children.splice(node.children.indexOf(child), 1)
        return `.["${child.name}"] |= (all | del(.[${group.indexOf(child)}]))`
      },
      'rename the items': () => {
        const update = renamed(child.name, newName)
        for (const item of group) Object.assign(item, { name: newName, isNear: true })
        return update
      },
      'reverse the items': () => {
        node.children = node.children.map((one) => (group.includes(one) ? group.at(-1 - group.indexOf(one)) : one))
        return `.["${child.name}"] |= (all | reverse)`
      },
    }),
  }
  const action = choices.pick(Object.keys(edits))
  node.isNear = true
  return { expression: within(edits[action]()), action }
}

test('our reader and the other agree, on documents and on what one changed character makes of them', () => {
  const property = fc.property(tapes, (tape) => {
    const { choices, root, text } = randomCase(tape)
    expect(toJS(load(text, { format: 'xml' })), text).toEqual({ root: dataOf(root) })
    for (let tries = 0; tries < 10; tries++) {
      const at = choices.below(text.length)
      const broken = text.slice(0, at) + choices.pick(['', ...'<>&"\'/= -]?!;#x\r\t\x01']) + text.slice(at + 1)
      const attempt = (read) => {
        try {
          return read()
        } catch (error) {
          if (!/^(Input|Xml)Error$/.test(error.name)) throw error
          return 'refused'
        }
      }
      const wanted = attempt(() => {
        const outline = outlineOfText(broken.toWellFormed())
        return { [outline.name]: dataOf(outline) }
      })
      expect(
        attempt(() => toJS(load(broken, { format: 'xml', strict: true }))),
        broken,
      ).toEqual(wanted)
    }
  })
  fc.assert(property, RUNS)
})

test('each save keeps the order of all elements, the comments, and the lines away from its edit', () => {
  const property = fc.property(tapes, (tape) => {
    const { choices, page, root, text: original } = randomCase(tape)
    let text = original
    let isInOrder = true
    for (let step = choices.below(4); step >= 0; step--) {
      const { expression, action } = randomEdit(choices, root)
      const before = text
      text = edited('xml', before, DEFINITIONS + expression)
      isInOrder &&= action !== 'reverse the items'
      const story = `${before}\n${expression}\n\n${text}\n`
      expect(outlineOfText(text), story).toEqual(outlineOf(root))
      expectKept(text, page.keptComments(root), page.farLines(root).map(asComments), isInOrder, story)
    }
  })
  fc.assert(property, RUNS)
})

test('many edits in one save read back right', () => {
  const property = fc.property(tapes, (tape) => {
    const { choices, root, text: before } = randomCase(tape)
    const expression = Array.from({ length: 6 }, () => randomEdit(choices, root).expression).join(' | ')
    const text = edited('xml', before, DEFINITIONS + expression)
    expect(dataOf(outlineOfText(text)), `${before}\n${expression}\n\n${text}\n`).toEqual(dataOf(root))
  })
  fc.assert(property, RUNS)
})

test('an element that moves to another parent takes its comments along', () => {
  const property = fc.property(tapes, (tape) => {
    const { page, root, text: before } = randomCase(tape)
    const isOnly = (one, siblings) => siblings.filter(({ name }) => name === one.name).length === 1
    const parent = root.children.find((one) => isOnly(one, root.children) && one.children.length > 0)
    const child = parent?.children.find((one) => isOnly(one, parent.children))
    if (!child) return
    const from = `.root["${parent.name}"]["${child.name}"]`
    const text = edited('xml', before, `.root.new["${child.name}"] = ${from} | del(${from})`)
    parent.children.splice(parent.children.indexOf(child), 1)
    root.children.push({ ...element('new'), children: [child] })
    const story = `${before}\n${from}\n\n${text}\n`
    expect(outlineOfText(text), story).toEqual(outlineOf(root))
    expectKept(text, page.keptComments(root), [], false, story)
  })
  fc.assert(property, RUNS)
})

test('what is printed reads back right', () => {
  const property = fc.property(tapes, (tape) => {
    const { choices, root } = randomCase(tape)
    for (let step = 0; step < 10; step++) randomEdit(choices, root)
    const text = render({ root: dataOf(root) }, { format: 'xml', compact: choices.oneIn(2) })
    expect(dataOf(outlineOfText(text)), text).toEqual(dataOf(root))
  })
  fc.assert(property, RUNS)
})
