// Races lazy-json against a task's peers, and checks that the answers agree.
import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { digestOf, isInstalled, measure, median, readText, SCRATCH } from './measure.js'

export const RUNS = Number(process.env.RUNS ?? 5)
/** A peer whose first run takes this many times as long as the fastest peer's is not run again. */
const OUT_OF_THE_RACE = 1.5
/** Below this many seconds, a first run says more about the disk's cache than about the peer. */
const LEAST_TELLING = 0.5

const COPY = join(SCRATCH, 'copy.json')
const output = (name) => join(SCRATCH, `${name}.out`)

export function medians(samples) {
  return {
    seconds: median(samples.map(({ seconds }) => seconds)),
    megabytes: median(samples.map(({ megabytes }) => megabytes)),
  }
}

/** An answer must hold the text `expects`, or else have the same `essenceOf` as the peer's. */
function checkAnswer({ name, copies, expects, answerOf = (text) => text, essenceOf = digestOf }, peer) {
  const answer = answerOf(readText(copies ? COPY : output('ours')))
  if (expects !== undefined) {
    if (!answer.replaceAll('\\', '').includes(expects)) throw new Error(`${name}: wrong answer`)
    return
  }
  const theirs = readText(output(peer))
  if (theirs === answer) return
  const essence = essenceOf(answer)
  if (!essence || essence !== essenceOf(theirs)) throw new Error(`${name}: ${peer} gives another answer`)
}

function installedPeers({ peers }) {
  return Object.entries(peers).filter(([name, [program]]) => {
    if (isInstalled(program)) return true
    console.error(`skipped: ${name} is not installed (see docs/performance.md)`)
    return false
  })
}

/** Our figures, those of the fastest peer, and the ratio of the times. Undefined if no peer is installed. */
export function race(task) {
  const runner = ([name, command]) => ({ name, command, samples: [] })
  const us = runner(['ours', task.ours.map((word) => (word === 'COPY' ? COPY : word))])
  let peers = installedPeers(task).map(runner)
  if (peers.length === 0) return undefined
  for (let run = 0; run < (task.runs ?? RUNS); run++) {
    if (task.copies) copyFileSync(task.copies, COPY)
    for (const { name, command, samples } of [us, ...peers]) samples.push(measure(command, output(name), task.env))
    const fastest = Math.min(...peers.map(({ samples }) => samples[0].seconds))
    peers = peers.filter(({ samples }) => samples[0].seconds <= Math.max(LEAST_TELLING, OUT_OF_THE_RACE * fastest))
  }
  const ours = medians(us.samples)
  const [best] = peers.map(({ name, samples }) => ({ name, ...medians(samples) })).sort((a, b) => a.seconds - b.seconds)
  checkAnswer(task, best.name)
  // `less` is a command whose time does not count, such as the start of Node.
  if (task.less) ours.seconds -= medians(us.samples.map(() => measure(task.less, output('less')))).seconds
  return { ours, best, ratio: ours.seconds / best.seconds }
}
