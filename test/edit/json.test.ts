import { describe } from 'vitest'
import { examples } from './support.js'

describe('only the bytes of what changed change', () => {
  examples('json', [
    ['odd spacing and spellings', '.n = 7', '{"n" :«1→7»,\t"big":  9007199254740993123, "e": 1E3, "s": "\\u0041"}'],
    ['an equal number keeps its spelling', '.p += 0', '{"p": 2.50}'],
    ['digit-only keys keep their order', '."2" = 0', '{"9": 1, "2": «1→0»}'],
    ['a byte-order mark and CRLF', '.b = 2', '\ufeff{\r\n "a": 1«→,\r\n "b": 2»\r\n}\r\n'],
    ['of repeated keys the last is changed', '.a = 3', '{"a": 1, "a": «2→3»}'],
    ['a rebuilt record', 'map({id, n: (.n + 1)})', '[{"id": 1.0,  "n": «4→5»}]'],
    ['a CEL result', '_.filter(n, n > 1)', '[«1,  →»2,  3]'],
  ])
  examples('ndjson', [
    ['a line that is not JSON', 'if . == {a: 1} then .a = 2 end', '{"a": «1→2»}\nstarting up\n\n{"a":  3}'],
    ['a dropped record', 'select(.a != 2)', '{"a":1}\n«{"a":2}\n→»{"a":3}\n'],
  ])
})

describe('new text follows the old', () => {
  examples('json', [
    ['tabs', '.b = [1]', '{\n\t"a": 0«→,\n\t"b": [\n\t\t1\n\t]»\n}'],
    ['minified', '.b = {c: [1, 2]}', '{"a":0«→,"b":{"c":[1,2]}»}'],
    ['a list like the one above it', '.c = ["y"]', '{\n  "a": 0,\n  "b": ["x"]«→,\n  "c": ["y"]»\n}'],
    ['a record on one line', '. + [{a: 2}]', '[\n  { "a": 1 }«→,\n  { "a": 2 }»\n]'],
    ['an empty object opens', '.a.b = 1', '{\n  "a": {«→\n    "b": 1\n  »}\n}'],
    ['a trailing comma', '. + [2]', '[\n  1,\n«→  2,\n»]'],
    ['a comma goes before the comment', '. + [2]', '[\n  1«→,» // one\n«→  2\n»]'],
    ['escapes', '.s += "/ü"', '{"s": "\\u00e9\\/«→\\/\\u00fc»"}'],
    [
      'a changed copy leaves its original alone',
      '[.[0] | .a = 0] + .',
      '[«→{"a": 0, "b": 2}, »{"a": 1, "\\u0062": 2}]',
    ],
  ])
})

describe('comments go with their entries', () => {
  examples('json', [
    ['deleted', 'del(.b)', '{\n  "a": 1«,→» // A\n«  /* on b */\n  "b": 2 // B\n→»}'],
    ['one that is set apart stays', 'del(.a)', '{\n  // all\n\n«  "a": 1,\n→»  "b": 2\n}'],
    ['sorted', 'sort', '[\n«  2, // B\n→»  1«→,» // A\n«→  2 // B\n»]'],
    ['renamed', 'with_entries(.key |= ascii_upcase)', '{\n  // on a\n  "«a→A»": 1.0 // A\n}'],
    [
      'moved into a new object',
      '.to.x = .x | del(.x)',
      '{\n "a": 0,\n« // on x\n "x": 1 // X→ "to": {\n  // on x\n  "x": 1 // X\n }»\n}',
    ],
    [
      'moved to another object',
      '.to.x = .from.x | del(.from.x)',
      '{\n "from": {\n«  // on x\n  "x": 1, // X\n→»  "y": 2\n },\n "to": {\n  "z": 3«→,\n  // on x\n  "x": 1 // X»\n }\n}',
    ],
  ])
})

describe('a moved entry keeps its comments', () => {
  examples('json', [
    ['out of a deleted object', '. + .b | del(.b)', '{\n  "a": 1,\n  «"b": {\n    →»"c": 2 // two\n«  }\n→»}'],
    [
      'into a new object, though its model is on one line',
      '.n.c = .c | del(.c)',
      '{\n  "a": { "b": 1 },\n  «→"n": {\n    »"c": 2 // two\n«→  }\n»}',
    ],
  ])
})
