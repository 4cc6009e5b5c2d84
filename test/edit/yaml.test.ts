import { describe } from 'vitest'
import { examples } from './support.js'

describe('only the bytes of what changed change', () => {
  examples('yaml', [
    ['comments and spacing', '.b.c = 2', '# top\n\na:   0o17\nb:  # B\n\n   c: «1→2»   # C\n# end'],
    ['a tag', '.a = "Two"', 'a: !Ref «One→Two»\nb: !!binary aGk=\n'],
    ['a core tag that no longer fits', '.a = 6', 'a: «!!str 5→6»\n'],
    ['directives and markers', '.n += 1', '%YAML 1.2\n---\nn: «1→2»\n...\n--- # next\nn: «5→6»\n'],
    ['a dropped document', 'select(.k != 2)', 'k: 1\n«---\nk: 2\n→»---\nk: 3\n'],
    ['a CEL result', '{"a": _.a + 1, "b": _.b}', 'a: «1→2» # A\nb: [ x ] # B\n'],
  ])
})

describe('a new entry is laid out like its siblings', () => {
  examples('yaml', [
    ['indent', '.b.c = [1]', 'a:\n    x:\n    - 0\n«→b:\n    c:\n    - 1\n»'],
    ['blank lines between them', '.c = 3', 'a: 1\n\nb: 2\n«→\nc: 3\n»'],
    ['quotes', '. + ["c"]', "- 'a'\n- 'b'\n«→- 'c'\n»"],
    ['flow style', '.a += ["z"] | .b.k = 1', 'a: [ x«→, z» ]\nb: {i: 0«→, k: 1»}\n'],
    ['aligned values', '.c = 3', 'a:    1\nbbbb: 2\n«→c:    3\n»'],
    ['an empty value', '.b = null', 'a:\n«→b:\n»'],
    ['several lines', '.b = "p\\nq\\n"', 'a: 1\n«→b: |\n  p\n  q\n»'],
    ['a word that older readers take for a boolean', '.b = "NO"', 'a: 1\n«→b: "NO"\n»'],
  ])
})

describe('a changed value keeps its style if that can hold it', () => {
  examples('yaml', [
    ['double quotes', '.a = "b"', 'a: "«a→b»"\n'],
    ['plain text that now needs quotes', '.a = "1.10"', 'a: «x→"1.10"» # A\n'],
    ['a literal block', '.a |= sub("one"; "two")', 'a: |\n    «one→two»\n    end\nb: 1\n'],
    ['a stated indent', '.a += "z\\n"', 'a: |2\n    x\n  y\n«→  z\n»'],
    ['the folds of a folded block', '.a |= sub("one"; "two")', 'a: >-\n  «one→two» and\n  more\n'],
    [
      'a base, a case and an exponent',
      '.a += 1 | .b |= not | .c = 1e-4',
      'a: «0xFE→0xFF»\nb: «True→False»\nc: «1e-3→1e-4»\n',
    ],
    ['a bare date', '.a = "2031-05-06"', 'a: «2030-01-02→2031-05-06»\n'],
    ['a scalar that becomes a block', '.a = {b: 1}', 'a:« 1→» # A\n«→  b: 1\n»'],
  ])
})

describe('comments go with their entries', () => {
  examples('yaml', [
    ['deleted', 'del(.b)', 'a: 1\n«# on b\nb: # B\n  - 1\n  # in b\n→»# on c\nc: 3\n'],
    ['the heading stays', 'del(.a)', '# heading\n«a: 1\n→»b: 2\n'],
    ['one that is set apart stays', 'del(.b)', 'a: 1\n\n# part two\n\n«b: 2\n→»c: 3\n'],
    ['sorted', '.l |= sort', 'l:\n«# on b\n- b\n→»- a # A\n«→# on b\n- b\n»'],
    ['renamed and changed', 'with_entries(.key |= "p_" + . | .value += 1)', '«a: 1→p_a: 2» # A\n«b: 2→p_b: 3» # B\n'],
    ['moved last, past a gap that stays', '.z = .a | del(.a)', '«a: 1 # A\n→»b: 2\n\nc: 3\nd: 4\n«→z: 1 # A\n»'],
    ['moved up a level', '.x = .a.x | del(.a.x)', 'a:\n«  # on x\n  x: 0x1 # X\n→»  z: 2\n«→# on x\nx: 0x1 # X\n»'],
    ['moved into a new mapping', '.to.b = .b | del(.b)', 'a: 1\n«# on b\nb: 2→to:\n  # on b\n  b: 2»\n'],
    ['moved to another list', '.b += [.a[0]] | del(.a[0])', 'a:\n«- x # X\n→»- z\nb:\n  - w\n«→  - x # X\n»'],
  ])
})

describe('anchors behave as in a text editor', () => {
  examples('yaml', [
    ['an edit at one carries', '.a.k = 2', 'a: &x {k: «1→2»}\nb: *x\nc: {<<: *x}\n'],
    ['but not to an alias that was edited too', '.a = 2 | .b = 3', 'a: &x «1→2»\nb: «*x→3»\nc: *x\n'],
    ['the same edit everywhere keeps the aliases', '.[] += 1', 'a: &x «1→2»\nb: *x\n'],
    ['an edit under an alias', '.b.k = 2', 'a: &x {k: 1}\nb: «*x→{k: 2}»\n'],
    ['an edit under a merge key', '.b.k = 2', 'a: &x {k: 1}\nb:\n  <<: *x\n«→  k: 2\n»'],
    ['a merged key deleted', 'del(.b.k)', 'a: &x {k: 1, m: 2}\nb:\n  «<<: *x→m: 2»\n'],
    ['an anchor deleted', 'del(.a)', '«a: &x 1\n→»b: «*x→1»\n'],
    ['an anchor moved below its alias', '{b, a}', '«→b: 1\n»a: &x 1\n«b: *x\n→»'],
  ])
})

describe('a comment stays with its own item of a list', () => {
  examples('yaml', [
    ['the first of two equal scalars goes', 'del(.[0])', '«- a # one\n→»- a # two\n'],
    ['the middle one of three goes', 'del(.l[1])', 'l:\n- 1 # one\n«- 1 # two\n→»- 1 # three\n'],
    ['an item comes before a changed one', '["new"] + map(sub("2"; "3"))', '«→- new\n»- flask>=«2→3» # web\n- six\n'],
    [
      'an item goes before a changed one',
      '.[1:] | map(sub("v1"; "v2"))',
      '«- db:v1 # data\n→»- proxy:«v1→v2» # edge\n',
    ],
    ['a like item comes elsewhere', '. - ["host1"] + ["host3"]', '«- host1 # old\n→»- host2\n«→- host3\n»'],
  ])
})

describe('an entry that is lifted out of a deleted one keeps its comments', () => {
  examples('yaml', [
    ['into the root', '. + .old | del(.old)', 'a: 1\n«old:\n  # about b\n  b: 2 # two\n→# about b\nb: 2 # two\n»'],
    ['into another list', '.a += .b | del(.b)', 'a:\n- x\n«b:\n→»- z # last\n'],
  ])
})
