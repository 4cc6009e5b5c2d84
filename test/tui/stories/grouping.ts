import { join } from 'node:path'
import { ROOT } from '../../support/command.js'
import * as user from '../steps.js'

const stamps = ['06:15:00', '06:40:00', '07:05:00', '07:59:59', '08:00:00']
const files = {
  'sales.csv': 'shop,qty\nnorth,5\nsouth,\nnorth,7\nsouth,2\nnorth,8\n',
  'timed.ndjson': `${stamps.map((clock, n) => `{"ts":"2031-03-09T${clock}Z","n":${n}}\n`).join('')}panic: boom\n`,
  'regions.csv': 'zone\neu-north-1\n',
}
const SALES = { in: 'sales.csv', flags: { files } }
const TIMED = { in: 'timed.ndjson', flags: { files } }
const salesWith = (flags) => ({ in: 'sales.csv', flags: { files, ...flags } })

export const GROUPING = {
  group: {
    'counts the rows of each value': {
      ...SALES,
      steps: ['B'],
      shows: ['5 rows, by shop', /north │ +3.*\n.*south │ +2/],
    },
    'takes only the rows in view': {
      ...SALES,
      steps: [user.where('.qty > 5'), 'B'],
      shows: /north │ +2/,
      hides: 'south',
    },
    'can be sorted': { ...SALES, steps: ['Bls'], shows: /south[^]*north/ },
    'can be exported': {
      ...SALES,
      steps: ['Bls', user.command('export $DIR/o.csv')],
      file: ['o.csv', /^shop,count\nsouth,2\nnorth,3\n$/],
    },
    'can be entered, to edit the rows': {
      ...SALES,
      steps: ['Bj', user.ENTER, 'lc', user.answer('0')],
      saved: 'shop,qty\nnorth,5\nsouth,0\nnorth,7\nsouth,0\nnorth,8\n',
    },
    'is returned to with Esc, and has followed an edit': {
      ...SALES,
      steps: ['Bj', user.ENTER, user.DELETE, user.ESC],
      shows: /›\[1\] │ south │ +1/,
    },
    'is left with Esc': { ...SALES, steps: ['B', user.ENTER, user.ESC, user.ESC], shows: '1/5', hides: 'where .' },
    'takes a time by the hour': { ...TIMED, steps: ['TB'], shows: [/T07:00:00Z │ +2/, 'skipped 1 plain line'] },
    'goes into an hour as a span': {
      ...TIMED,
      steps: ['TBj', user.ENTER, user.COPY_COMMAND],
      copied: 'lazy-json timed.ndjson --since 2031-03-09T07:00:00Z --until 2031-03-09T08:00:00Z --time ts',
    },
    'takes the results of a query': {
      ...SALES,
      steps: [user.query('.[1:][]'), 'B'],
      shows: /south │ +2.*\n.*north │ +2/,
    },
    'names the nearest column': {
      ...SALES,
      steps: [user.command('group shp')],
      shows: ['did you mean "shop"?', '1/5'],
    },
    'completes a column and a unit': {
      ...TIMED,
      steps: ['T:group t', user.COMPLETE, ':mi', user.COMPLETE],
      shows: ':group ts:minute',
    },
    'starts from the flags': {
      ...salesWith({ 'group-by': 'shop', 'sort-by': 'count', limit: '1' }),
      steps: [],
      shows: /south │ +2/,
      hides: 'north',
    },
    'starts from the flags after a query': {
      ...salesWith({ expression: '.[2:]', 'group-by': 'shop' }),
      steps: [],
      shows: /north │ +2/,
    },
    'shows joined rows': {
      in: 'regions.csv',
      flags: { files, join: join(ROOT, 'examples/harbour.yaml'), on: 'zone=region' },
      steps: [],
      shows: /eu-north-1 │ harbour/,
    },
  },
  agg: {
    'adds a figure, rounded for reading': {
      ...SALES,
      steps: ['B+', user.answer('mean:qty')],
      shows: /count │ mean_qty.*\n.* 3 │ +6\.667 /,
      path: '.[0].mean_qty',
    },
    'exports every digit': {
      ...SALES,
      steps: ['B+', user.answer('mean:qty'), user.command('export $DIR/o.csv')],
      file: ['o.csv', /north,3,6\.66666666/],
    },
    'keeps the sort': { ...SALES, steps: ['Bls+', user.answer('sum:qty')], shows: /south.* 2 *\n.*north.* 20/ },
    'sums up the whole table, in this column': {
      ...SALES,
      steps: ['l+', user.answer('sum')],
      shows: ['in all', /sum_qty.*\n.* 22/],
    },
    'leaves the groups as they are after a mistake': {
      ...SALES,
      steps: ['B+', user.answer('sum:qt')],
      shows: ['did you mean "qty"?', /north │ +3/],
    },
    'is in the command line': {
      ...SALES,
      steps: [user.where('.qty > 2'), 'B+', user.answer('max:qty'), 'ss', user.COPY_COMMAND],
      copied: `lazy-json sales.csv -w '.qty > 2' --group-by shop --agg count,max:qty --sort-by max_qty:desc`,
    },
  },
}
