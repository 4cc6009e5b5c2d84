import { join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { sessionOf } from '../../src/cli/browse.js'
import { Console } from '../../src/cli/console/console.js'
import { requestOf } from '../../src/cli/options/request.js'
import { fileSource } from '../../src/sources/source.js'
import { jsonText } from '../../src/tree/json/writer.js'
import { selectedPath } from '../../src/tui/actions/copying.js'
import { parseKeys } from '../../src/tui/typing/keys.js'
import { contentOf } from '../../src/tui/model.js'
import { NO_SCREEN } from '../../src/tui/runtime/terminal/screen.js'
import { loopOf, press } from '../../src/tui/session.js'
import { view } from '../../src/tui/view/view.js'
import { sandbox } from '../support/command.js'

export const FILES = {
  'd.json':
    '{"users":[{"id":1,"name":"Ada","address":{"city":"Turku"}},{"id":2,"name":"Bo","address":{"city":"Porto"}}],"my field":true}\n',
  's.yaml': '# settings\n\nport: 80 # web\nhosts:\n  # first\n  - alpha\n  - beta\n',
  't.csv': 'sku,qty\ntea,31\njam,7\nrye,12\n',
  'long.json': JSON.stringify(Array.from({ length: 250 }, (_, at) => ({ v: `n${at}` }))),
  'log.ndjson': '{"level":"info","n":1}\n{"level":"error","n":2}\n{"level":"info","n":3}\n',
}

/** More files, for the stories that name them. */
const MORE_FILES = {
  'pets.csv': 'id,kind,age\n1,bee,5\n2,ant,\n3,cow,7\n4,ant,1\n',
  'ci.yaml':
    'name: ci\nsteps:\n  # The quick one.\n  - name: lint # always\n    run: |\n      echo "a"\n      echo b\n  - name: test\n    run: make\n',
  'anchor.yaml': 'base: &b\n  cpu: 1\nweb:\n  <<: *b\n  mem: 2\n',
  'mixed.ndjson': '{"level":"error","n":1}\npanic: boom\n{"level":"info","n":2}\n{"level":"error","n":3}\n',
  'hosts.json': '{"web":{"ip":"a","cpu":4},"db":{"ip":"b","cpu":8},"dns":{"ip":"c","cpu":1}}\n',
}
export const textOf = (name) => ({ ...FILES, ...MORE_FILES })[name]

/** The real loop on a real file, with no terminal. What would go to the terminal's clipboard is kept in `copied`. */
export async function open(name, { files = {}, width = 80, height = 24, ...flags } = {}) {
  const box = sandbox({ ...FILES, ...MORE_FILES, ...files })
  const env = { XDG_CONFIG_HOME: join(box.home, '.config'), XDG_STATE_HOME: box.home, SSH_TTY: 'yes', DIR: box.folder }
  for (const [variable, value] of Object.entries(env)) vi.stubEnv(variable, value)
  const request = requestOf({ snapshot: true, quiet: true, color: false, ...flags }, new Console())
  const sourceOf = (one) => ({ ...fileSource(join(box.folder, one)), name: one })
  const given = name === '.' ? { folder: box.folder } : [name].flat().map(sourceOf)
  const copied = []
  const screen = { ...NO_SCREEN, sendToClipboard: (text) => copied.push(text) > 0 }
  const loop = loopOf(await sessionOf(request, given, []), { width, height }, screen)
  onTestFinished(() => {
    loop.stop()
    vi.unstubAllEnvs()
  })
  const tui = {
    ...box,
    loop,
    copied,
    async press(...steps) {
      await Promise.race([press(loop, parseKeys(steps.join(''))), loop.ended])
      return tui
    },
    /** Types all the keys in one go, as a quick typist would at a terminal. */
    type(...steps) {
      for (const key of parseKeys(steps.join(''))) loop.input({ kind: 'key', key })
    },
    /** The same, and then waits for all that they start. */
    async typeAhead(...steps) {
      tui.type(...steps)
      return tui.press()
    },
    lines: () => view(loop.model).lines,
    frame: () => tui.lines().join('\n'),
    path: () => selectedPath(loop.model),
    json: () =>
      contentOf(loop.model)
        .documents.items()
        .map((document) => jsonText(document))
        .join(' '),
  }
  return tui.press('')
}

/** Makes `$VISUAL` an editor that replaces one text with another, and leaves a copy of what it was given in `seen`. */
export function useEditor(tui, from, to) {
  const script = `const fs = require('fs'), path = process.argv[2], text = fs.readFileSync(path, 'utf8')
    fs.writeFileSync(${JSON.stringify(join(tui.folder, 'seen'))}, text)
    fs.writeFileSync(path, text.replace(${JSON.stringify(from)}, ${JSON.stringify(to)}))`
  tui.write('editor.cjs', script)
  vi.stubEnv('VISUAL', `'${process.execPath}' '${join(tui.folder, 'editor.cjs')}'`)
}

/**
 * Opens the file `in`, with `flags`, takes the `steps`, and checks what is named:
 * - `path` is selected; the screen `shows` some texts or patterns, and `hides` some texts
 * - the document is `json`; `copied` went to the clipboard; the TUI `quit` like this
 * - the `file` of this name now matches this; after a save, the opened file is `saved`
 */
export async function play({ in: name, flags, editor, steps, path, shows, hides, json, copied, saved, file, quit }) {
  const tui = await open(name, flags)
  if (editor) useEditor(tui, ...editor)
  await tui.press(...steps)
  expect(tui.loop.hasEnded).toBe(quit !== undefined)
  if (quit) expect(await tui.loop.ended).toMatchObject(quit)
  if (path) expect(tui.path()).toBe(path)
  for (const wanted of [shows ?? []].flat()) expect(tui.frame()).toMatch(wanted)
  for (const unwanted of [hides ?? []].flat()) expect(tui.frame()).not.toContain(unwanted)
  if (json) expect(tui.json()).toBe(json)
  if (copied) expect(tui.copied).toEqual([copied])
  if (file) expect(tui.read(file[0])).toMatch(file[1])
  if (saved) expect((await tui.press(':w<Enter>')).read(name)).toBe(saved)
}

/** Makes a test of each story. They are grouped by subject, and each is under its title. */
export function tell(stories) {
  for (const [subject, titled] of Object.entries(stories))
    describe(subject, () => {
      for (const [title, story] of Object.entries(titled)) test(title, () => play(story))
    })
}
