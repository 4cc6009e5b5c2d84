// Draws terminal output as an SVG picture. Each run of text is placed by its cell, so any monospace font will do.
import xterm from '@xterm/headless'

const CELL = { width: 8.4, height: 18 }
const MARGIN = 12
const ANSI =
  '000000 cd3131 0dbc79 b5a000 2472c8 bc3fbc 11a8cd e5e5e5 666666 f14c4c 23d18b d5d543 3b8eea d670d6 29b8db ffffff'
const hex = (number) => `#${number.toString(16).padStart(6, '0')}`
const escaped = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)

function colorOf(isDefault, isRgb, value) {
  return isDefault ? undefined : isRgb ? hex(value) : `#${ANSI.split(' ')[value % 16]}`
}

function runsOf(line, columns, ink, paper) {
  const runs = []
  for (let x = 0; x < columns; x++) {
    const cell = line.getCell(x)
    const colors = [
      colorOf(cell.isFgDefault(), cell.isFgRGB(), cell.getFgColor()) ?? ink,
      colorOf(cell.isBgDefault(), cell.isBgRGB(), cell.getBgColor()) ?? paper,
    ]
    const [fill, background] = cell.isInverse() ? colors.reverse() : colors
    const style = {
      fill,
      background,
      weight: cell.isBold() ? 'bold' : 'normal',
      isItalic: cell.isItalic(),
      isUnderlined: cell.isUnderline(),
    }
    const text = cell.getWidth() === 0 ? '' : cell.getChars() || ' '
    const last = runs.at(-1)
    if (last && JSON.stringify(last.style) === JSON.stringify(style))
      Object.assign(last, { text: last.text + text, cells: last.cells + 1 })
    else runs.push({ x, cells: 1, text, style })
  }
  return runs
}

export async function pictureOf(output, columns, rows, { ink = '#d0d4dc', paper = '#16181d' } = {}) {
  const terminal = new xterm.Terminal({ cols: columns, rows, convertEol: true, allowProposedApi: true })
  await new Promise((resolve) => terminal.write(output.replace(/\n$/, ''), resolve))
  const shapes = []
  for (let y = 0; y < rows; y++) {
    for (const { x, cells, text, style } of runsOf(terminal.buffer.active.getLine(y), columns, ink, paper)) {
      const top = MARGIN + y * CELL.height
      const span = (from, count) =>
        `x="${(MARGIN + from * CELL.width).toFixed(1)}" width="${(count * CELL.width).toFixed(1)}"`
      if (style.background !== paper)
        shapes.push(`<rect ${span(x, cells)} y="${top}" height="${CELL.height}" fill="${style.background}"/>`)
      if (style.isUnderlined)
        shapes.push(`<rect ${span(x, cells)} y="${top + CELL.height - 1}" height="1" fill="${style.fill}"/>`)
      if (text.trim() === '') continue
      const shown = span(x + text.length - text.trimStart().length, cells - (text.length - text.trim().length))
      const words = escaped(text.trim()).replaceAll(' ', '\u00a0')
      shapes.push(
        `<text ${shown.replace('width', 'textLength')} y="${top + 14}" fill="${style.fill}" font-weight="${style.weight}"${style.isItalic ? ' font-style="italic"' : ''}>${words}</text>`,
      )
    }
  }
  const [width, height] = [Math.ceil(2 * MARGIN + columns * CELL.width), 2 * MARGIN + rows * CELL.height]
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14">
<rect width="100%" height="100%" rx="8" fill="${paper}"/>
${shapes.join('\n')}
</svg>
`
}
