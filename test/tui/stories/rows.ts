import * as user from '../steps.js'
import { FILES } from '../support.js'

const WIDE = { 'wide.csv': `${[...'abcdefghijkl'].map((name) => name.repeat(12))}\nfirst,${'x,'.repeat(10)}last\n` }
const SCORES = { 'n.csv': `score\n${Array.from({ length: 24 }, (_, score) => score).join('\n')}\n` }
const TIMES = {
  'times.ndjson': ['06:15', '06:40', '07:05', '11:30']
    .map((clock, n) => `{"ts":"2031-03-09T${clock}:00Z","n":${n}}\n`)
    .join(''),
}
const GROSSES = { 'g.json': JSON.stringify(Array.from({ length: 20 }, (_, at) => 12_345_678 * (at + 1))) }
const SCHEMA = { 'schema.json': '{"properties": {"kind": {"title": "Animal"}, "age": {"deprecated": true}}}' }

export const ROWS = {
  filter: {
    'in a table, matches cells and not the names of columns': {
      in: 'e.csv',
      flags: { files: { 'e.csv': 'status,error_count\nfine,0\nerror,3\n' } },
      steps: [user.filter('error')],
      shows: '1/1 of 2',
      hides: 'fine',
    },
    'keeps the sort': {
      in: 'pets.csv',
      steps: [user.LAST_COLUMN, user.SORT, user.filter('ant')],
      shows: [/\[3\].*\n.*\[1\]/, 'filter: ant  sorted by age ↑'],
    },
    'leaves a table of one document a table': {
      in: 'log.ndjson',
      steps: [user.SWITCH_VIEW, user.filter('error')],
      shows: /#2 │ error/,
    },
    'keeps the keys that match': { in: 'd.json', steps: [user.filter('my')], shows: 'my field', hides: 'users' },
    'keeps the records that match': { in: 'log.ndjson', steps: [user.filter('error')], shows: 'n: 2', hides: 'info' },
  },
  sort: {
    'is applied anew after a transform': {
      in: 't.csv',
      steps: [user.RIGHT, user.SORT, user.command('jq map(.qty |= -.)')],
      shows: /tea[^]*rye[^]*jam/,
    },
    'goes up first, and leaves the file alone': {
      in: 't.csv',
      steps: [user.RIGHT, user.SORT],
      shows: /jam[^]*rye[^]*tea/,
      saved: FILES['t.csv'],
    },
    'takes amounts as numbers': {
      in: 'm.json',
      flags: { files: { 'm.json': '["$1,200", "n/a", "$90"]' } },
      steps: [user.SWITCH_VIEW, user.SORT],
      shows: /\$90[^]*\$1,200[^]*n\/a/,
    },
    'starts from --sort-by and --since': {
      in: 'times.ndjson',
      flags: { files: TIMES, 'sort-by': 'n:desc', since: '2031-03-09T07:00Z' },
      steps: [user.SWITCH_VIEW],
      shows: [/#4.*\n.*#3/, '1/2 of 4'],
    },
    'then goes down': { in: 't.csv', steps: [user.RIGHT, user.SORT, user.SORT], shows: /tea[^]*rye[^]*jam/ },
  },

  where: {
    'takes jq': {
      in: 'pets.csv',
      steps: [user.where('.age > 4')],
      shows: ['bee', 'cow', 'where .age > 4'],
      hides: 'ant',
    },
    'takes CEL, as a command': { in: 'pets.csv', steps: [user.command('where _.kind == "cow"')], shows: '1/1 of 4' },
    'is of the records of a log, wherever the cursor is': {
      in: 'mixed.ndjson',
      steps: [user.LAST_ROW, user.where('.level == "error"')],
      shows: 'n: 3',
      hides: ['info', 'boom'],
    },
    'combines with --where, a filter, a sort and hidden columns': {
      in: 'pets.csv',
      flags: { where: '.id > 1' },
      steps: [user.where('.id != 3'), user.filter('an'), user.SORT, user.SORT, user.LAST_COLUMN, user.HIDE_COLUMN],
      shows: [/\[3\].*\n.*\[1\]/, '--where .id > 1  where .id != 3  filter: an  sorted by id ↓  hidden: age'],
    },
    'keeps its prompt for a mistake': {
      in: 'pets.csv',
      steps: [user.where('.age >')],
      shows: /syntax error[^]*where: \.age >/,
    },
    'shows no row when none matches': {
      in: 'pets.csv',
      steps: [user.where('.age > 99')],
      shows: /^(?![^]*bee)[^]*no row matches/,
    },
    'keeps the header of an emptied table': {
      in: 'pets.csv',
      steps: [user.where('.age > 99')],
      shows: /id │ kind │ age *\n +nothing matches/,
    },
    'counts its matches as it is typed': { in: 'pets.csv', steps: ['W.age > 4'], shows: ['2 matches of 4', 'ant'] },
    'gives hints as it is typed': { in: 'pets.csv', steps: ['Wage > 4'], shows: 'is written .age' },
    'completes a value, the commonest first': {
      in: 'pets.csv',
      steps: ['W.kind == ', user.COMPLETE],
      shows: 'where: .kind == "ant"',
    },
    'recalls earlier predicates': {
      in: 'pets.csv',
      steps: [user.where('.id > 1'), user.ESC, 'W', user.RECALL_EARLIER],
      shows: 'where: .id > 1',
    },
    'takes the rows of an envelope': { in: 'd.json', steps: [user.where('.id > 1')], shows: 'Bo', hides: 'Ada' },
    'is exported from anywhere in a record of a stream': {
      in: 'mixed.ndjson',
      steps: [user.where('.level == "error"'), user.DOWN, user.command('export $DIR/o.csv')],
      file: ['o.csv', /^level,n\nerror,1\nerror,3\n$/],
    },
    'exports the header when no row is left': {
      in: 'log.ndjson',
      steps: [user.SWITCH_VIEW, user.where('.n > 9'), user.command('export $DIR/o.csv')],
      file: ['o.csv', /^level,n\n$/],
    },
    'completes the keys of a row': { in: 'pets.csv', steps: ['W.ki', user.COMPLETE], shows: 'where: .kind' },
  },
  stats: {
    'gives the figures of numbers': {
      in: 't.csv',
      steps: [user.RIGHT, user.SUMMARISE],
      shows: /min 7 +max 31 +mean 16\.67 +median 12 +sum 50/,
    },
    'has round edges': {
      in: 'g.json',
      flags: { files: GROSSES },
      steps: [user.SUMMARISE],
      shows: /50,000,000 – 100,000,000 +4/,
    },
    'buckets times by time': {
      in: 'times.ndjson',
      flags: { files: TIMES },
      steps: [user.SWITCH_VIEW, user.SUMMARISE],
      shows: /2031-03-09 06:00 +2[^]*08:00 +0/,
    },
    'keeps a span of time': {
      in: 'times.ndjson',
      flags: { files: TIMES },
      steps: [user.SWITCH_VIEW, user.SUMMARISE, user.ENTER],
      shows: ['ts from 2031-03-09T06:00:00Z before 2031-03-09T07:00:00Z', '1/2 of 4'],
    },
    'gives way to the command line': {
      in: 't.csv',
      steps: [user.SUMMARISE, user.command('columns qty')],
      shows: 'columns: qty',
    },
    'lists the commonest texts first': {
      in: 'pets.csv',
      steps: [user.RIGHT, user.SUMMARISE],
      shows: /ant +2 +50\.0% █+ *\n +bee +1/,
    },
    'keeps the rows of a value': {
      in: 'pets.csv',
      steps: [user.RIGHT, user.SUMMARISE, user.ENTER],
      shows: ['where .kind == "ant"', '1/2 of 4'],
    },
    'keeps the rows of a bar of the histogram': {
      in: 'n.csv',
      flags: { files: SCORES },
      steps: [user.SUMMARISE, user.DOWN, user.ENTER],
      shows: [/\[2\].*\n.*\[3\]/, '1/2 of 24'],
    },
    'keeps the rows that are empty there': {
      in: 'pets.csv',
      steps: [user.LAST_COLUMN, user.SUMMARISE, user.LAST_ROW, user.ENTER],
      path: '.[1].age',
    },
    'in the tree, is of the same field of the other records': {
      in: 'log.ndjson',
      steps: [user.DOWN, user.SUMMARISE],
      shows: /level, in 3 rows[^]*info +2/,
    },
  },
  'hide-column': {
    'moves on to the next one': {
      in: 'pets.csv',
      steps: [user.RIGHT, user.HIDE_COLUMN],
      path: '.[0].age',
      hides: 'bee',
    },
    'is undone by Esc': { in: 'pets.csv', steps: [user.RIGHT, user.HIDE_COLUMN, user.ESC], shows: 'bee' },
    'leaves the last one': {
      in: 't.csv',
      steps: [user.HIDE_COLUMN, user.HIDE_COLUMN],
      shows: ['31', 'cannot be hidden'],
    },
  },
  columns: {
    'has one for each nested key with --flatten': {
      in: 'd.json',
      flags: { flatten: true },
      steps: [user.goTo('.users'), user.SWITCH_VIEW, user.LAST_COLUMN],
      path: '.users[0].address.city',
      shows: '│ address.city',
    },
    'chooses and orders them': {
      in: 'pets.csv',
      steps: [user.command('columns age,id')],
      shows: /age │ id/,
      hides: 'bee',
    },
    'takes a path': {
      in: 'd.json',
      steps: [user.goTo('.users'), user.SWITCH_VIEW, user.command('columns address.city')],
      path: '.users[0].address.city',
      shows: /│ Turku/,
    },
    'names the nearest column': { in: 'pets.csv', steps: [user.command('columns kinb')], shows: 'did you mean kind?' },
    'starts from --columns': {
      in: 'pets.csv',
      flags: { columns: 'id,age' },
      steps: [],
      shows: '--columns id,age',
      hides: 'bee',
    },
    'with no names, shows them all': {
      in: 'pets.csv',
      flags: { columns: 'id,age' },
      steps: [user.command('columns')],
      shows: 'bee',
    },
    'takes titles and hidden columns from --schema': {
      in: 'pets.csv',
      flags: { schema: '$DIR/schema.json', files: SCHEMA },
      steps: [],
      shows: 'Animal',
      hides: 'age',
    },
  },
  'first-column': { 'goes there': { in: 'pets.csv', steps: [user.LAST_COLUMN, user.FIRST_COLUMN], path: '.[0].id' } },
  'last-column': {
    'keeps the first in sight': {
      in: 'wide.csv',
      flags: { files: WIDE },
      steps: [user.LAST_COLUMN],
      shows: /first.*last/,
      hides: 'bbb',
    },
  },
}
