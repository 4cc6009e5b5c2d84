/** The XML files of a new workbook, and the zip that holds them. */
import { lazyModule } from '../../support/package.js'
import { collectBytes } from '../../support/sink.js'
import { columnLetters } from './cells.js'

const fflate = lazyModule<typeof import('fflate')>('fflate')

export interface NewSheet {
  /** The `<row>` elements. */
  readonly rows: readonly Buffer[]
  readonly rowCount: number
  readonly hasHeader: boolean
  /** In characters. */
  readonly widths: readonly number[]
  readonly strings: readonly string[]
}

/** Positions in `cellXfs`, below. */
export const STYLE = { header: 1, wholeNumber: 2, markedAsText: 3 }

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
const SCHEMAS = 'http://schemas.openxmlformats.org'
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`
const RELATION_TYPES = `${SCHEMAS}/officeDocument/2006/relationships`

const STYLES =
  `<styleSheet ${MAIN}>` +
  '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>' +
  '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>' +
  '<cellXfs count="4">' +
  '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>' +
  '<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" quotePrefix="1" applyFont="1"/>' +
  '<xf numFmtId="1" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>' +
  '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0" quotePrefix="1"/>' +
  '</cellXfs>' +
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>' +
  '</styleSheet>'

const WORKBOOK =
  `<workbook ${MAIN} xmlns:r="${RELATION_TYPES}"><bookViews><workbookView/></bookViews>` +
  '<sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>'

const FROZEN_HEADER = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'

/** The parts that the workbook points to, each with its type. */
const PARTS = { 'worksheets/sheet1.xml': 'worksheet', 'styles.xml': 'styles', 'sharedStrings.xml': 'sharedStrings' }

function contentTypes(): string {
  const overrides = Object.entries({ 'workbook.xml': 'sheet.main', ...PARTS }).map(
    ([part, type]) =>
      `<Override PartName="/xl/${part}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`,
  )
  return (
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
    `<Default Extension="xml" ContentType="application/xml"/>${overrides.join('')}</Types>`
  )
}

function relations(parts: Readonly<Record<string, string>>): string {
  const each = Object.entries(parts).map(
    ([part, type], at) => `<Relationship Id="rId${at + 1}" Type="${RELATION_TYPES}/${type}" Target="${part}"/>`,
  )
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join('')}</Relationships>`
}

function sheetXml({ rows, rowCount, hasHeader, widths }: NewSheet): Buffer {
  const columns = widths.map((width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`)
  const extent = widths.length > 0 ? `A1:${columnLetters(widths.length - 1)}${rowCount}` : 'A1'
  const opening =
    `${DECLARATION}<worksheet ${MAIN}><dimension ref="${extent}"/>` +
    `<sheetViews><sheetView workbookViewId="0">${hasHeader ? FROZEN_HEADER : ''}</sheetView></sheetViews>` +
    `${columns.length > 0 ? `<cols>${columns.join('')}</cols>` : ''}<sheetData>`
  return Buffer.concat([Buffer.from(opening), ...rows, Buffer.from('</sheetData></worksheet>')])
}

/** What XML cannot hold, and an underscore that would pass for the start of such a character's `_x001B_`. */
const NEEDS_CODE = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\p{Surrogate}]|_(?=x[\da-fA-F]{4})/gu
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' }

function escaped(text: string): string {
  return text
    .replace(NEEDS_CODE, (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`)
    .replace(/[&<>\r]/g, (character) => ENTITIES[character]!)
}

function stringsXml(strings: readonly string[]): Buffer {
  return collectBytes((sink) => {
    sink.write(`${DECLARATION}<sst ${MAIN}>`)
    for (const text of strings) sink.write(`<si><t xml:space="preserve">${escaped(text)}</t></si>`)
    sink.write('</sst>')
  })
}

/** The same sheet always gives the same bytes. */
export function workbookBytes(sheet: NewSheet): Buffer {
  const part = (xml: string): Buffer => Buffer.from(DECLARATION + xml)
  const files = {
    '[Content_Types].xml': part(contentTypes()),
    '_rels/.rels': part(relations({ 'xl/workbook.xml': 'officeDocument' })),
    'xl/workbook.xml': part(WORKBOOK),
    'xl/_rels/workbook.xml.rels': part(relations(PARTS)),
    'xl/styles.xml': part(STYLES),
    'xl/sharedStrings.xml': stringsXml(sheet.strings),
    'xl/worksheets/sheet1.xml': sheetXml(sheet),
  }
  const zip = fflate().zipSync(files, { level: 3, mtime: new Date(1980, 0, 2) })
  return Buffer.from(zip.buffer, zip.byteOffset, zip.length)
}
