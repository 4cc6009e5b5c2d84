/** A large NDJSON file is printed in blocks, on two threads. Piped in, the same bytes go the ordinary way. */
import { expect, test } from 'vitest'
import { BLOCK_BYTES } from '../../src/cli/blocks/block-file.js'
import { sandbox } from '../support/command.js'

const LINE_BYTES = 8192
const COUNT = (100 * BLOCK_BYTES) / LINE_BYTES
const LATE = COUNT - 300
const record = (id, bytes = LINE_BYTES) => `{"id": ${id}, "pad": "`.padEnd(bytes - '"}\n'.length, 'x') + '"}'

/**
 * Makes it two cores and a slow clock, so that a second thread starts. The first then waits until that one has printed a
 * block, which leaves a file.
 */
const WITNESS = `
const fs = require('node:fs')
const threads = require('node:worker_threads')
const { postMessage } = threads.MessagePort.prototype
const { receiveMessageOnPort } = threads
let seconds = 0
process.uptime = () => seconds++
require('node:os').availableParallelism = () => 2
threads.MessagePort.prototype.postMessage = function (...given) {
  postMessage.apply(this, given)
  if (!threads.isMainThread && typeof given[0]?.[0] === 'number') fs.writeFileSync('helped', '')
}
threads.receiveMessageOnPort = (port) => {
  while (!fs.existsSync('helped'));
  return receiveMessageOnPort(port)
}`

/** Lines end just where blocks do, until one of `changes` has another length. */
function logWith(changes = {}, end = '\n') {
  const text = Array.from({ length: COUNT }, (_, id) => changes[id] ?? record(id)).join('\n') + end
  const box = sandbox({ 'a.ndjson': text, 'witness.cjs': WITNESS })
  const bothWays = (...words) => {
    const inBlocks = box.run(['a.ndjson', ...words], { env: { NODE_OPTIONS: '-r ./witness.cjs' } })
    const piped = box.run(['-f', 'ndjson', ...words], { stdin: text })
    expect(inBlocks).toEqual({ ...piped, stderr: piped.stderr.replaceAll('stdin', 'a.ndjson') })
    return inBlocks
  }
  return { ...box, bothWays }
}

test('results come in order, whether or not lines end where blocks do', () => {
  const { bothWays, read } = logWith(
    { 700: record(700, 100), 900: record(900, 300_000), 1500: `\r\n${record(1500)}\r` },
    '',
  )
  expect(bothWays('-e', '.id').stdout).toBe(Array.from({ length: COUNT }, (_, id) => `${id}\n`).join(''))
  expect(read('helped')).toBe('')
})

test.each([
  ['a line that is not JSON', 'starting up', 'read as a string'],
  ['a record on which the expression fails', '{"id": "x"}', `a.ndjson:${LATE + 1}: `],
  ['a record of several lines, across blocks', `{"id": 1, "pad": [\n${'0,\n'.repeat(BLOCK_BYTES)}0]}`, ''],
])('%s is met once, in its place', (_, line, remark) => {
  const { stdout, stderr } = logWith({ [LATE]: line }).bothWays('-e', 'objects | .id + 1')
  expect(stdout).toMatch(new RegExp(`\\n${COUNT}\\n$`))
  expect(stderr).toContain(remark)
})

test.each([
  ['a.json', ''],
  ['a.log', 'web-1  | '],
])('%s is cut too, by its content', (name, prefix) => {
  const text = Array.from({ length: COUNT }, (_, id) => `${prefix}${record(id)}\n`).join('')
  const { run, read } = sandbox({ [name]: text, 'witness.cjs': WITNESS })
  const ran = run([name, '-e', 'select(.id % 1000 == 0) | .id'], { env: { NODE_OPTIONS: '-r ./witness.cjs' } })
  expect(ran).toEqual({ status: 0, stdout: '0\n1000\n2000\n3000\n', stderr: '' })
  expect(read('helped')).toBe('')
})

test('line numbers, diagnostics and the cut are those of the whole file', () => {
  const { bothWays } = logWith()
  const late = bothWays('-e', `select(.id == ${LATE}) | input_line_number | debug`)
  expect([late.stdout, late.stderr]).toEqual([`${LATE + 1}\n`, `["DEBUG:",${LATE + 1}]\n`])
  expect(bothWays('-e', '.id', '--offset', '1000', '--limit', '2').stdout).toBe('1000\n1001\n')
})

test('a table has one header, with the columns of all its rows', () => {
  const { bothWays } = logWith({ [LATE]: `{"id": ${LATE}, "late": "=1"}` })
  const asCsv = (expression) => bothWays('-o', 'csv', '-e', expression)
  const uniform = asCsv('select(.id % 1000 == 0) | {id, formula: "=1"}')
  expect(uniform.stdout).toBe("id,formula\n0,'=1\n1000,'=1\n2000,'=1\n3000,'=1\n")
  expect(uniform.stderr.match(/formula got/g)).toHaveLength(1)
  expect(asCsv('del(.pad)').stdout).toMatch(/^id,late\n0,\n/)
  expect(asCsv('select(.id == 2000) | {id}').stdout).toBe('key,value\nid,2000\n')
})

/** The pipe is full long before the file has been read, so `change` comes in the middle. */
const afterFirstLine = (change) =>
  `set -o pipefail; lazy-json a.ndjson -c | { read -r first; ${change}; echo "$first"; cat; } | wc -l`

test('a file that is rotated while it is read is read to its end, also by the ordinary reader', () => {
  const { shell } = logWith({ [LATE]: 'restarting' })
  const { status, stdout } = shell(afterFirstLine('mv a.ndjson a.1; echo 1 > a.ndjson'))
  expect([status, Number(stdout)]).toEqual([0, COUNT])
})

test.each([
  ['in blocks', ''],
  ['by the ordinary reader', `truncate -s ${500 * LINE_BYTES} a.ndjson; `],
])('a file that shrinks while it is read %s is an error', (_, setup) => {
  const { status, stderr } = logWith().shell(setup + afterFirstLine(': > a.ndjson'))
  expect([status, stderr]).toEqual([1, 'lazy-json: cannot read a.ndjson: it shrank while it was read\n'])
})
