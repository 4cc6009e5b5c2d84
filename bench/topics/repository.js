// Work on a tree of 5,000 small real files: the JSON and YAML of this checkout's node_modules, over and over.
import { execFileSync } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { SCRATCH } from '../measure.js'
import { GO_YQ } from '../programs.js'
import { lazyJson } from '../tasks.js'

const FILE_COUNT = 5000
const LARGEST_FILE = 16 * 1024
const MODULES = fileURLToPath(new URL('../../node_modules/', import.meta.url))
/** One file in some eighty holds it. */
const TEXT = 'lodash'

/** The small files that hold one object. */
function samples() {
  const isWanted = (path) => /(?:^|\/)package\.json$|\.ya?ml$/.test(path)
  const files = readdirSync(MODULES, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && isWanted(entry.name))
    .map(({ parentPath, name }) => join(parentPath, name))
    .filter((path) => readFileSync(path).length <= LARGEST_FILE)
  const [command, ...words] = lazyJson(...files.sort(), '-q', '-r', '-e', 'objects | input_filename')
  return [...new Set(execFileSync(command, words, { encoding: 'utf8' }).trim().split('\n'))]
}

/** Five files to a folder, and fifty folders to a parent. */
function makeTree(name, originals) {
  const top = join(SCRATCH, name)
  const files = Array.from({ length: FILE_COUNT }, (_, at) => {
    const original = originals[at % originals.length]
    const folder = join(top, `group-${Math.floor(at / 250)}`, `part-${Math.floor(at / 5)}`)
    const path = join(folder, `${at}-${basename(original)}`)
    mkdirSync(folder, { recursive: true })
    writeFileSync(path, readFileSync(original))
    return path
  })
  return { top, files }
}

/** `$$` is new in each run, so each run changes every file. */
const withNewMark = (command) => ['sh', '-c', '"$@" --arg mark=$$ 2>&1', 'sh', ...command]

export function tasks() {
  const originals = samples()
  const [read, edited] = ['read', 'edited'].map((name) => makeTree(name, originals))
  return [
    {
      name: "grep of 5,000 files, less Node's start",
      target: 6,
      ours: lazyJson('grep', TEXT, read.top),
      less: [process.execPath, '-e', ''],
      peers: { ripgrep: ['rg', '--hidden', '--smart-case', '--line-number', '--column', TEXT, read.top] },
      expects: TEXT,
    },
    {
      name: 'a query of 5,000 files',
      target: 1,
      ours: lazyJson(...read.files, '-c', '-e', '.name'),
      peers: { yq: [GO_YQ, '-p', 'yaml', '-o', 'json', '--no-doc', '.name', ...read.files] },
    },
    {
      name: 'an edit of 5,000 files',
      target: 1,
      ours: withNewMark(lazyJson(edited.top, '--in-place', '-e', '.mark = $mark')),
      // An edit keeps each file's attributes, and must not start a program for that.
      peers: {
        'a cp for each': ['sh', '-c', 'for file; do cp -p "$file" "$0"; done', join(SCRATCH, 'copy'), ...read.files],
      },
      expects: '5,000',
    },
  ]
}
