// `npm run bench [-- WORD...]` prints the tables of docs/performance.md. A word picks the rows that contain it; `keys`,
// `opening` and `growth` pick the other tables. A first word that names a file in topics/ picks among that topic's rows.
import { copyFileSync, existsSync, readdirSync } from 'node:fs'
import { cpus } from 'node:os'
import { basename, join } from 'node:path'
import { keyLatencies } from './keys.js'
import { digestOf, isInstalled, measure, median, readText, SCRATCH } from './measure.js'
import { openingTimes } from './opening.js'
import { growthTasks, tasks } from './tasks.js'

const RUNS = Number(process.env.RUNS ?? 5)
const words = process.argv.slice(2)
const isWanted = (name) => words.length === 0 || words.some((word) => name.includes(word))
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`)
const output = (name) => join(SCRATCH, `${name}.out`)
const shownRatio = (ratio, target) => ratio.toFixed(2) + (ratio > target ? ' (missed)' : '')
const COPY = join(SCRATCH, 'copy.json')

function header(...titles) {
  console.log()
  row(...titles)
  row(...titles.map(() => '---'))
}

function medians(samples) {
  return {
    seconds: median(samples.map(({ seconds }) => seconds)),
    megabytes: median(samples.map(({ megabytes }) => megabytes)),
  }
}

function checkAnswers({ name, copies, expects, answerOf = (text) => text, isComparedAsText }, peers) {
  const answer = answerOf(readText(copies ? COPY : output('ours')))
  if (expects !== undefined && !answer.replaceAll('\\', '').includes(expects)) throw new Error(`${name}: wrong answer`)
  const essenceOf = isComparedAsText ? (text) => text : digestOf
  const digest = expects === undefined ? essenceOf(answer) : undefined
  for (const peer of digest ? peers : [])
    if (essenceOf(readText(output(peer))) !== digest) throw new Error(`${name}: ${peer} gives another answer`)
}

/** Prints the task's row, and returns its time ratio. */
function compare(task) {
  const installed = Object.entries(task.peers).filter(([name, [command]]) => {
    if (!isInstalled(command)) console.error(`skipped: ${name} is not installed (see docs/performance.md)`)
    return isInstalled(command)
  })
  if (installed.length === 0) return void row(task.name, 'skipped')
  const commands = [['ours', task.ours.map((word) => (word === 'COPY' ? COPY : word))], ...installed]
  const samples = commands.map(() => [])
  for (let run = 0; run < (task.runs ?? RUNS); run++) {
    if (task.copies) copyFileSync(task.copies, COPY)
    commands.forEach(([name, command], at) => samples[at].push(measure(command, output(name), task.env)))
  }
  checkAnswers(
    task,
    installed.map(([name]) => name),
  )
  const [ours, ...peers] = samples.map((its, at) => ({ name: commands[at][0], ...medians(its) }))
  const [best] = peers.sort((a, b) => a.seconds - b.seconds)
  // `less` is a command whose time does not count, such as the start of Node.
  if (task.less) ours.seconds -= medians(samples[0].map(() => measure(task.less, output('less')))).seconds
  const ratio = ours.seconds / best.seconds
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
header('Task', 'lazy-json', 'Fastest peer', 'Time ratio', 'Target', 'Peak memory', 'Memory ratio')
const isTopicNamed = existsSync(new URL(`topics/${words[0]}.js`, import.meta.url))
for (const task of isTopicNamed ? [] : tasks()) if (isWanted(task.name)) compare(task)

// Each file in topics/ exports `tasks()`, and perhaps a `meanTarget`. Its data is made only if the topic is named, or if nothing is.
const TOPICS = new URL('topics/', import.meta.url)
for (const file of existsSync(TOPICS) ? readdirSync(TOPICS) : []) {
  const topic = basename(file, '.js')
  if (words.length > 0 && words[0] !== topic) continue
  const rowWords = words.slice(1)
  const { tasks: topicTasks, meanTarget } = await import(new URL(file, TOPICS))
  const wanted = (await topicTasks()).filter(
    ({ name }) => rowWords.length === 0 || rowWords.some((word) => name.includes(word)),
  )
  const ratios = wanted.map(compare).filter((ratio) => ratio !== undefined)
  if (meanTarget === undefined || rowWords.length > 0 || ratios.length === 0) continue
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length)
  row(`**geometric mean of ${ratios.length}**`, '', '', shownRatio(mean, meanTarget), meanTarget, '', '')
}

if (isWanted('growth')) {
  header('Task', '100 MB', '1 GB', 'Time ratio (target 12)', 'Peak memory at 1 GB')
  for (const { name, commands } of growthTasks()) {
    const [small, large] = commands.map((command) =>
      medians(Array.from({ length: RUNS }, () => measure(command, output('ours')))),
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
