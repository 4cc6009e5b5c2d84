/**
 * Steps through the tags of XML that comes in pieces, and keeps only the piece at hand. A sheet can be a gigabyte of
 * XML, so no tree is built. Prefixes of names are dropped, and a DOCTYPE is refused.
 */
import { StringDecoder } from 'node:string_decoder'
import { DamagedData } from '../../sources/packed/unpacker.js'

const [SPACE, BANG, QUOTE, APOSTROPHE, SLASH, COLON, EQUALS, CLOSE, QUESTION] = Buffer.from(' !"\'/:=>?')

/** A cell holds at most 32,767 characters, so a tag or a text of this length was made to exhaust memory. */
const LONGEST_TOKEN = 16 * 1024 * 1024
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }

export class XmlCursor {
  /** The name of the tag that the cursor is on. */
  name = ''
  /** Whether the tag is `</name>`. */
  isEnd = false
  /** Whether the tag is `<name/>`. */
  isEmpty = false
  private text = ''
  /** Where the tag ends in `text`. */
  private position = 0
  /** For each attribute, where its name starts and ends, and where its value starts and ends. */
  private readonly attributes: number[] = []
  private attributesEnd = 0
  private decode: ((piece: Uint8Array) => string) | undefined

  constructor(private readonly pieces: Iterator<Uint8Array, void>) {}

  /** Moves to the next tag that opens an element inside `parent`, at any depth. False at the end of `parent`. */
  nextInside(parent: string): boolean {
    do if (!this.next()) throw new DamagedData(`its XML ends inside <${parent}>`)
    while (this.isEnd && this.name !== parent)
    return !this.isEnd
  }

  /** Moves to the next tag that opens an element with this name. False at the end of the XML. */
  find(name: string): boolean {
    while (this.next()) if (this.name === name && !this.isEnd) return true
    return false
  }

  /** Moves to the next tag. False at the end of the XML. */
  next(): boolean {
    for (;;) {
      const { text, position } = this
      const start = text.indexOf('<', position)
      this.position = start < 0 ? text.length : start
      const second = start < 0 || start + 1 === text.length ? -1 : text.charCodeAt(start + 1)
      if (second === BANG || second === QUESTION) this.passMarkup()
      else if (second >= 0 && this.readTag(start)) return true
      else if (!this.takePiece()) return false
    }
  }

  attribute(name: string): string | undefined {
    const { text, attributes } = this
    for (let at = 0; at < this.attributesEnd; at += 4) {
      const start = attributes[at]!
      if (attributes[at + 1]! - start === name.length && text.startsWith(name, start))
        return unescaped(text.slice(attributes[at + 2], attributes[at + 3]))
    }
    return undefined
  }

  /** The text from the tag that the cursor is on to the next tag. */
  readText(): string {
    if (this.isEmpty) return ''
    for (let content = ''; content.length < LONGEST_TOKEN;) {
      const { text, position } = this
      const end = text.indexOf('<', position)
      if (end < 0 || end + 1 === text.length) {
        if (!this.takePiece()) throw new DamagedData(`its XML ends inside <${this.name}>`)
        continue
      }
      content += unescaped(text.slice(position, end))
      this.position = end
      const second = text.charCodeAt(end + 1)
      if (second !== BANG && second !== QUESTION) return content
      content += this.passMarkup()
    }
    throw tooLong()
  }

  /** False if the tag does not end within `text`. */
  private readTag(start: number): boolean {
    const { text, attributes } = this
    const { length } = text
    const isEnd = text.charCodeAt(start + 1) === SLASH
    let nameStart = start + (isEnd ? 2 : 1)
    let at = nameStart
    for (; at < length; at++) {
      const code = text.charCodeAt(at)
      if (code === CLOSE || code <= SPACE! || code === SLASH) break
      if (code === COLON) nameStart = at + 1
    }
    const nameEnd = at
    let count = 0
    let [keyStart, keyEnd] = [at, at]
    for (; at < length; at++) {
      const code = text.charCodeAt(at)
      if (code === CLOSE) {
        this.name = text.slice(nameStart, nameEnd)
        this.isEnd = isEnd
        this.isEmpty = text.charCodeAt(at - 1) === SLASH
        this.attributesEnd = count
        this.position = at + 1
        return true
      }
      if (code === QUOTE || code === APOSTROPHE) {
        attributes[count++] = keyStart
        attributes[count++] = keyEnd
        attributes[count++] = ++at
        while (at < length && text.charCodeAt(at) !== code) at++
        attributes[count++] = at
      } else if (code > SPACE! && code !== EQUALS && code !== COLON) {
        if (keyEnd !== at) keyStart = at
        keyEnd = at + 1
      }
    }
    return false
  }

  /** Passes a comment, an instruction or a CDATA section, and gives the text of the last. */
  private passMarkup(): string {
    const CDATA = '<![CDATA['
    while (this.text.length - this.position < CDATA.length && this.takePiece());
    const opensWith = (opening: string): boolean => this.text.startsWith(opening, this.position)
    const closing = opensWith('<?') ? '?>' : opensWith('<!--') ? '-->' : opensWith(CDATA) ? ']]>' : undefined
    if (closing === undefined) throw new DamagedData('its XML has a DOCTYPE, which no workbook needs')
    let end
    while ((end = this.text.indexOf(closing, this.position + 2)) < 0)
      if (!this.takePiece()) throw new DamagedData('its XML is cut short')
    const content = closing === ']]>' ? this.text.slice(this.position + CDATA.length, end) : ''
    this.position = end + closing.length
    return content
  }

  /** Drops what is before `position`, and adds the next piece. False if there is none. */
  private takePiece(): boolean {
    if (this.text.length - this.position > LONGEST_TOKEN) throw tooLong()
    const { done, value } = this.pieces.next()
    if (done) return false
    this.decode ??= decoderFor(value)
    // `join` makes one flat string, which is quicker to index than the result of `+`.
    this.text = [this.text.slice(this.position), this.decode(value)].join('')
    this.position = 0
    return true
  }
}

function tooLong(): DamagedData {
  return new DamagedData('its XML has a tag or a text past the limit of 16 MiB')
}

/** A part is in UTF-8, or in UTF-16 with a byte-order mark. */
function decoderFor([first]: Uint8Array): (piece: Uint8Array) => string {
  if (first !== 0xff && first !== 0xfe) {
    const decoder = new StringDecoder()
    return (piece) => decoder.write(piece)
  }
  const decoder = new TextDecoder(first === 0xff ? 'utf-16le' : 'utf-16be')
  return (piece) => decoder.decode(piece, { stream: true })
}

/** With entities replaced, and line ends as XML reads them. */
function unescaped(text: string): string {
  if (!text.includes('&') && !text.includes('\r')) return text
  return text
    .replace(/\r\n?/g, '\n')
    .replace(
      /&(?:#x([\da-f]+)|#(\d+)|(amp|lt|gt|quot|apos));/gi,
      (whole, hex?: string, decimal?: string, name?: string) => {
        if (name !== undefined) return ENTITIES[name] ?? whole
        const code = hex === undefined ? Number(decimal) : parseInt(hex, 16)
        return code <= 0x10ffff ? String.fromCodePoint(code) : whole
      },
    )
}
