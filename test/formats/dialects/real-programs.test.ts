/** Random edits in each dialect of INI, read back by the program that the file belongs to. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { OutputError } from '../../../src/support/errors.js'
import { Choices, RUNS } from '../../edit/random/choices.js'
import { sandbox } from '../../support/command.js'
import { isInstalled, opened, outputOf, saved } from './support.js'

type Values = Record<string, string | string[]>
/** By section. The keys above the first section are under the empty name. */
type Settings = Record<string, Values>

interface Program {
  readonly file: string
  readonly command: string
  readonly text: string
  readonly sections: readonly string[]
  /** The keys that are edited, and the only ones that are compared. */
  readonly keys: readonly string[]
  readonly listKeys?: readonly string[]
  /** The parts of a random value. */
  readonly parts?: readonly string[]
  /** Each setting that the program finds, in order. */
  read(folder: string): [section: string, key: string, value: string][]
}

const PARTS = [...'ab1 ;#"\'\\=:é[]{}$%&`\n\t', ' ; ', ' # ', '${X}', 'none', '\\n', 'two words']
const without = (...unwanted: string[]) => PARTS.filter((part) => !unwanted.some((one) => part.includes(one)))

const triples = (settings: Settings) =>
  Object.entries(settings).flatMap(([section, values]) =>
    Object.entries(values).flatMap(([key, value]) => [value].flat().map((item) => [section, key, item] as never)),
  )

/** Reads what a program prints as `[section]` and `key=value` lines, with nothing quoted or continued. */
function listed(output: string, pair: RegExp, section = ''): [string, string, string][] {
  return output.split('\n').flatMap((line) => {
    section = /^\[(.*)\]$/.exec(line)?.[1] ?? section
    const [, key, value] = pair.exec(line) ?? []
    return key === undefined ? [] : [[section, key, value]]
  })
}

const CONFIGPARSER = `
import configparser, json
parser = configparser.ConfigParser(interpolation=None)
parser.read("setup.cfg", encoding="utf8")
print(json.dumps({name: dict(parser[name]) for name in parser.sections()}))`

const PROGRAMS: Record<string, Program> = {
  git: {
    file: '.git/config',
    command: 'git',
    text: '[core] a = x\n\tb = one \\\n two ; why\n[more]\n\tfetch = a\n\tc = "q#"\n\tfetch = b\\\n',
    sections: ['core', 'more', 'new'],
    keys: ['a', 'b', 'c'],
    listKeys: ['fetch', 'pushurl'],
    read: (folder) =>
      [...outputOf(folder, ['git', 'config', '-f', '.git/config', '-zl']).matchAll(/(\w+)\.(\w+)\n([^\0]*)\0/g)].map(
        ([, section, key, value]) => [section, key, value],
      ),
  },
  python: {
    file: 'setup.cfg',
    command: 'python3',
    text: '[one]\na = x ; y\nb =\n  p\n  # why\n  q\n\n[two]\nc: "quoted" # text\n',
    sections: ['one', 'two', 'new'],
    keys: ['a', 'b', 'c', 'd e'],
    read: (folder) => triples(JSON.parse(outputOf(folder, ['python3', '-c', CONFIGPARSER]))),
  },
  php: {
    file: 'php.ini',
    command: 'php',
    text: '[PHP]\na = x;why\nb = "C:\\dir\\"\nl[] = \'p\'\n[two]\nc = "one\ntwo \\"q\\""\nl[] = a\nl[] = b\n',
    sections: ['PHP', 'two', 'new'],
    keys: ['a', 'b', 'c', 'd.e'],
    listKeys: ['l[]'],
    read: (folder) =>
      triples(
        JSON.parse(outputOf(folder, ['php', '-n', '-r', 'echo json_encode(parse_ini_file("php.ini", true));'])),
      ).map(([section, key, value]: string[]) => [section, key === 'l' ? 'l[]' : key, value]),
  },
  npm: {
    file: '.npmrc',
    command: 'npm',
    text: 'ka=x;why\nkb = "q#\\nr"\nkl[]=a\\;b\nkl[]=c\n',
    sections: [''],
    keys: ['ka', 'kb', 'kc', 'kd', 'ke', 'kf'],
    listKeys: ['kl[]'],
    // Once it has read a value, npm trims it and fills in ${NAME}.
    parts: without('$', '\t', '\n', ' ').concat('a b', 'a\nb'),
    read(folder) {
      const words = ['npm', 'config', 'list', '--json', '--offline', '--no-update-notifier', '--logs-max=0']
      const values = JSON.parse(outputOf(folder, [...words, '--userconfig', join(folder, '.npmrc')]))
      return triples({ '': { ...values, 'kl[]': values.kl ?? [] } })
    },
  },
  mysql: {
    file: 'my.cnf',
    command: 'my_print_defaults',
    text: '[mysqld]\na = x#why\nskip-it\nb = "q#\\t" # why\n[client]\n  c = a\\sb ; c\n',
    sections: ['mysqld', 'client', 'new'],
    keys: ['a', 'b', 'c', 'd-e'],
    listKeys: ['binlog-do-db'],
    read: (folder) =>
      ['mysqld', 'client', 'new'].flatMap((section) =>
        `\n${outputOf(folder, ['my_print_defaults', '--defaults-file=my.cnf', section])}`
          .slice(0, -1)
          .split('\n--')
          .map((option) => [section, .../^([^=]*)=?(.*)$/s.exec(option)!.slice(1)] as never),
      ),
  },
  samba: {
    file: 'smb.conf',
    command: 'testparm',
    text: '[one]\npath = /tmp\n   comment = a ; b \\\n    c\n[two]\n\tpath = /tmp\n\tvolume = x # y\n',
    sections: ['one', 'two'],
    keys: ['comment', 'volume', 'magic script'],
    parts: without('%'),
    read: (folder) => listed(outputOf(folder, ['testparm', '-s', 'smb.conf']), /^\t(.*?) = (.*)$/),
  },
  systemd: {
    file: 'a.service',
    command: 'systemd-analyze',
    text: '[Service]\nExecStart=/bin/true\n\n[Unit]\nAssertHost=a ; b\nDescription=x \\\n# why\n "y"\n  AssertHost=c \\\n',
    sections: ['Unit'],
    keys: ['Description'],
    listKeys: ['AssertHost', 'ConditionHost', 'ConditionKernelCommandLine'],
    parts: without('%'),
    read(folder) {
      const dump = outputOf(folder, ['systemd-analyze', 'verify', '--man=no', './a.service'], {
        SYSTEMD_LOG_LEVEL: 'debug',
      })
      // Conditions are listed last first, and a unit with no description is described by its name.
      return listed(dump, /^\t\t(\w+): (?!a\.service$)(.*?)(?: untested)?$/, 'Unit').reverse()
    },
  },
  desktop: {
    file: 'a.desktop',
    command: 'desktop-file-validate',
    text: '[Desktop Entry]\nType=Application\nName=A\nExec=a\nX-A="q" ; r # s\n\n[X-Two]\nX-B=a;b;\n',
    sections: ['Desktop Entry', 'X-Two', 'X-New'],
    keys: ['X-A', 'X-B', 'X-C'],
    read(folder) {
      outputOf(folder, ['desktop-file-validate', 'a.desktop'])
      // This writes the file anew from what GLib read.
      outputOf(folder, ['desktop-file-install', '--dir=read', 'a.desktop'])
      return listed(readFileSync(join(folder, 'read/a.desktop'), 'utf8'), /^([\w-]+)=(.*)$/)
    },
  },
  editorconfig: {
    file: '.editorconfig',
    command: 'editorconfig',
    text: 'root = true\n[*.a]\na = "q"\n  b = x;y\n[*.b]\nc = z\n',
    sections: ['*.a', '*.b', '*.c'],
    keys: ['a', 'b', 'c'],
    // Older releases of the C library still end a value at these, against the specification.
    parts: without(';', '#').concat('a;b', 'a#b'),
    read: (folder) =>
      ['a', 'b', 'c'].flatMap((end) =>
        listed(outputOf(folder, ['editorconfig', join(folder, `x.${end}`)]), /^(\w+)=(.*)$/, `*.${end}`),
      ),
  },
}

/** Only the keys that the test edits, each with a list of its values. */
function compared(found: string[][], { keys, listKeys = [] }: Program): Record<string, string[]> {
  const values = {}
  for (const [section, key, value] of found)
    if (keys.includes(key) || listKeys.includes(key)) (values[`${section}/${key}`] ??= []).push(value)
  return values
}

/** The values of one key after a random edit, with the jq that makes it. */
function randomEdit(program: Program, choices: Choices, values: Record<string, string[]>) {
  const { sections, keys, listKeys = [], parts = PARTS } = program
  const [section, key] = [choices.pick(sections), choices.pick([...keys, ...listKeys, ...listKeys])]
  const text = () => Array.from({ length: 1 + choices.below(4) }, () => choices.pick(parts)).join('')
  const [name, path] = [`${section}/${key}`, JSON.stringify(section ? [section, key] : [key])]
  const old = values[name] ?? []
  const at = choices.below(old.length + 1)
  if (choices.oneIn(6)) return { name, items: [], expression: `delpaths([${path}])` }
  const items = listKeys.includes(key)
    ? choices.pick([old.toSpliced(at, 0, text()), old.toSpliced(at, 1, text()), old.toSpliced(at, 1), old.toReversed()])
    : [choices.oneIn(3) ? `${old[0] ?? ''}${text()}` : text()]
  const value = listKeys.includes(key) ? items : items[0]
  return { name, items, expression: `setpath(${path}; ${JSON.stringify(value)})` }
}

const ROUNDS = Math.ceil(RUNS.numRuns / 40)
const EDITS_IN_A_ROUND = 30

for (const [dialect, program] of Object.entries(PROGRAMS)) {
  test.skipIf(!isInstalled(program.command))(`${program.command} reads back random edits in ${dialect}`, () => {
    const box = sandbox()
    const readByProgram = (text: string) => {
      box.write(program.file, text)
      return compared(program.read(box.folder), program)
    }
    const [root] = opened(program.file, program.text, { strings: true }).documents as Settings[]
    const start = compared(triples(program.sections[0] === '' ? ({ '': root } as never) : root), program)
    expect(readByProgram(program.text)).toEqual(start)

    const tape = fc.sample(fc.noBias(fc.nat(5039)), { seed: RUNS.seed, numRuns: ROUNDS * EDITS_IN_A_ROUND * 30 })
    const choices = new Choices(tape)
    let refused = 0
    for (let round = 0; round < ROUNDS; round++) {
      let { text } = program
      const values = { ...start }
      for (let step = 0; step < EDITS_IN_A_ROUND; step++) {
        const { name, items, expression } = randomEdit(program, choices, values)
        try {
          text = saved(program.file, text, expression, { strings: true, force: true }).text
        } catch (error) {
          // A text may have no spelling. But one that is written and then misread by our own reader is a fault.
          if (!(error instanceof OutputError) || /cannot hold the result/.test(error.message)) throw error
          refused++
          continue
        }
        if (items.length > 0) values[name] = items
        else delete values[name]
      }
      expect(readByProgram(text), text).toEqual(values)
    }
    expect(refused).toBeLessThan((ROUNDS * EDITS_IN_A_ROUND) / 2)
  })
}
