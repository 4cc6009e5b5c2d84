import * as user from '../steps.js'
import { FILES } from '../support.js'

const CHANGE_SETTING = user.RIGHT
const SAVE_SETTINGS = 's'

export const GENERAL = {
  command: {
    'suggests the nearest name': {
      in: 'd.json',
      steps: [user.command('colapse-all')],
      shows: 'did you mean collapse-all',
    },
    'turns into a query at a dot': { in: 'd.json', steps: [':.users[1].name'], shows: 'jq> .users[1].name' },
    'completes a theme': { in: 'd.json', steps: [':theme wa', user.COMPLETE], shows: ':theme warm' },
    'recalls earlier commands, and stops at the first': {
      in: 't.csv',
      steps: [
        user.command('jq .[0].qty += 1'),
        user.command('jq .[1].qty = 0'),
        ':',
        user.RECALL_EARLIER.repeat(3),
        user.ENTER,
      ],
      shows: /tea +│ +33/,
    },
    'comes back to what was being typed': {
      in: 't.csv',
      steps: [user.command('down'), ':the', user.RECALL_EARLIER, user.RECALL_LATER],
      shows: /^:the\b/m,
    },
  },
  write: {
    'converts by the extension': {
      in: 't.csv',
      steps: [user.command('w $DIR/o.ndjson')],
      file: ['o.ndjson', /^{"sku":"tea","qty":31}\n/],
    },
    'leaves another file alone': {
      in: 't.csv',
      steps: [user.command('w $DIR/d.json')],
      shows: 'exists',
      file: ['d.json', /users/],
    },
  },
  'write-quit': {
    'saves first': {
      in: 's.yaml',
      steps: [user.goTo('.port'), user.DELETE, user.command('x')],
      quit: {},
      file: ['s.yaml', /^# settings\n\nhosts/],
    },
  },
  print: { quits: { in: 's.yaml', steps: [user.command('print')], quit: { prints: true } } },
  export: {
    "writes a query's result": {
      in: 'd.json',
      steps: [user.typeQuery('.users | map({id})'), user.ENTER, user.command('export $DIR/o.csv')],
      file: ['o.csv', /^id\n1\n2\n$/],
    },
    'never replaces the open file': {
      in: 's.yaml',
      steps: [user.LAST_ROW, user.command('export! $DIR/s.yaml')],
      file: ['s.yaml', FILES['s.yaml']],
    },
  },
  reload: {
    'with !, drops the changes': {
      in: 's.yaml',
      steps: [user.goTo('.port'), user.DELETE, user.command('e!')],
      shows: 'port: 80',
      hides: '[+]',
    },
  },
  theme: { 'tries the next one': { in: 'd.json', steps: [user.NEXT_THEME], shows: 'theme: dark' } },
  settings: {
    'turns on line numbers and paths, and saves that': {
      in: 'd.json',
      steps: [user.SETTINGS, user.DOWN, CHANGE_SETTING, user.DOWN, CHANGE_SETTING, SAVE_SETTINGS],
      shows: / 4 +id: 1 +\.users\[0\]\.id/,
      file: ['~/.config/lazy-json/config.yaml', /show_paths: true/],
    },
  },
  help: { 'lists the keys': { in: 'd.json', steps: [user.HELP], shows: 'ctrl+f' } },
  close: { 'takes a filter off': { in: 'd.json', steps: [user.filter('my'), user.ESC], shows: 'Ada' } },
  interrupt: { 'quits when nothing runs': { in: 'd.json', steps: [user.INTERRUPT], quit: {} } },
  quit: {
    'refuses with unsaved changes': { in: 'd.json', steps: [user.DOWN, user.DELETE, user.QUIT], shows: ':q!' },
    'with !, drops them': {
      in: 'd.json',
      steps: [user.DOWN, user.DELETE, user.command('q!')],
      quit: {},
      file: ['d.json', /users/],
    },
  },
}
