// `lazy-json diff`. Its peer is lazy-json itself: a lookup in one of the two files, or the same task at a quarter of the size.
import { readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { dataFile } from '../data.js'
import { SCRATCH } from '../measure.js'
import { lazyJson } from '../tasks.js'

const ITEMS = 100_000
/** Four times the items may take this many times as long. */
const NEAR_LINEAR = 5
/** A prime that divides no list's length, so that its multiples visit every position once. */
const STRIDE = 7919

/** Files that differ give status 1, which here is success. */
const diff = (old, fresh) => ['sh', '-c', '"$@"; test $? = 1', 'sh', ...lazyJson('diff', old, fresh)]

function scratchFile(name, content) {
  writeFileSync(join(SCRATCH, name), content)
  return join(SCRATCH, name)
}

function oneValue(shape, layout, root) {
  const old = dataFile(layout, 100)
  const bytes = readFileSync(old)
  bytes.write('USER', bytes.indexOf('"user', bytes.indexOf('"login"', bytes.length / 2)) + 1)
  return {
    name: `diff of two 100 MB files, one value apart (${shape})`,
    target: 3,
    ours: diff(old, scratchFile(basename(old), bytes)),
    peers: { 'a lookup': lazyJson(old, '-e', `${root}[100000].user.login`) },
    expects: '1 difference: 1 changed',
  }
}

const KINDS = {
  'records with an id': (n) => ({ id: n, login: `user${n}`, score: n % 1000 }),
  'records with no key': (n) => ({ login: `user${n}`, score: n % 1000 }),
  numbers: (n) => n,
}
const CHANGES = {
  shuffled: (position, count) => (position * STRIDE) % count,
  'wholly different': (position, count) => count + 1 + position,
}

function longList(kind, change) {
  const command = (count) => {
    const file = (name, numberAt) =>
      scratchFile(name, JSON.stringify(Array.from({ length: count }, (_, at) => KINDS[kind](numberAt(at, count)))))
    return diff(
      file(`${count} ${kind}.json`, (position) => position),
      file(`${count} ${kind}, ${change}.json`, CHANGES[change]),
    )
  }
  return {
    name: `diff of 100,000 ${kind}, ${change}`,
    target: NEAR_LINEAR,
    ours: command(ITEMS),
    peers: { 'a quarter as many': command(ITEMS / 4) },
    expects: ' differences: ',
  }
}

export function tasks() {
  return [
    oneValue('list', 'list.json', '.'),
    oneValue('nested', 'nested.json', '.data.items'),
    ...Object.keys(KINDS).flatMap((kind) => Object.keys(CHANGES).map((change) => longList(kind, change))),
  ]
}
