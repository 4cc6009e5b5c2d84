import { describe } from 'vitest'
import { examples } from './support.js'

describe('only the bytes of what changed change', () => {
  examples('toml', [
    ['spellings', '.t.c = 2', "a = 1_000\n[ t ] # T\n'b'=0b11\nc   = «1→2» # C\n"],
    ['inside an inline table', '.a.b[1] = 5', 'a = {b = [ 1, «2→5» ], c.d = 0.50}\n'],
    ['a table whose sections are apart', '.a.z.k = 2', '[a]\n[b]\n[a.z]\nk = «1→2»\n'],
  ])
})

describe('a new entry is laid out like its siblings', () => {
  examples('toml', [
    ['indent and aligned signs', '.t.c = 3', '[t]\n  a    = 1\n  bbbb = 2\n«→  c    = 3\n»'],
    ['dotted keys', '.a.c = 2', 'a.b = 1\n«→a.c = 2\n»z = 0\n'],
    ['an inline table', '.t.b = {v: "2"}', '[t]\na = { v = "1" }\n«→b = { v = "2" }\n»'],
    ['a section beside its kin', '.t.b.k = 2', '[t.a]\nk = 1\n\n«→[t.b]\nk = 2\n\n»[z]\n'],
    ['a list with a trailing comma', '.a += ["y"]', "a = [\n  'x', # X\n«→  'y',\n»]\n"],
    [
      'a table with the types of the one before',
      '.l += [{p: 2, d: "2031-01-02"}]',
      '[[l]]\np = 1.5\nd = 2030-01-01\n«→\n[[l]]\np = 2.0\nd = 2031-01-02\n»',
    ],
  ])
})

describe('a changed value keeps its style if that can hold it', () => {
  examples('toml', [
    ['the quotes of a renamed key', 'with_entries(.key += "x")', `'a«→x»' = 1\n["t«→x»"]\n`],
    ['a float', '.a = 2', 'a = «0.5→2.0»\n'],
    ['a time', '.a = "08:30:00"', 'a = «07:00:00→08:30:00»\n'],
    ['a date that is none now', '.a = "soon"', 'a = «2030-01-01→"soon"»\n'],
    ['a literal string', '.a = "c:\\\\d"', "a = '«x→c:\\d»'\n"],
    ['a literal string that cannot hold it', `.a = "it's"`, `a = «'x'→"it's"»\n`],
    ['several lines', '.a += "y\\n"', 'a = """\nx\n«→y\n»"""\n'],
  ])
})

describe('comments go with their entries', () => {
  examples('toml', [
    ['a deleted key', 'del(.b)', 'a = 1\n«# on b\nb = 2 # B\n→»# on c\nc = 3\n'],
    ['a deleted table', 'del(.b)', '[a]\n\n«# on b\n[b]\nk = 1\n\n[b.c]\n\n→»# on d\n[d]\n'],
    ['the heading stays', 'del(.a)', '# heading\n«a = 1\n→»b = 2\n'],
    ['a renamed table', 'with_entries(.key = "new")', '[«old→new»] # T\nk = 1\n[[«old→new».l]]\n'],
    ['sorted tables', '.l |= reverse', 'k = 0\n\n«# A\n[[l]]\nk = 1\n\n→»[[l]]\nk = 2\n«→\n# A\n[[l]]\nk = 1\n»'],
    [
      'a key moved to another table',
      '.b.d = .a.d | del(.a.d)',
      '[a]\n«# on d\nd = 2030-01-01 # D\n→»k = 1\n\n[b]\nk = 2\n«→# on d\nd = 2030-01-01 # D\n»',
    ],
    ['a table moved into another', '.tool.b = .b | del(.b)', 'k = 0\n\n# on b\n[«→tool.»b] # B\nc = 0x1 # C\n'],
    ['a list of tables moved', '.a.l = .l | del(.l)', '[a]\n\n[[«→a.»l]] # L\nc = 0x1\n'],
    ['a section that becomes a value', '.t = "1"', 'k = 0\n«\n→»# on t\n«[t]→t = "1"» # T\n«v = "1"\n→»'],
  ])
})

describe('an entry that is lifted out of a deleted table keeps its comments', () => {
  examples('toml', [['two tables become one', '.a += .b | del(.b)', '[a]\nx = 1\n«[b]\n→»# about z\nz = 2 # two\n']])
})
