// A very large file on a real pseudo-terminal: how soon its first record shows, and how keys fare while the rest is read.
import { setTimeout as pause } from 'node:timers/promises'
import pty from '@lydell/node-pty'
import { dataFile } from './data.js'
import { ENV, median, percentile } from './measure.js'
import { lazyJson } from './tasks.js'

const MEGABYTES = Number(process.env.OPENING_MB ?? 1000)
const FRAME_END = '\x1b[?2026l'
const KEY_REPEAT_MS = 20

/** `until` resolves with the milliseconds from the start, or from the last key, until the output has passed a test. */
function start([command, ...words]) {
  let [output, since, check] = ['', performance.now(), () => {}]
  const terminal = pty.spawn(command, words, { cols: 160, rows: 50, env: { ...ENV, TERM: 'xterm-256color' } })
  terminal.onData((data) => {
    output += data
    check()
  })
  return {
    until: (passes) => new Promise((resolve) => (check = () => passes(output) && resolve(performance.now() - since))),
    press(key) {
      ;[output, since] = ['', performance.now()]
      terminal.write(key)
    },
    close: () => new Promise((resolve) => (terminal.onExit(resolve), terminal.kill('SIGKILL'))),
  }
}

const frameWith = (text) => (output) => output.endsWith(FRAME_END) && output.includes(text)

/** Unbound keys are used, since the frame that answers one names it, and its status line tells if reading goes on. */
async function openOnce(file) {
  const begin = performance.now()
  const tui = start(lazyJson(file))
  const firstRecord = await tui.until(frameWith('[1]'))
  const keys = []
  for (let isReading = true; isReading;) {
    await pause(KEY_REPEAT_MS)
    const key = keys.length % 2 === 0 ? 'x' : 'b'
    tui.press(key)
    keys.push(await tui.until(frameWith(`${key} does`)))
    // Moving there and back rewrites the status line.
    tui.press(keys.length % 2 === 0 ? 'k' : 'j')
    await tui.until((output) => frameWith('help')(output) && ((isReading = output.includes('reading…')), true))
  }
  const whole = performance.now() - begin
  await tui.close()
  return { firstRecord, whole, keys }
}

export async function openingTimes(runs, files = ['list.json', 'rows.csv'].map((name) => dataFile(name, MEGABYTES))) {
  const rows = []
  for (const file of files) {
    const [bare, opened] = [[], []]
    while (opened.length < runs) {
      bare.push(await start([process.execPath, '-e', 'console.log("up")']).until((output) => output.includes('up')))
      opened.push(await openOnce(file))
    }
    const keys = opened.flatMap((run) => run.keys)
    rows.push({
      name: file.endsWith('.csv') ? 'CSV' : 'JSON',
      bareNode: median(bare),
      firstRecord: median(opened.map((run) => run.firstRecord)),
      whole: median(opened.map((run) => run.whole)),
      usualKey: percentile(keys, 0.9),
      slowestKey: Math.max(...keys),
    })
  }
  return rows
}
