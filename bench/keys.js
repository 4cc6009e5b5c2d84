// The TUI on a real pseudo-terminal: the time from a key to the end of the frame that answers it.
import { copyFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import pty from '@lydell/node-pty'
import { dataFile } from './data.js'
import { ENV, median, percentile, SCRATCH } from './measure.js'
import { lazyJson } from './tasks.js'

const MEGABYTES = Number(process.env.KEYS_MB ?? 100)
const KEY_TARGET_MS = 16
const ESC_TARGET_MS = 200
const KEYS_PER_SCENE = 500
/** While a job runs, keys come this far apart, about as they do from a key that is held down. */
const KEY_REPEAT_MS = 20
const ESC_TRIES = 10

const FRAME_END = '\x1b[?2026l'
const [ESC, ENTER, CLEAR_LINE, BACKSPACE] = ['\x1b', '\r', '\x15', '\x7f']
const [PAGE_DOWN, PAGE_UP, HALF_PAGE_DOWN] = ['\x06', '\x02', '\x04']
const MOVES = ['j', 'j', PAGE_DOWN, 'k', 'J', HALF_PAGE_DOWN, 'j', 'K', PAGE_UP, 'l']
/** A job draws frames of its own, so these keys come with a text that only their own frame has. */
const DOWN_AND_UP = [
  ['j', ' 2/'],
  ['k', ' 1/'],
]
const UNBOUND = [
  ['x', 'x does'],
  ['b', 'b does'],
]
const DELETE_AND_UNDO = [
  ['d', 'deleted'],
  ['u', 'help'],
]

const YAML_BYTES = 10_000_000

/** A values file as Helm charts have them, with comments and commented-out examples. */
function writeValuesFile(path) {
  const service = (number) =>
    `# The settings of service ${number}.\nservice${number}:\n  replicas: ${number % 9} # per zone\n` +
    `  resources: {}\n    # limits:\n    #   cpu: ${number % 900}m\n\n  # Leave these empty for the default.\n\n` +
    `  ports:\n    - name: http\n      port: ${1024 + (number % 9000)}\n    # - name: admin\n\n`
  let text = ''
  for (let number = 0; text.length < YAML_BYTES; number++) text += service(number)
  writeFileSync(path, text)
}

function openTui(file) {
  const [command, ...words] = lazyJson(file)
  const terminal = pty.spawn(command, words, { cols: 160, rows: 50, env: { ...ENV, TERM: 'xterm-256color' } })
  let [output, statusLine, check] = ['', '', () => {}]
  terminal.onData((data) => {
    output += data
    if (output.endsWith(FRAME_END))
      statusLine = output.split('\x1b[2K').findLast((line) => line.includes('  json  ')) ?? statusLine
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
  return { press, isBusy: (job) => statusLine.includes(`${job}…`), close: () => terminal.kill('SIGKILL') }
}

export async function keyLatencies() {
  const file = join(SCRATCH, 'keys.json')
  copyFileSync(dataFile('list.json', MEGABYTES), file)
  let { press, isBusy, close } = openTui(file)
  const rows = []
  const report = (name, times, target) =>
    rows.push({ name, median: median(times), worst: percentile(times, 0.99), slowest: Math.max(...times), target })
  const pressNext = (keys, count) => press(...[keys[count % keys.length]].flat())
  const scene = async (name, keys) => {
    const times = []
    while (times.length < KEYS_PER_SCENE) times.push(await pressNext(keys, times.length))
    report(name, times, KEY_TARGET_MS)
  }
  /** The job is run as often as it takes to press enough keys while it does. */
  const during = async (name, job, start, keys, end = async () => {}) => {
    const times = []
    while (times.length < KEYS_PER_SCENE / 2) {
      await press(start, `${job}…`)
      for (let count = 0; isBusy(job) || count % keys.length > 0; count++) {
        times.push(await pressNext(keys, count))
        await pause(KEY_REPEAT_MS)
      }
      await end()
    }
    report(name, times, KEY_TARGET_MS)
  }
  const stopping = async (name, start, job, stopped) => {
    const times = []
    while (times.length < ESC_TRIES) {
      await press(start, `${job}…`)
      times.push(await press(ESC, stopped))
    }
    report(name, times, ESC_TARGET_MS)
  }
  const middle = MEGABYTES * 1500
  const editMiddle = `:select-path .[${middle}].state${ENTER}e${CLEAR_LINE}edited${ENTER}`
  const changeAll = `gg:jq .[].score += 1${ENTER}`

  await press('', 'items')
  // This waits until all of the file is read.
  await press(`:select-path .${ENTER}v`, 'scroll')
  await press(ESC, 'quit')
  await scene('moving, as opened', MOVES)
  await press('zR')
  await scene('moving, after `zR`', MOVES)
  await scene('`G` and `gg`, after `zR`', ['G', 'k', PAGE_UP, 'gg'])
  await press(editMiddle, '[+]')
  await scene('moving, after an edit', MOVES)
  await scene('deleting and undoing', DELETE_AND_UNDO)
  await press(BACKSPACE)
  await scene('deleting a record and undoing', DELETE_AND_UNDO)
  await press(`:where .score < 500${ENTER}`, ' of ')
  await press(`500Jj`, '.id')
  await press(`e1${ENTER}`, '~')
  await scene('moving, with margin marks, pinned parents and `:where`', MOVES)
  await press(ESC)
  await press(`:select-path .[0]${ENTER}T`, 'tree')
  await scene('moving in the table', MOVES)

  await press(`gg:columns id,title,score${ENTER}$`, '.[0].score')
  await during('moving, during a sort', 'sorting', 's', DOWN_AND_UP, () => press(ESC))
  await stopping('Esc in a sort', 's', 'sorting', 'cancelled')
  await during('keys, during `F`', 'measuring', 'F', UNBOUND, () => press(ESC, 'quit'))
  await stopping('Esc in `F`', 'F', 'measuring', 'quit')
  await during('moving, during a save', 'saving', `gg:w!${ENTER}`, DOWN_AND_UP)
  await during('moving, during a `:jq` that changes every record', 'transforming', changeAll, DOWN_AND_UP, () =>
    press('u'),
  )
  await stopping('Esc in that `:jq`', changeAll, 'transforming', 'cancelled')
  await press(changeAll, '[+]')
  await during('moving, while that is saved', 'saving', `gg:w!${ENTER}`, DOWN_AND_UP)
  await stopping('Esc in that save', `:w!${ENTER}`, 'saving', 'cancelled')
  await press(`:e!${ENTER}`, 'read ')

  await press(`${ESC}`)
  await press('TSjl', 'Settings')
  await press(ESC, 'quit')
  await scene('moving, with line numbers', MOVES)
  await press(`.${CLEAR_LINE}`)
  await scene('typing a query', [
    ...`.[${middle}].user | map(.lo`,
    CLEAR_LINE,
    ...'[.[] | select(.score < 9) | .id]',
    CLEAR_LINE,
  ])
  await press(ESC, 'quit')
  await press(`/tide${ENTER}`, 'counting')
  await scene('moving, while matches are counted', MOVES)
  await stopping('Esc in a search that finds nothing', '/no such text', 'searching', 'help')
  await stopping('Esc in an endless query', `.${CLEAR_LINE}last(repeat(1))`, 'querying', 'help')
  close()
  rmSync(file)

  const values = join(SCRATCH, 'values.yaml')
  writeValuesFile(values)
  ;({ press, isBusy, close } = openTui(values))
  await press('', 'keys')
  await press('V', '  resources: {}')
  await scene('moving on 10 MB of YAML, with `V` open', MOVES)
  await press('G', 'line ')
  await scene('`G` and `gg` there', ['G', 'k', PAGE_UP, 'gg'])
  await press(`:select-path .service9000.replicas${ENTER}#${CLEAR_LINE}edited${ENTER}`, '0 # edited')
  await scene('moving there, after a comment is edited', MOVES)
  close()
  rmSync(values)
  return rows
}
