/** The parts of a workbook (ECMA-376) that its cells depend on: the list of sheets, the shared strings and the styles. */
import { posix } from 'node:path'
import { checkUnpackedSize } from '../../sources/packed/limits.js'
import { DamagedData } from '../../sources/packed/unpacker.js'
import type { ZipEntry } from '../../sources/packed/zip-directory.js'
import { shownName, type Zip } from '../../sources/packed/zip.js'
import { InputError } from '../../support/errors.js'
import { claimItem } from '../../support/memory.js'
import { quoted } from '../../support/words.js'
import { displayOf, type Display } from './dates.js'
import { XmlCursor } from './xml-cursor.js'

export interface Sheet {
  readonly name: string
  readonly isHidden: boolean
  readonly part: string
}

interface Relation {
  readonly id: string | undefined
  /** The last word of its type, such as `worksheet`. */
  readonly type: string
  readonly part: string
}

export class Workbook {
  /** Those that hold cells, and not a chart alone. */
  readonly sheets: Sheet[] = []
  /** Whether days count from 1904, as in old workbooks of the Mac. */
  countsFrom1904 = false
  private readonly relations: readonly Relation[]
  private readonly parts: ReadonlyMap<string, ZipEntry>

  constructor(private readonly zip: Zip) {
    this.parts = new Map(zip.entries.map((entry) => [entry.name.replace(/^\//, '').toLowerCase(), entry]))
    const total = (size: (entry: ZipEntry) => number): number =>
      zip.entries.reduce((sum, entry) => sum + size(entry), 0)
    checkUnpackedSize(
      zip.name,
      total(({ size }) => size),
      total(({ packedSize }) => packedSize),
    )
    const main = this.relationsOf('').find(({ type }) => type === 'officeDocument')?.part ?? 'xl/workbook.xml'
    this.relations = this.relationsOf(main)
    this.read(main, (xml) => this.readSheets(xml))
  }

  /** Gives a part's XML to `use`. The part is then read to its end, where its checksum is compared. */
  read<Result>(part: string, use: (xml: XmlCursor) => Result): Result {
    const entry = this.parts.get(part.toLowerCase())
    if (!entry)
      throw new InputError(`cannot read ${this.zip.name}: it is damaged (its part ${quoted(part)} is missing)`)
    const pieces = this.zip.pieces(entry)
    try {
      const result = use(new XmlCursor(pieces))
      while (!pieces.next().done);
      return result
    } catch (error) {
      throw error instanceof DamagedData ? error.asFailure(this.zip.name, `its part ${shownName(entry)}`) : error
    } finally {
      pieces.return()
    }
  }

  sharedStrings(): string[] {
    const strings: string[] = []
    this.readIfThere('sharedStrings', (xml) => {
      while (xml.find('si')) claimItem(strings.push(richText(xml)))
    })
    return strings
  }

  /** How a number is shown, for each style that a cell can name. */
  displays(): Display[] {
    const displays: Display[] = []
    const codes = new Map<number, string>()
    const formatId = (xml: XmlCursor): number => Number(xml.attribute('numFmtId') ?? 0)
    this.readIfThere('styles', (xml) => {
      while (xml.next()) {
        const { name } = xml
        if (xml.isEnd || xml.isEmpty || (name !== 'numFmts' && name !== 'cellXfs')) continue
        while (xml.nextInside(name)) {
          if (xml.name === 'numFmt') codes.set(formatId(xml), xml.attribute('formatCode') ?? '')
          if (xml.name === 'xf') claimItem(displays.push(displayOf(formatId(xml), codes.get(formatId(xml)))))
        }
      }
    })
    return displays
  }

  private readIfThere(type: string, use: (xml: XmlCursor) => void): void {
    const part = this.relations.find((relation) => relation.type === type)?.part ?? `xl/${type}.xml`
    if (this.parts.has(part.toLowerCase())) this.read(part, use)
  }

  private readSheets(xml: XmlCursor): void {
    while (xml.next()) {
      if (xml.name === 'workbookPr') this.countsFrom1904 ||= /^(?:1|true)$/.test(xml.attribute('date1904') ?? '')
      if (xml.name !== 'sheet' || xml.isEnd) continue
      const name = withoutEscapes(xml.attribute('name') ?? '')
      const relation = this.relations.find(({ id }) => id === xml.attribute('id'))
      const isHidden = /hidden/i.test(xml.attribute('state') ?? '')
      // Excel lists the modules of old macros as hidden sheets with no part.
      if (!relation && !isHidden) throw new DamagedData(`the sheet ${quoted(name)} has no part`)
      if (relation?.type === 'worksheet') claimItem(this.sheets.push({ name, isHidden, part: relation.part }))
    }
  }

  /** The parts that a part points to. The empty name stands for the package. */
  private relationsOf(part: string): Relation[] {
    const folder = posix.dirname(`/${part}`)
    const list = posix.join(folder, '_rels', `${posix.basename(part)}.rels`).slice(1)
    const relations: Relation[] = []
    if (!this.parts.has(list.toLowerCase())) return relations
    this.read(list, (xml) => {
      while (xml.find('Relationship')) {
        const target = posix.resolve(folder, (xml.attribute('Target') ?? '').replaceAll('\\', '/')).slice(1)
        const type = posix.basename(xml.attribute('Type') ?? '')
        claimItem(relations.push({ id: xml.attribute('Id'), type, part: target }))
      }
    })
    return relations
  }
}

/** The text of the `<si>` or `<is>` that the cursor is on: all its runs, without the guides to their pronunciation. */
export function richText(xml: XmlCursor): string {
  const { name } = xml
  let text = ''
  if (xml.isEmpty) return text
  while (xml.nextInside(name)) {
    if (xml.name === 't') text += xml.readText()
    else if (xml.name === 'rPh' && !xml.isEmpty) while (xml.nextInside('rPh'));
  }
  return withoutEscapes(text)
}

/** A workbook spells a character that XML cannot hold by its code: `_x000D_` is a carriage return. */
export function withoutEscapes(text: string): string {
  if (!text.includes('_x')) return text
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
}
