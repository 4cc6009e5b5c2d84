/**
 * HCL's bodies, with positions. tree-sitter's grammar takes many times as long to start and to run, and hcl2json gives no
 * positions. A test holds this parser to hcl2json.
 */
import { MAX_TEXT_DEPTH } from '../../tree/value.js'
import { TOO_DEEP } from '../loader.js'
import { ExpressionParser } from './expressions.js'
import { HclFault, type Block, type BodyNode, type Name, type ParsedHcl, type Statement } from './nodes.js'

/** Throws an `HclFault`. */
export function parseHcl(text: string, hasTemplates: boolean): ParsedHcl {
  const parser = new BodyParser(text, hasTemplates)
  return { root: parser.body(undefined), lineComments: parser.lineComments }
}

class BodyParser extends ExpressionParser {
  /** `braceAt` is where the block's brace is. The file itself has none. */
  body(braceAt: number | undefined): BodyNode {
    const { text, at: start } = this
    const items: Statement[] = []
    const isClosed = (): boolean => (braceAt === undefined ? this.at === text.length : text[this.at] === '}')
    for (this.skip(true); !isClosed(); this.skip(true)) {
      if (this.at === text.length) throw new HclFault('this block is never closed', braceAt!)
      items.push(this.statement())
      this.skip(false)
      // Only a block that is one line, as in `a { b = 1 }`, may close on the line of its attribute.
      const closesOneLine = isClosed() && items.length === 1 && !text.slice(start, items[0]!.start).includes('\n')
      if (!this.isAtLineEnd && !closesOneLine) throw this.unexpected('the end of the line')
    }
    return { start, end: this.at, items }
  }

  private statement(): Statement {
    const key = this.bareName()
    if (!key) throw this.unexpected('an attribute or a block')
    this.skip(false)
    return this.text[this.at] === '=' ? this.attribute(key, /=/y) : this.block(key)
  }

  private bareName(): Name | undefined {
    const start = this.at
    const name = this.name()
    return name === undefined ? undefined : { start, end: this.at, name }
  }

  private block(type: Name): Block {
    const keys = [type]
    for (; !this.take('{'); this.skip(false)) {
      const quoted = this.text[this.at] === '"' ? this.string() : undefined
      const label = quoted ? { start: quoted.start, end: quoted.end, name: quoted.value as string } : this.bareName()
      if (!label) throw this.unexpected(keys.length === 1 ? '=, a label or {' : 'a label or {')
      keys.push(label)
    }
    if ((this.depth += keys.length + 1) > MAX_TEXT_DEPTH) throw new HclFault(TOO_DEEP, type.start)
    const body = this.body(this.at - 1)
    this.depth -= keys.length + 1
    return { kind: 'block', start: type.start, end: ++this.at, keys, body }
  }
}
