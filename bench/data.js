// The benchmark's seeded data. A file is made once, and kept in bench/data/.
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, renameSync, writeFileSync, writeSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const FOLDER = fileURLToPath(new URL('data/', import.meta.url))
const WORDS =
  'tide berth crane pilot buoy cargo größe café 港口 船 přístav λιμάνι 🚢 "quoted" back\\slash line\nbreak tab\t'.split(
    ' ',
  )
const STATES = ['open', 'closed', 'draft', 'merged', 'stale']

function seeded(seed) {
  return (below) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0
    return Math.floor((seed / 2 ** 32) * below)
  }
}

function recordOf(id, random) {
  const words = (count) => Array.from({ length: count }, () => WORDS[random(WORDS.length)]).join(' ')
  return {
    id,
    title: words(3 + random(5)),
    state: STATES[random(STATES.length)],
    score: random(1000),
    ratio: random(10_000) / 100,
    locked: random(10) === 0,
    user: { login: `user${random(50_000)}`, id: random(1e9), site: { city: words(1), zone: random(24) } },
    labels: Array.from({ length: random(4) }, () => ({ name: words(1), weight: random(9) })),
    milestone: null,
    created: new Date(1.6e12 + random(1e8) * 1000).toISOString(),
    body: words(10 + random(20)),
  }
}

const indented = (text, spaces) => text.replace(/^/gm, ' '.repeat(spaces))
const csvCell = (text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)

/** For each layout: its start, a record, what stands between two, and its end. */
const LAYOUTS = {
  'list.json': ['[', JSON.stringify, ',', ']\n'],
  'nested.json': [
    '{\n  "kind": "issues",\n  "data": {\n    "items": [\n',
    (record) => indented(JSON.stringify(record, null, 2), 6),
    ',\n',
    '\n    ]\n  }\n}\n',
  ],
  'lines.ndjson': ['', JSON.stringify, '\n', '\n'],
  'rows.csv': [
    'id,login,state,score,ratio,locked,created,title\n',
    ({ id, user, state, score, ratio, locked, created, title }) =>
      [id, user.login, state, score, ratio, locked, created, csvCell(title)].join(','),
    '\n',
    '\n',
  ],
}

/** A file of more than four times this many megabytes repeats the records of one of this size, which is far quicker. */
const REPEATED = 50

function writeRecords(fd, layout, megabytes) {
  const [start, spell, between] = LAYOUTS[layout]
  const random = seeded(2026)
  for (let id = 0, size = start.length; size < megabytes * 1e6 || id === 0;) {
    let block = ''
    do block += (id > 0 ? between : '') + spell(recordOf(id++, random))
    while (block.length < Math.min(1e5, megabytes * 1e6))
    size += writeSync(fd, block)
  }
}

function repeatRecords(fd, layout, megabytes) {
  const [start, , between, end] = LAYOUTS[layout]
  const records = readFileSync(dataFile(layout, REPEATED)).subarray(start.length, -end.length)
  for (let written = 0; written < megabytes; written += REPEATED) {
    if (written > 0) writeSync(fd, between)
    writeFileSync(fd, records)
  }
}

export function dataFile(layout, megabytes) {
  const path = `${FOLDER}${megabytes}mb-${layout}`
  if (existsSync(path)) return path
  mkdirSync(FOLDER, { recursive: true })
  const [start, , , end] = LAYOUTS[layout]
  const fill = megabytes > 4 * REPEATED ? repeatRecords : writeRecords
  const fd = openSync(`${path}.part`, 'w')
  writeSync(fd, start)
  fill(fd, layout, megabytes)
  writeSync(fd, end)
  closeSync(fd)
  renameSync(`${path}.part`, path)
  return path
}
