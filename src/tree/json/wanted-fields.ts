/** The fields that the kernel is to note in each document, numbered as kernel/fields.ts numbers them. */
import { Report, type Kernel } from './kernel.js'

/** The kernel's room, as in kernel/memory.ts. */
const MOST_FIELDS = 128
const MOST_NAME_BYTES = 4096

/** A note has the field's number above 8 bits for its kind, then the value's start, then its end or a container's node. */
export const NOTE_WORDS = 3

export class FieldTree {
  /** By number. The first stands for the document itself, and a parent comes before its children. */
  readonly fields: { readonly parent: number; readonly name: string }[] = [{ parent: 0, name: '' }]

  /** A path for which there is no room is passed over. */
  constructor(paths: readonly (readonly string[])[]) {
    let nameBytes = 0
    for (const path of paths) {
      nameBytes += Buffer.byteLength(path.join(''))
      const fits = nameBytes <= MOST_NAME_BYTES && this.fields.length + path.length <= MOST_FIELDS
      // The kernel compares UTF-8, which has no spelling for half of a surrogate pair.
      if (!fits || !path.every((name) => name.isWellFormed())) continue
      path.reduce((parent, name) => this.childOf(parent, name) ?? this.fields.push({ parent, name }) - 1, 0)
    }
  }

  childOf(parent: number, name: string): number | undefined {
    const number = this.fields.findIndex((field, at) => at > 0 && field.parent === parent && field.name === name)
    return number < 0 ? undefined : number
  }

  /** A copy of the notes that the kernel's last call wrote. */
  notesOf(kernel: Kernel): Uint32Array {
    const first = kernel.exports.FIELD_NOTES.value / Uint32Array.BYTES_PER_ELEMENT
    return kernel.words.slice(first, first + NOTE_WORDS * kernel.report(Report.fieldNotes))
  }

  /** Must follow `beginScan`. */
  tell(kernel: Kernel): void {
    const { exports, bytes } = kernel
    for (const { parent, name } of this.fields) exports.addField(parent, bytes.write(name, exports.nextFieldName()))
  }
}
