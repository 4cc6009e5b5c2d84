import { join } from 'node:path'
import { onTestFinished, vi } from 'vitest'
import { sessionOf } from '../../src/cli/browse.js'
import { Console } from '../../src/cli/console.js'
import { requestOf } from '../../src/cli/request.js'
import { fileSource } from '../../src/sources/source.js'
import { jsonText } from '../../src/tree/json/writer.js'
import { selectedPath } from '../../src/tui/actions/copying.js'
import { parseKeys } from '../../src/tui/keys.js'
import { contentOf } from '../../src/tui/model.js'
import { NO_SCREEN } from '../../src/tui/runtime/screen.js'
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

/** The real loop on a real file, with no terminal. What would go to the terminal's clipboard is kept in `copied`. */
export async function open(name, { files = {}, width = 80, height = 24, ...flags } = {}) {
  const box = sandbox({ ...FILES, ...files })
  const env = { XDG_CONFIG_HOME: join(box.home, '.config'), XDG_STATE_HOME: box.home, SSH_TTY: 'yes', DIR: box.folder }
  for (const [variable, value] of Object.entries(env)) vi.stubEnv(variable, value)
  const request = requestOf({ snapshot: true, quiet: true, color: false, ...flags }, new Console())
  const given = name === '.' ? { folder: box.folder } : [{ ...fileSource(join(box.folder, name)), name }]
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
    async press(keys) {
      await Promise.race([press(loop, parseKeys(keys)), loop.ended])
      return tui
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
