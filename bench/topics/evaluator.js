// Small programs that cover jq's language and need no input, beside gojq. The times include each tool's start.
// Each takes gojq long enough that the start does not decide. None is a program on which gojq takes quadratic time, since one such row would decide the mean.
import { lazyJson } from '../tasks.js'

const RECORDS =
  '[range(100000) | {id: ., name: "user\\(. * 7919 % 10007)", tags: [. % 3, . % 5], score: (. * 31 % 997)}]'
const TREE = 'reduce range(8) as $_ (1; {a: ., b: [., "x", .], c: {d: .}})'
const WORDS = '[range(100000) | "Word\\(. * 7919 % 10007)"]'

export const PROGRAMS = {
  'arithmetic in reduce': 'reduce range(1500000) as $n (0; (. + $n * 3) % 1000003)',
  'foreach with limit': '[limit(500000; foreach range(infinite) as $n (0; . + 1; select(. % 2 == 0)))] | length',
  'recursive function': 'def fib: if . < 2 then . else (. - 1 | fib) + (. - 2 | fib) end; 30 | fib',
  'tail recursion': 'def count($n): if $n == 0 then . else . + 2 | count($n - 1) end; 0 | count(700000)',
  'closures as parameters': 'def twice(f): f | f; reduce range(300000) as $_ (0; twice(twice(. + 1)))',
  'until and while': '[range(1; 8000) | [while(. > 1; if . % 2 == 0 then . / 2 else 3 * . + 1 end)] | length] | max',
  'label and break': '[range(400000) | label $out | (1, 2, break $out, 3)] | length',
  'first and any': '[range(100000) | first(range(.; . + 5) | select(. % 4 == 0)) | any(1, 2, 3; . == 2)] | length',
  'try, error and catch': '[range(500000) | try error("no") catch .] | length',
  'errors of operators': '[range(200000) | try (. + "a") catch 0, (.a)?, (.[]?)] | length',
  alternatives: '[range(400000) | {a: (if . % 2 == 0 then null else . end)} | .a // .b // 0] | add',
  destructuring: '[range(300000) | [., {a: 1, b: [2]}] as [$n, {$a, b: [$b]}] | $n + $a + $b] | add',
  'building objects': `${RECORDS} | map({key: .name, twice: (.score * 2), tags}) | length`,
  'add over small lists': '[range(500000) | [., 1]] | add | length',
  'add over small objects': '[range(200000) | {"k\\(.)": .}] | add | length',
  'add over strings': '[range(500000) | tostring] | add | length',
  'update of a large object': '[range(100000) | {key: "k\\(.)", value: .}] | from_entries | .[] += 1 | .[] *= 2 | add',
  'update of nested fields': `${RECORDS} | .[].tags[0] += 1 | (.[] | select(.score > 500) | .name) |= "x" | length`,
  'counting in an object': `reduce ${WORDS}[] as $word ({}; .[$word[:5]] += 1) | length`,
  'a list as a table':
    '[range(2500) | reduce range(2; 50) as $n ([0, .]; .[$n] = (.[$n - 1] + .[$n - 2]) % 1000) | last] | add',
  'assigning to many slices': '[range(200000)] | .[range(length) | {start: ., end: (. + 1)}] = [1] | add',
  'deleting by a condition': `${RECORDS} | del(.[] | select(.score < 300)) | map(del(.tags)) | length`,
  with_entries: `${RECORDS} | map(with_entries(select(.key != "id") | .key |= "_" + .)) | length`,
  'sort_by and group_by': `${RECORDS} | sort_by(.name, .id) | group_by(.score) | map(length) | max`,
  'unique, min_by and max_by': `${RECORDS} | [(map(.tags) | unique | length), min_by(.score).id, max_by(.name).id]`,
  'paths and getpath': `${TREE} | . as $tree | [paths(scalars) as $path | $tree | getpath($path)] | length`,
  'recurse and walk': `${TREE} | walk(if type == "number" then . + 1 else . end) | [.. | numbers] | add`,
  'tostream and fromstream': `${TREE} | fromstream(tostream) | [..] | length`,
  'deep merge and equality': `${TREE} | [range(60000) as $n | {x: {y: {z: $n}}} * {x: {y: {w: 1}}} == {x: 1}] + [. == (tojson | fromjson)] | length`,
  'contains, with shared branches': 'reduce range(22) as $_ ("leaf"; {a: ., b: .}) | contains(.)',
  'tojson and fromjson': `${RECORDS} | map(tojson | fromjson | .score) | add`,
  'split, join and case': `${WORDS} | . + . + . | join(" ") | ascii_downcase | split(" ") | map(ltrimstr("word") | tonumber) | add`,
  'explode and implode': `${WORDS} | map(explode | map(. + 1) | reverse | implode) | unique | length`,
  'regular expressions': `${WORDS}[:30000] | map(select(test("[1-5]$")) | gsub("(?<digit>[0-9])"; "<\\(.digit)>")) | length`,
  'formats and interpolation': `${RECORDS} | map(([.id, .name] | @csv), (.name | @base64), "\\(.id): \\(.tags)") | length`,
  'flatten, transpose and combinations': '[[range(400)] | [., .] | combinations] | transpose | flatten | length',
  dates: '[range(150000) | . * 86400 | todate | fromdate] | length',
}

/** The most that the geometric mean of the rows' ratios may be. */
export const meanTarget = 0.6

export function tasks() {
  return Object.entries(PROGRAMS).map(([name, program]) => ({
    name,
    target: 2,
    ours: lazyJson('jq', '-nc', program),
    peers: { gojq: ['gojq', '-nc', program] },
  }))
}
