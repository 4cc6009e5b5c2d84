/** A text being written, which knows whose each line and each comment is. */
import type { Choices } from './choices.js'
import { nodesUnder, type Node } from './model.js'

interface Comment {
  readonly text: string
  readonly owner: Node
  /** It stands among the owner's children, and belongs to none of them. */
  readonly isLoose: boolean
}

export class Page {
  private readonly lines: { text: string; owners: Node[] }[] = [{ text: '', owners: [] }]
  private readonly comments: Comment[] = []
  private readonly eol: string

  constructor(
    readonly choices: Choices,
    private readonly mark: '#' | '//' | undefined,
  ) {
    this.eol = choices.pick(['\n', '\n', '\r\n'])
  }

  get text(): string {
    return this.lines.map(({ text }) => text).join(this.eol)
  }

  put(text: string, owner: Node): void {
    this.lines.at(-1)!.text += text
    this.lines.at(-1)!.owners.push(owner)
  }

  endLine(): void {
    this.lines.push({ text: '', owners: [] })
  }

  /** Ends a line, at times with a comment. */
  endLineOf(owner: Node, isLoose = false): void {
    if (this.mark && this.choices.oneIn(3)) this.comment(this.choices.pick([' ', '   ']), owner, isLoose)
    else this.endLine()
  }

  /** What may stand above an entry: a blank line, a comment that is set apart, and comments of its own. */
  above(indent: string, node: Node, parent: Node): void {
    if (this.choices.oneIn(5)) this.endLine()
    if (!this.mark) return
    if (this.choices.oneIn(7)) {
      this.endLine()
      this.comment(indent, parent, true)
      this.endLine()
    }
    while (this.choices.oneIn(4)) this.comment(indent, node, false)
  }

  comment(lead: string, owner: Node, isLoose: boolean): void {
    const text = `${this.mark} note ${this.choices.id()};`
    this.comments.push({ text, owner, isLoose })
    this.put(lead + text, owner)
    this.endLine()
  }

  /** The comments that the edits so far must have left. */
  keptComments(root: Node): string[] {
    const alive = new Set(nodesUnder(root))
    const kept = this.comments.filter(({ owner, isLoose }) => alive.has(owner) && !(isLoose && owner.isReplaced))
    return kept.map(({ text }) => text)
  }

  /** The lines, with their ends, that the edits so far did not come near. */
  farLines(root: Node): string[] {
    const far = new Set(nodesUnder(root).filter(({ isNear }) => !isNear))
    const lines = this.lines.filter(({ owners }) => owners.length > 0 && owners.every((owner) => far.has(owner)))
    return lines.map(({ text }) => text + this.eol)
  }
}
