// Notes where the wanted fields of each document lie, in the pass that checks it. src/loaders/json/rows.ts reads the notes.
import { FIELD_NAME, FIELD_NOTES, FIELDS } from './memory'
import { hashBytes } from './keys'

/** As `Span` in src/rows/columns/span-column.ts. */
export const enum Span { Absent, Other, Null, Boolean, Number, Text, Doubled, Escaped }

/** The wanted fields are a tree, whose root stands for the document itself. A field's number is its place in `FIELDS`. */
@unmanaged
export class Field {
  hash: u64
  name: usize
  length: usize
  parent: usize
  firstChild: usize
  nextSibling: usize
  number: u32
}

export let fieldCount: u32 = 0
let namesEnd: usize = FIELD_NAME

export function clearFields(): void {
  fieldCount = 0
  namesEnd = FIELD_NAME
}

/** Where the next field's name must be put. */
export function nextFieldName(): usize {
  return namesEnd
}

/** The first call adds the root. `parentNumber` is that of a field that was added before. */
export function addField(parentNumber: u32, length: usize): void {
  const address = FIELDS + fieldCount * offsetof<Field>()
  const field = changetype<Field>(address)
  const parent = changetype<Field>(FIELDS + parentNumber * offsetof<Field>())
  field.hash = hashBytes(namesEnd, namesEnd + length)
  field.name = namesEnd
  field.length = length
  field.parent = field.firstChild = 0
  field.number = fieldCount++
  namesEnd += length
  if (address == FIELDS) return
  field.parent = changetype<usize>(parent)
  field.nextSibling = parent.firstChild
  parent.firstChild = address
}

/** The child of `parent` that has this key, which is given without its escapes; or 0. */
@inline
export function fieldOfKey(parent: usize, hash: u64, start: usize, end: usize): usize {
  let child = changetype<Field>(parent).firstChild
  while (child != 0 && !(changetype<Field>(child).hash == hash && isNamed(changetype<Field>(child), start, end))) {
    child = changetype<Field>(child).nextSibling
  }
  return child
}

function isNamed(field: Field, start: usize, end: usize): bool {
  if (field.length != end - start) return false
  for (let name = field.name; start < end; start++) if (load<u8>(start) != load<u8>(name++)) return false
  return true
}

/** A note has the field's number and kind, and the value's start and end. A container has its node in place of an end. */
@inline
export function noteField(note: u32, field: usize, kind: Span, start: u32, end: u32): void {
  const at = FIELD_NOTES + 12 * note
  store<u32>(at, (changetype<Field>(field).number << 8) | kind)
  store<u32>(at, start, 4)
  store<u32>(at, end, 8)
}

/** The kind of the scalar that starts with this byte. NaN and the infinities are told by the index, as irregular. */
@inline
export function kindOfScalar(byte: u32, hasEscape: bool): Span {
  if (byte == 0x22) return hasEscape ? Span.Escaped : Span.Text
  return byte <= 0x39 ? Span.Number : byte == 0x6e ? Span.Null : Span.Boolean
}
