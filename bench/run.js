// `npm run bench [-- WORD...]` prints tables of times beside their targets. A word picks the rows that contain it; `keys`,
// `opening` and `growth` pick the other tables. A first word that names a file in topics/ picks among that topic's rows.
// The topic `peers` prints the table of docs/performance.md.
import { existsSync, readdirSync } from 'node:fs'
import { cpus } from 'node:os'
import { basename, join } from 'node:path'
import { keyLatencies } from './keys.js'
import { measure, SCRATCH } from './measure.js'
import { openingTimes } from './opening.js'
import { medians, race, RUNS } from './race.js'
import { growthTasks, tasks } from './tasks.js'

const words = process.argv.slice(2)
const isWanted = (name) => words.length === 0 || words.some((word) => name.includes(word))
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`)
const shownRatio = (ratio, target) => ratio.toFixed(2) + (ratio > target ? ' (missed)' : '')

function header(...titles) {
  console.log()
  row(...titles)
  row(...titles.map(() => '---'))
}

let hasHeader = false

/** Prints the task's row, and returns its time ratio. */
function compare(task) {
  if (!hasHeader) header('Task', 'lazy-json', 'Fastest peer', 'Time ratio', 'Target', 'Peak memory', 'Memory ratio')
  hasHeader = true
  const result = race(task)
  if (!result) return void row(task.name, 'skipped')
  const { ours, best, ratio } = result
  row(
    task.name,
    `${ours.seconds.toFixed(3)} s`,
    `${best.name}, ${best.seconds.toFixed(3)} s`,
    shownRatio(ratio, task.target),
    task.target,
    `${ours.megabytes.toFixed(0)} MB`,
    (ours.megabytes / best.megabytes).toFixed(2),
  )
  return ratio
}

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}; medians of ${RUNS} runs`)
const isTopicNamed = existsSync(new URL(`topics/${words[0]}.js`, import.meta.url))
for (const task of isTopicNamed ? [] : tasks()) if (isWanted(task.name)) compare(task)

// Each file in topics/ exports `tasks()` and perhaps a `meanTarget`, or else `printTable`.
// Its data is made only if the topic is named, or if nothing is.
const TOPICS = new URL('topics/', import.meta.url)
for (const file of existsSync(TOPICS) ? readdirSync(TOPICS) : []) {
  const topic = basename(file, '.js')
  if (words.length > 0 && words[0] !== topic) continue
  const rowWords = words.slice(1)
  const isRowWanted = (name) => rowWords.length === 0 || rowWords.some((word) => name.includes(word))
  const { tasks: topicTasks, meanTarget, printTable } = await import(new URL(file, TOPICS))
  if (printTable) {
    await printTable(isRowWanted, { header, row })
    hasHeader = false
    continue
  }
  const wanted = (await topicTasks()).filter(({ name }) => isRowWanted(name))
  const ratios = wanted.map(compare).filter((ratio) => ratio !== undefined)
  if (meanTarget === undefined || rowWords.length > 0 || ratios.length === 0) continue
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length)
  row(`**geometric mean of ${ratios.length}**`, '', '', shownRatio(mean, meanTarget), meanTarget, '', '')
}

if (isWanted('growth')) {
  header('Task', '100 MB', '1 GB', 'Time ratio (target 12)', 'Peak memory at 1 GB')
  for (const { name, commands } of growthTasks()) {
    const [small, large] = commands.map((command) =>
      medians(Array.from({ length: RUNS }, () => measure(command, join(SCRATCH, 'growth.out')))),
    )
    const times = [small, large].map(({ seconds }) => `${seconds.toFixed(2)} s`)
    row(name, ...times, (large.seconds / small.seconds).toFixed(1), `${large.megabytes.toFixed(0)} MB`)
  }
}

if (isWanted('opening')) {
  header('Opening 1 GB in the TUI', 'First record', 'Times bare Node', 'All of it', 'A key meanwhile', 'Slowest key')
  for (const { name, bareNode, firstRecord, whole, usualKey, slowestKey } of await openingTimes(RUNS)) {
    const [first, all, usual, slowest] = [firstRecord, whole, usualKey, slowestKey].map((ms) => `${ms.toFixed(0)} ms`)
    row(name, first, (firstRecord / bareNode).toFixed(1), all, usual, slowest)
  }
}

if (isWanted('keys')) {
  header('Keys, on 100 MB at 160×50', 'Median', '99th percentile', 'Slowest', 'Target')
  for (const { name, median: middle, worst, slowest, target } of await keyLatencies())
    row(
      name,
      `${middle.toFixed(1)} ms`,
      `${worst.toFixed(1)} ms${worst > target ? ' (missed)' : ''}`,
      `${slowest.toFixed(0)} ms`,
      `${target} ms`,
    )
}
