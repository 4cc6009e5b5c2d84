import { spawnSync } from 'node:child_process'
import { zipSync } from 'fflate'

export const has = (command, words = ['--help']) => spawnSync(command, words, { stdio: 'ignore' }).status === 0

/** One zstd frame that stores its text as it is. */
export function zstdFrame(text) {
  const content = Buffer.from(text)
  const parts = [Buffer.from('28b52ffd0058', 'hex')]
  for (let at = 0; at < content.length; at += 100_000) {
    const [header, block] = [Buffer.alloc(3), content.subarray(at, at + 100_000)]
    header.writeUIntLE((block.length << 3) | Number(at + block.length === content.length), 0, 3)
    parts.push(header, block)
  }
  return Buffer.concat(parts)
}

export function zipOf(files, options = {}) {
  const entries = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)])
  return Buffer.from(zipSync(Object.fromEntries(entries), options))
}

/** The zip with a field of one file's entry in its list changed. */
export function withEntryField(zip, name, offset, value, bytes = 4) {
  const copy = Buffer.from(zip)
  copy.writeUIntLE(value, copy.lastIndexOf(name) - 46 + offset, bytes)
  return copy
}

/** A workbook from the XML inside each sheet's `<sheetData>`. A sheet whose name starts with `_` is hidden. */
export function workbookOf(sheets, { strings = [], formats = [], properties = '', zipOptions = {} } = {}) {
  const names = Object.keys(sheets)
  const each = (write) => names.map(write).join('')
  const state = (name) => (name.startsWith('_') ? 'hidden' : 'visible')
  const ids = formats.map((format, at) => (typeof format === 'number' ? format : 164 + at))
  const codes = formats.map((format, at) =>
    typeof format === 'number' ? '' : `<numFmt numFmtId="${ids[at]}" formatCode='${format}'/>`,
  )
  const styles = [0, ...ids].map((id) => `<xf numFmtId="${id}"/>`)
  const files = {
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>${each((name, at) => `<sheet name="${name}" state="${state(name)}" r:id="s${at}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, at) => `<Relationship Id="s${at}" Type="a/worksheet" Target="s${at}.xml"/>`)}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si>${text}</si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${codes.join('')}</numFmts><cellXfs>${styles.join('')}</cellXfs></styleSheet>`,
  }
  names.forEach(
    (name, at) => (files[`xl/s${at}.xml`] = `<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`),
  )
  return zipOf(files, zipOptions)
}

/** The XML of rows of numbers and texts, in which null is an empty cell. */
export function rowsXml(rows) {
  const cell = (value) =>
    value === null
      ? '<c s="0"/>'
      : typeof value === 'number'
        ? `<c><v>${value}</v></c>`
        : `<c t="inlineStr"><is><t>${value}</t></is></c>`
  return rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('')
}
