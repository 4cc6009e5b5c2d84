/** Which dialect a file gets, its lists, the lines that it has no place for, and numbers that are text. */
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { offerFor } from '../../../src/cli/completion/candidates.js'
import { diff, edit, evaluate, load, render, toJS } from '../../../src/library/index.js'
import type { KeyValueDocument } from '../../../src/loaders/key-value/document.js'
import { sandbox } from '../../support/command.js'
import { fileExamples, opened, saved } from './support.js'

const dialectOf = (...file: Parameters<typeof opened>) =>
  (opened(...file).file.documents[0] as KeyValueDocument).syntax?.dialect?.name

describe('the dialect', () => {
  test.each(
    Object.entries({
      systemd: ['a.timer', '10-lan.network', 'a.service.d/override.conf', '/etc/systemd/journald.conf'],
      git: ['.git/config', 'C:\\r\\.git\\config', 'r.git/config', '.git/modules/a/config', '.gitconfig'],
      python: ['setup.cfg', 'a/tox.ini'],
      desktop: ['a.desktop'],
      editorconfig: ['.editorconfig'],
      php: ['php.ini-production', '/etc/php/8.2/cli/conf.d/20-a.ini'],
      npm: ['.npmrc'],
      mysql: ['.my.cnf', 'mysql/conf.d/a.cnf'],
      samba: ['smb.conf'],
      wireguard: ['wg0.conf', '/etc/wireguard/home.conf'],
      ini: ['app.ini', 'sysctl.d/10-a.conf'],
    }).flatMap(([dialect, names]) => names.map((name) => [name, dialect])),
  )('of %s is %s, even if the text is TOML too', (name, dialect) => {
    expect(dialectOf(name, '[s]\nk = 1\n')).toBe(dialect)
  })

  test.each([
    ['[core]\n\trepositoryformatversion = 0\n', 'git'],
    ['[Service]\nEnvironment="A=1"\n', 'systemd'],
    ['[Match]\nName=a\n[Network]\nAddress=10.0.0.1/8\n', 'systemd'],
    ['[Desktop Entry]\nName=A\n', 'desktop'],
    ['[Interface]\nListenPort = 1\n', 'wireguard'],
    ['[mysqld]\nport = 1\n', 'mysql'],
    ['[global]\nworkgroup = A\n', 'samba'],
    ['[app]\nhosts[] = a\n', 'php'],
    ['[tox]\nenvlist = a\n', 'python'],
    ['[Service]\nName = a b\n', 'ini'],
  ])('of %j is %s', (text, dialect) => expect(dialectOf('input', text)).toBe(dialect))

  test('is the one that --dialect names, which also tells the format', () => {
    expect(dialectOf('a.service', '[s]\nk = 1\n', { dialect: 'ini' })).toBe('ini')
    expect(dialectOf('input', 'k = 1\n', { dialect: 'compose' })).toBe('compose')
    expect(opened('a.json', '{}', { dialect: 'git' }).remarks).toEqual([expect.stringContaining('has no effect')])
    expect(() => load('k = 1', { dialect: 'gti' })).toThrow('dialect')
  })

  test.each(['php', 'git', 'mysql', 'npm', 'dotenv', 'compose'])('%s reads a value of megabytes', (dialect) => {
    const long = 'x'.repeat(20_000_000)
    const [{ a, b }] = opened('input', `a=${long}\nb="${long}"\n`, { dialect }).documents as Record<string, string>[]
    expect([a.length, b.length]).toEqual([long.length, long.length])
  })

  test('does not claim XML that is named as a unit', () => {
    expect(opened('ssh.service', '<?xml version="1.0"?>\n<a>1</a>').file.context.format.name).toBe('xml')
  })

  test.each([
    ['a.service', '.Top = 1', 'a key outside a section'],
    ['a.service', '.s.k = "a\\\\"', 'no backslash at its end'],
    ['a.service', '.s.k = null', 'null'],
    ['wg0.conf', '.s.k = "a#b"', '# always starts a comment'],
    ['setup.cfg', '.s."a:b" = 1', 'this key'],
    ['php.ini', '.s.none = 1', 'PHP reserves'],
    ['a.ini', '.s.k = [1, 2]', 'add --list k'],
    ['a.service', '.s = [{}, {}]', 'add --list s'],
  ])('of %s refuses %s', (name, expression, reason) => {
    expect(() => saved(name, '[s]\nk=1\n', expression)).toThrow(
      expect.toSatisfy(({ message, hint }) => `${message} ${hint}`.includes(reason)),
    )
  })
})

describe('lists', () => {
  const PEERS = '[Interface]\nDNS = a\nDNS = b # why\n\n[Peer]\nK = 1\n\n[Peer]\nK = 2\n'

  test('are the repeats that the program takes, and what --list names', () => {
    expect(opened('wg0.conf', PEERS)).toMatchObject({
      documents: [{ Interface: { DNS: ['a', 'b'] }, Peer: [{ K: 1 }, { K: 2 }] }],
      remarks: [],
    })
    expect(opened('a.ini', '[s]\nk = 1\n', { list: ['s', 'k'] }).documents).toEqual([{ s: [{ k: [1] }] }])
    expect(opened('.env', 'A=1\nA=2\n', { xmlList: ['A'] }).documents).toEqual([{ A: [1, 2] }])
    expect(opened('.gitconfig', '[s]\nname = 1\nname = 2\n').documents).toEqual([{ s: { name: 2 } }])
  })

  test('can be named by completion', () => {
    const file = join(sandbox({ 'wg0.conf': PEERS }).folder, 'wg0.conf')
    expect(offerFor([file, '--list'], '', []).candidates.map(({ text }) => text)).toEqual([
      'Interface',
      'Peer',
      'DNS',
      'K',
    ])
  })

  test('are printed as repeats, also in a part of the file', () => {
    const [part] = evaluate('{Peer, Interface}', load(PEERS))
    expect(render(part, { format: 'ini' })).toBe('[Peer]\nK = 1\n\n[Peer]\nK = 2\n\n[Interface]\nDNS = a\nDNS = b\n')
  })

  fileExamples([
    ['an item changes in its place', 'a.service', '.s.A[0] = "x"', '[s]\n# why\nA=«1→x»\nB=0\nA=2\n'],
    ['a new item follows the last', 'a.service', '.s.A += [3]', '[s]\nA=1\nB=0\nA=2\n«→A=3\n»C=0\n'],
    ['a new first item', 'a.service', '.s.A = [0] + .s.A', '[s]\nB=0\n«→A=0\n»A=1\nA=2\n'],
    ['an item goes with its comment', 'a.service', 'del(.s.A[0])', '[s]\n«# why\nA=1\n→»B=0\nA=2\n'],
    ['items move with their comments', 'a.service', '.s.A |= reverse', '[s]\n«A=1\n→»# why\nA=2\n«→A=1\n»'],
    ['items in two blocks', 'a.service', '.s.A |= reverse', '[s]\nA=«1→2»\n[t]\n[s]\nA=«2→1»\n'],
    ['a value becomes a list', 'a.service', '.s.A |= [., 2]', '[s]\nA=1\n«→A=2\n»B=0\n'],
    ['a list becomes a value', 'a.service', '.s.A = 2', '[s]\n«A=1\n→»A=2\n'],
    ['an empty list is no line', 'a.service', '.s.A = []', '[s]\n«A=1\nA=2\n→»B=0\n'],
    ['a list is renamed', 'a.service', '.s |= with_entries(.key = "B")', '[s]\n«A→B»=1\n«A→B»=2\n'],
    ['a repeated section changes', 'wg0.conf', '.Peer[1].K = 3', '[Peer]\nK = 1\n[Peer]\nK = «2→3»\n'],
    ['a repeated section goes', 'wg0.conf', 'del(.Peer[0])', '[a]\n\n«# one\n[Peer]\nK = 1\n\n→»[Peer]\nK = 2\n'],
    ['a section becomes a list', 'a.network', '.Route |= [., {G: 2}]', '[Route]\nG=1\n«→\n[Route]\nG=2\n»'],
    ['a first section under --list', 'wg0.conf', '.Peer += [{K: 1}]', '[a]\n«→\n[Peer]\nK = 1\n»', { list: ['Peer'] }],
  ])
})

describe('lines', () => {
  const REALMS = '[realms]\n  A = {\n    kdc = a\n  }\n'

  test('with no place are left out with a warning, and refused by --strict', () => {
    const text = '[s]\n!includedir /etc/a.d\n}\njust some words\nk = 1\n'
    const remarks = [expect.stringContaining('a.ini:2:1: this line is neither')]
    expect(opened('a.ini', text)).toMatchObject({ documents: [{ s: { k: 1 } }], remarks })
    expect(() => opened('a.ini', text, { strict: true })).toThrow('invalid INI')
  })

  test.each([
    ['a.ini', '[s]\nk = 1\n  other key = 2\n', '.s.k = "x"'],
    ['a.ini', '[s]\nk = 1\n  other = 2\n', 'del(.s.k)'],
    ['a.ini', '[s]\nk = 1\n  [t]\n', 'del(.s)'],
    ['a.service', '[s]\nk=a \\\nUser=b\n', '.s.k = "x"'],
    ['.env', 'k="a\nB=2"\n', '.k = "x"'],
  ])('that look like settings are dropped from %s, %j only by force', (name, text, expression) => {
    expect(() => saved(name, text, expression)).toThrow('looks like a setting of its own')
    expect(saved(name, text, expression, { force: true }).text.split('\n').length).toBeLessThan(text.split('\n').length)
  })

  fileExamples([
    ['a first key is like the commented ones', 'a.conf', '.B = 1', '# Defaults\n#A=0\n«→B=1\n»'],
    ['a stray line stays', 'my.cnf', 'del(.s.a)', '[s]\n«a = 1\n→»!includedir /a\nb = 2\n'],
    ['a new key stays out of braces', 'krb5.conf', '.realms.B = "b"', `${REALMS}«→  B = b\n»`],
    ['a new section stays out of braces', 'krb5.conf', '.t = {}', `${REALMS}«→\n[t]\n»`],
    ['requirements are no settings', 'tox.ini', '.s.deps = "a"', '[s]\ndeps =«\n  b==1\n  c>=2→ a»\n'],
    ['a setting in a value may change', 'tox.ini', '.s.env |= sub("1"; "2")', '[s]\nenv =\n  A = «1→2»\n'],
    ['backslashes stay', 'a.service', '.s.A |= sub("-b"; "-x")', '[s]\nA=a \\\n# why\n  «-b→-x» \\\n  -c\n'],
    ['a last backslash takes no new key', 'a.service', '.s.B = 1', '[s]\nA=a \\\n«→\nB=1\n»'],
    ['a last backslash gets no blank line', 'a.service', '.s.B = 2', '[s]\nB=«1→2»\nA=a \\\n'],
    ['a last backslash in properties', 'a.properties', '.b = 1', 'a=x\\\n«→\nb=1\n»'],
    ['a key beside its header goes', '.gitconfig', 'del(.s.a)', '[s]« a = 1→»\n[t]\n'],
    ['lone carriage returns end lines, and stay', 'a.ini', '.s.b = 3', '[s]\r\r\na = 1\rb = «2→3»\r; c\n'],
    ['lone carriage returns in properties', 'a.properties', '.b = 3', 'a=1\rb=«2→3»\n'],
    ["PHP's error levels stay bare", 'php.ini', '.e = "E_ALL & ~E_NOTICE"', 'e = «0→E_ALL & ~E_NOTICE»\n'],
    ["PHP's switches stay bare", 'php.ini', '.e = "Off"', 'e = «On→Off»\n'],
    ['PHP would drop a bare None', 'php.ini', '.e = "None"', 'e = «Lax→"None"»\n'],
  ])
})

describe("Spring's #---", () => {
  const NAME = 'application-dev.properties'

  test('starts a document, in its own files, unless it touches another comment', () => {
    const text = 'a=1\n#---\na=2\n#---\n'
    expect(opened(NAME, text).documents).toEqual([{ a: 1 }, { a: 2 }])
    expect(opened('other.properties', text).documents).toEqual([{ a: 2 }])
    expect(opened(NAME, 'a=1\n#---\n# why\nb=2\n')).toMatchObject({
      documents: [{ a: 1, b: 2 }],
      remarks: [expect.stringContaining(':2:1: Spring starts no document')],
    })
  })

  fileExamples([
    ['each document is edited', NAME, '.b = .a', 'a=1\n«→b=1\n»#---\na=2«→\nb=2»'],
    ['it is no comment of a key', NAME, 'del(.b)', 'a=1\n#---\n«b=1\n→»a=2\n'],
    ['a document goes', NAME, 'select(.a != 2)', 'a=1\n«#---\na=2\n→»#---\na=3\n', { force: true }],
  ])
})

describe.each(['ini', 'env', 'properties'] as const)('a number in %s', (format) => {
  const holding = (text: string) => load(`v=${text}\n`, { format })

  test('differs from one with another spelling', () => {
    expect(diff(holding('1.1'), holding('1.10'))).toHaveLength(1)
    expect(diff(holding('1.10'), holding('1.100'))).toHaveLength(1)
    expect(diff(holding('1.10'), holding('1.10'))).toHaveLength(0)
    expect(edit('v=1.10', '.v = 1.1', { format })).toBe('v=1.1')
  })

  test.each(['1.10', '1e3', '.5', '0.00000010', '12e45678'])('turns into its own text, %s', (text) => {
    const texts = '[.v | tostring, "\\(.)", @text, @sh, ([.] | join(""))] | unique'
    expect(toJS([...evaluate(texts, holding(text))][0])).toEqual([text])
    expect(toJS([...evaluate('[string(_.v), "%s".format([_.v])]', holding(text), { lang: 'cel' })][0])).toEqual([
      text,
      text,
    ])
    expect(edit(`v=${text}\n`, '.w = .v', { format })).toBe(`v=${text}\nw=${text}\n`)
  })
})
