/** HCL as a tree, in the shape of Terraform's JSON syntax. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { formatPlace, placeInText } from '../../support/place.js'
import { quoted } from '../../support/words.js'
import { attachSyntax } from '../../syntax/node-syntax.js'
import { DictBuilder, listOf } from '../../tree/built.js'
import { Marked, type MarkedValue } from '../../tree/marks.js'
import type { Container, Dict } from '../../tree/value.js'
import { invisibleHint, refuseForeign } from '../detection/foreign.js'
import { textOf, wholeInput, type Document, type LoadContext, type Loading } from '../loader.js'
import {
  HclFault,
  type Attribute,
  type Block,
  type Expression,
  type ObjectNode,
  type ParsedHcl,
  type Tuple,
} from './nodes.js'
import { isBlockList, membersOf, namesOf, subgroupsOf, type Group, type Member } from './outline.js'
import { parseHcl } from './parser.js'
import { FILE_OF_VARIABLES } from './recognise.js'
import { hclRoot } from './syntax.js'
import { hclMarks } from './write.js'

export interface HclSyntax extends ParsedHcl {
  readonly text: string
  /** False in a file of variables, where a string is always text. */
  readonly hasTemplates: boolean
  /** What each container was read from, so that a copy can keep its text. It is filled only for editing. */
  readonly sources: ReadonlyMap<Container, Tuple | ObjectNode | Block | Group>
}

export interface HclDocument extends Document {
  readonly syntax: HclSyntax
}

export function loadHcl(window: ByteWindow, context: LoadContext): Loading<HclDocument> {
  return loadWith(window, context, !FILE_OF_VARIABLES.test(context.name))
}

export function loadVariables(window: ByteWindow, context: LoadContext): Loading<HclDocument> {
  return loadWith(window, context, false)
}

function* loadWith(window: ByteWindow, context: LoadContext, hasTemplates: boolean): Loading<HclDocument> {
  const bytes = yield* wholeInput(window)
  if (!context.strict) refuseForeign(bytes, context)
  const text = textOf(bytes, context)
  try {
    const parsed = parseHcl(text, hasTemplates)
    const builder = new TreeBuilder(text, hasTemplates, context)
    const value = builder.dict(membersOf(parsed.root.items))
    attachSyntax(value, () => hclRoot(text, parsed.root, context.list), context.keepsSyntax)
    yield [{ value, line: 1, syntax: { ...parsed, text, hasTemplates, sources: builder.sources } }]
  } catch (error) {
    if (!(error instanceof HclFault)) throw error
    const place = placeInText(context.name, text, error.offset)
    throw new InputError(`invalid HCL: ${error.message}`, { place, hint: invisibleHint(place) })
  }
}

class TreeBuilder {
  readonly sources = new Map<Container, Tuple | ObjectNode | Block | Group>()
  private hasWarned = false

  constructor(
    private readonly text: string,
    private readonly hasTemplates: boolean,
    private readonly context: LoadContext,
  ) {}

  dict(members: ReadonlyMap<string, Member>): Dict {
    const builder = new DictBuilder()
    for (const [name, member] of members)
      builder.set(name, member.kind === 'group' ? this.group(member) : this.value(member.value))
    return builder.build()
  }

  private group(group: Group): Container {
    const { blocks } = group
    const subgroups = subgroupsOf(group)
    if (subgroups) return this.noted(this.dict(subgroups), group)
    const bodies = blocks.map((block) => this.noted(this.dict(membersOf(block.body.items)), block))
    return isBlockList(namesOf(blocks[0]!), blocks.length, this.context.list)
      ? this.noted(listOf(bodies), group)
      : bodies[0]!
  }

  private value(node: Expression): MarkedValue {
    if (node.kind === 'tuple') return this.noted(listOf(node.items.map((item) => this.value(item))), node)
    if (node.kind !== 'object') {
      const marks = hclMarks(node, this.hasTemplates)
      return marks ? new Marked(node.value, marks) : node.value
    }
    const members = membersOf(node.items, true)
    if (members.size < node.items.length)
      this.warnOfRepeat(node.items.find((item) => members.get(item.key.name) !== item)!)
    return this.noted(this.dict(members), node)
  }

  private noted<Made extends Container>(container: Made, source: Tuple | ObjectNode | Block | Group): Made {
    if (this.context.keepsSyntax) this.sources.set(container, source)
    return container
  }

  private warnOfRepeat({ key }: Attribute): void {
    if (this.hasWarned) return
    this.hasWarned = true
    const place = formatPlace(placeInText(this.context.name, this.text, key.start))
    this.context.reporter.warn(`${place}: duplicate key ${quoted(key.name)}; the last one wins`)
  }
}
