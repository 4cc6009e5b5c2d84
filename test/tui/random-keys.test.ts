import fc from 'fast-check'
import { expect, test } from 'vitest'
import { widthOf } from '../../src/render/cells.js'
import { FILES, open } from './support.js'

const ODD = {
  'odd.json': JSON.stringify(
    { '🐢 港口': ['e\u0301\x1b[31m', { '': '👩‍👩‍👧'.repeat(40) }, [], {}], 'a\nb': null },
    null,
    1,
  ),
  'c.toml': '# top\ntitle = "x" # why\n\n[owner]\nborn = 1979-05-27\n\n[[ports]]\nn = 1\n\n[[ports]]\nn = 2\n',
}
const KEYS = [
  ...'jjjkkhllJKGTTsvdduUnN3?S',
  ..."gg zR zM za zA ]p ma 'a yp yv <C-f> <C-u> <C-o> <Tab> <Space> <BS> <Down> <Right>".split(' '),
  ...['<Enter>', '<Enter>', '<Esc>', '<Esc>', '<Esc>', '/a', 'fe', '.', '_'],
  ...['e<C-u>"🐢"<Enter>', 'e<C-u>[1]<Enter>', 'ak<Enter>1<Enter>', 'a{"k":2}<Enter>', 'r2<Enter>'],
  ...['<Esc>:w<Enter>', '<Esc>:format<Enter>', '<Esc>:jq! [.]<Enter>'],
]
const SIZE = fc.record({ width: fc.integer({ min: 20, max: 120 }), height: fc.integer({ min: 5, max: 30 }) })
const STEP = fc.oneof({ arbitrary: fc.constantFrom(...KEYS), weight: 20 }, { arbitrary: SIZE, weight: 1 })

test.each(Object.entries({ ...FILES, ...ODD }))(
  'random keys keep the frame whole, and undo gives %s back',
  async (name, text) => {
    const property = fc.asyncProperty(fc.array(STEP, { minLength: 20, maxLength: 60 }), async (steps) => {
      const tui = await open(name, { files: ODD })
      for (const step of steps) {
        if (typeof step === 'string') await tui.press(step)
        else tui.loop.dispatch({ kind: 'resize', ...step })
        const { width, height } = tui.loop.model
        expect(tui.lines().map(widthOf)).toEqual(Array(height).fill(width))
        expect(tui.lines().join('')).not.toMatch(/\p{Cc}/u)
      }
      await tui.press(`${'<Esc>'.repeat(5)}${'u'.repeat(tui.loop.model.undoStack.length)}:w<Enter>`)
      tui.loop.stop()
      expect(tui.read(name)).toBe(text)
    })
    await fc.assert(property, { seed: 7, numRuns: Number(process.env.RUNS ?? 6) })
  },
)
