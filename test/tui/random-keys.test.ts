import fc from 'fast-check'
import { expect, test } from 'vitest'
import { loadText } from '../../src/loaders/input.js'
import { widthOf } from '../../src/printing/cells.js'
import { jsonText } from '../../src/tree/json/writer.js'
import { isUnsaved } from '../../src/tui/model.js'
import * as user from './steps.js'
import { FILES, open, textOf, useEditor } from './support.js'

const ODD = {
  'odd.json': JSON.stringify(
    { '🐢 港口': ['e\u0301\x1b[31m', { '': '👩‍👩‍👧'.repeat(40) }, [], {}], 'a\nb': null },
    null,
    1,
  ),
  'c.toml': '# top\ntitle = "x" # why\n\n[owner]\nborn = 1979-05-27\n\n[[ports]]\nn = 1\n\n[[ports]]\nn = 2\n',
  'many.yaml': 'a: !Ref x # one\nn: 0644\n---\n# Two.\n- .inf\n- {n: 2}\n---\nn: 3\n',
}
const NAMES = [...Object.keys({ ...FILES, ...ODD }), 'pets.csv', 'ci.yaml', 'anchor.yaml', 'hosts.json']

const MOVES = [
  ...[
    user.DOWN,
    user.DOWN,
    user.DOWN,
    user.DOWN,
    user.UP,
    user.LEFT,
    user.RIGHT,
    user.RIGHT,
    user.NEXT_SIBLING,
    user.PREVIOUS_SIBLING,
  ],
  ...[user.FIRST_ROW, user.LAST_ROW, user.PAGE_DOWN, user.HALF_PAGE_UP, user.NEXT_PARENT_SIBLING, user.UP_A_LEVEL, '3'],
  ...[
    user.setBookmark('a'),
    user.goToBookmark('a'),
    user.JUMP_BACK,
    user.JUMP_FORWARD,
    user.NEXT_CHANGE,
    user.PREVIOUS_CHANGE,
  ],
  ...[user.FIRST_COLUMN, user.LAST_COLUMN, user.NEXT_MATCH, user.PREVIOUS_MATCH, user.SEARCH_FOR_KEY],
]
const VIEWS = [
  ...[
    user.SWITCH_VIEW,
    user.SWITCH_VIEW,
    user.TOGGLE_FOLD,
    user.UNFOLD_ALL,
    user.FOLD_ALL,
    user.UNFOLD_ITEMS,
    user.FOLD_ITEMS,
    user.foldTo(2),
  ],
  ...[
    user.SORT,
    user.HIDE_COLUMN,
    user.filter('a'),
    user.where('.n != 2'),
    user.where('type != "string"'),
    user.SUMMARISE + user.ENTER,
  ],
  ...[user.ENTER, user.ESC, user.ESC, user.COPY_PATH, user.COPY_VALUE, user.search('re:[ae]')],
]
/** These leave something open, so that the next few keys go to that. */
const OPENINGS = [
  user.VIEW_VALUE,
  user.HELP,
  user.SETTINGS,
  user.SHOW_DIFF,
  user.SUMMARISE,
  '/a',
  'fe',
  user.START_JQ,
  user.START_CEL + user.ENTER,
]
const EDITS = [
  ...[user.DELETE, user.DELETE, user.UNDO, user.REDO, user.COPY_NODE, user.MOVE_DOWN, user.MOVE_UP, user.OPEN_EDITOR],
  ...[user.PASTE, user.PASTE + user.answer('2'), user.PASTE_BEFORE, user.RENAME + user.answer('2')],
  ...['🐢', '[1]', '{k: 2}'].map((text) => user.EDIT + user.replaceWith(text)),
  ...[user.ADD, user.INSERT_AFTER, user.INSERT_BEFORE].flatMap((key) => [
    key + user.answer('k: 1'),
    key + user.answer('{"k":2}'),
  ]),
  ...['(.. | numbers) += 1', 'del(first(.[]?))', 'reverse'].map((text) => user.query(text) + user.APPLY),
  ...[user.SAVE, user.command('format'), user.command('jq! [.]')],
]
const CLOSE_ALL = user.ESC.repeat(8)

const step = fc.oneof(
  { arbitrary: fc.constantFrom(...MOVES), weight: 8 },
  { arbitrary: fc.constantFrom(...VIEWS), weight: 4 },
  // A refused edit leaves its prompt open, and then the next key would only be typed into it.
  { arbitrary: fc.constantFrom(...EDITS).map((keys) => ({ edit: keys })), weight: 6 },
  { arbitrary: fc.constantFrom(...OPENINGS), weight: 1 },
  {
    arbitrary: fc.record({ width: fc.integer({ min: 20, max: 220 }), height: fc.integer({ min: 5, max: 30 }) }),
    weight: 1,
  },
)

async function closeWhatIsOpen(tui) {
  for (let { model } = tui.loop; model.prompt || model.overlay || model.query; model = tui.loop.model)
    await tui.press(user.ESC)
}

/** A table's cells are text in the file, and are not read back after an edit. */
function expectScreenAgreesWithFile(tui, name) {
  const { model } = tui.loop
  const { format } = model.sources[0]
  if (isUnsaved(model) || format.isTable) return
  const { documents } = loadText(tui.read(name), { format: format.name })
  expect(documents.map(({ value }) => jsonText(value)).join(' ')).toBe(tui.json())
}

test.each(NAMES)(
  'random keys keep the frame whole, a save writes what is shown, and undo gives %s back',
  async (name) => {
    const property = fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 50 }), async (steps) => {
      const tui = await open(name, { files: ODD })
      useEditor(tui, 'a', 'aa')
      for (const step of steps) {
        if (step.edit) await closeWhatIsOpen(tui)
        if (step.width) tui.loop.dispatch({ kind: 'resize', ...step })
        else await tui.press(step.edit ?? step)
        if (step.edit) await closeWhatIsOpen(tui)
        const { width, height } = tui.loop.model
        const lines = tui.lines()
        expect(lines.map(widthOf)).toEqual(Array(height).fill(width))
        expect(lines.join('')).not.toMatch(/\p{Cc}/u)
      }
      await tui.press(CLOSE_ALL, user.SAVE)
      expectScreenAgreesWithFile(tui, name)
      await tui.press(user.UNDO.repeat(tui.loop.model.undoStack.length), user.SAVE)
      expect(tui.loop.hasEnded).toBe(false)
      tui.loop.stop()
      expect(tui.read(name)).toBe(ODD[name] ?? textOf(name))
    })
    await fc.assert(property, { seed: Number(process.env.SEED ?? 7), numRuns: Number(process.env.RUNS ?? 3) })
  },
)
