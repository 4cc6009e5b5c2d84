// The TUI on a real pseudo-terminal: the time from a key to the end of the frame that answers it.
import pty from '@lydell/node-pty'
import { dataFile } from './data.js'
import { ENV, median, percentile } from './measure.js'
import { lazyJson } from './tasks.js'

const FRAME_END = '\x1b[?2026l'
const MOVES = ['j', 'j', '\x06', 'k', 'J', '\x04', 'j', 'K', '\x02', 'l']
const KEYS_PER_SCENE = 500

function openTui(file) {
  const [command, ...words] = lazyJson(file)
  const terminal = pty.spawn(command, words, { cols: 160, rows: 50, env: { ...ENV, TERM: 'xterm-256color' } })
  let [output, check] = ['', () => {}]
  terminal.onData((data) => {
    output += data
    check()
  })
  /** Resolves with the milliseconds until a whole frame has shown `text`. */
  const press = (keys, text = '') =>
    new Promise((resolve) => {
      const start = performance.now()
      output = ''
      check = () => output.endsWith(FRAME_END) && output.includes(text) && resolve(performance.now() - start)
      terminal.write(keys)
    })
  return { press, close: () => terminal.kill('SIGKILL') }
}

export async function keyLatencies() {
  const { press, close } = openTui(dataFile('list.json', 100))
  const rows = []
  const report = (name, times, target) =>
    rows.push({ name, median: median(times), worst: percentile(times, 0.99), slowest: Math.max(...times), target })
  const scene = async (name, keys) => {
    const times = []
    for (let count = 0; count < KEYS_PER_SCENE; count++) times.push(await press(keys[count % keys.length]))
    report(name, times, 16)
  }
  const stopping = async (name, start, shown) => {
    const times = []
    for (let count = 0; count < 10; count++) {
      await press(start, shown)
      times.push(await press('\x1b', 'help'))
    }
    report(name, times, 200)
  }
  await press('', 'items')
  await scene('moving, as opened', MOVES)
  await press('zR')
  await scene('moving, after `zR`', MOVES)
  await scene('`G` and `gg`, after `zR`', ['G', 'k', '\x02', 'gg'])
  await press(':select-path .[150000].state\re\x15"edited"\r', '[+]')
  await scene('moving, after an edit', MOVES)
  await scene('deleting and undoing', ['d', 'u'])
  await press('\x7f')
  await scene('deleting a record and undoing', ['d', 'u'])
  await press('T')
  await scene('moving in the table', MOVES)
  await press('TSjl\x1b', 'quit')
  await scene('moving, with line numbers', MOVES)
  await press('.\x15')
  await scene('typing a query', [...'.[200000].user | map(.lo', '\x15', ...'[.[] | select(.score < 9) | .id]', '\x15'])
  await press('\x1b', 'quit')
  await press('/tide\r', 'counting')
  await scene('moving, while matches are counted', MOVES)
  await stopping('Esc in a search that finds nothing', '/no such text', 'searching')
  await stopping('Esc in an endless query', '.\x15last(repeat(1))', 'querying')
  close()
  return rows
}
