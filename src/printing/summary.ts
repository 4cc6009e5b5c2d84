/** A value in one line, for people. */
import { counted } from '../support/words.js'
import { jsonPrefix, jsonText, scalarText } from '../tree/json/writer.js'
import { isContainer, List, type Container, type Value } from '../tree/value.js'
import { cutEnd, plainWidth, printable, widthOf } from './cells.js'

/** Strings bare, anything else as compact JSON. */
export function bareText(value: Value): string {
  return typeof value === 'string' ? value : jsonText(value)
}

export function sizeText(container: Container): string {
  return counted(container.size, container instanceof List ? 'item' : 'key')
}

/** `[… 12 items]`, `{… 3 keys}`. */
export function summary(container: Container): string {
  return container instanceof List ? `[… ${sizeText(container)}]` : `{… ${sizeText(container)}}`
}

/** Printable, and within the width. A container that does not fit is summed up, and the rest of it is not read. */
export function fitted(value: Value, width: number): string {
  if (width === Infinity) return printable(bareText(value))
  const reach = 8 * width + 8
  if (!isContainer(value))
    return cutEnd(printable(typeof value === 'string' ? value.slice(0, reach) : scalarText(value)), width)
  const text = printable(jsonPrefix(value, reach))
  return text.length < reach && widthOf(text) <= width ? text : cutEnd(summary(value), width)
}

/** Fits one value after another, as `fitted` does, and keeps the width of the last. Most need only be measured. */
export class Fitter {
  width = 0

  fit(value: Value, room: number): string {
    const whole = isContainer(value) ? undefined : typeof value === 'string' ? value : scalarText(value)
    if (whole !== undefined && whole.length <= 2 * room) {
      const text = printable(whole)
      this.width = plainWidth(text)
      if (this.width >= 0 && this.width <= room) return text
    }
    const text = fitted(value, room)
    this.width = widthOf(text)
    return text
  }
}

export function isScalarList(value: Value): value is List {
  if (!(value instanceof List)) return false
  for (let at = 0; at < value.size; at++) if (isContainer(value.at(at))) return false
  return true
}
