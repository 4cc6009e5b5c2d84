import { rowsXml, workbookOf } from '../../binary/samples.js'
import * as user from '../steps.js'
import { FILES } from '../support.js'

const CHANGE_SETTING = user.RIGHT
const SAVE_SETTINGS = 's'

const RECOVERY = '~/lazy-json/recovery/s-20260102030405-77.yaml'
const RECOVERED = 'port: 81 # typed before the crash\n'
const WITH_RECOVERY = { files: { [RECOVERY]: RECOVERED } }

const WITH_WORKBOOK = {
  files: { 'b.xlsx': workbookOf({ Ships: rowsXml([['ship'], ['Ada']]), 'Q1 ports': rowsXml([['port'], ['Oslo']]) }) },
}

export const GENERAL = {
  sheet: {
    'opens a sheet, whose name completes': {
      in: 'b.xlsx',
      flags: WITH_WORKBOOK,
      steps: [':sheet Q', user.COMPLETE, user.ENTER],
      shows: /Oslo[^]*xlsx: Q1 ports/,
    },
    'goes to the next one, at which a reload stays': {
      in: 'b.xlsx',
      flags: WITH_WORKBOOK,
      steps: [user.command('sheet'), user.command('e')],
      shows: /Oslo/,
    },
    'names the sheets if there is no such one': {
      in: 'b.xlsx',
      flags: WITH_WORKBOOK,
      steps: [user.command('sheet x')],
      shows: /Ada[^]*it has "Ships", "Q1 ports"/,
    },
  },
  files: {
    'goes back to the picker': {
      in: '.',
      steps: [user.answer('s.yaml'), user.PICK_FILE, user.answer('t.csv')],
      shows: /│ tea/,
    },
    'is left by Esc for the open file': {
      in: '.',
      steps: [user.answer('s.yaml'), user.PICK_FILE, user.ESC],
      shows: 'port: 80',
    },
  },
  recover: {
    'is offered when the file is opened': {
      in: 's.yaml',
      flags: WITH_RECOVERY,
      steps: [],
      shows: /unsaved changes of 2026-01-02 03:04 UTC: :recover/,
    },
    'loads the text, comments and all': {
      in: 's.yaml',
      flags: WITH_RECOVERY,
      steps: [user.command('recover')],
      shows: '[+]',
      saved: RECOVERED,
    },
    'can be undone': {
      in: 's.yaml',
      flags: WITH_RECOVERY,
      steps: [user.command('recover'), user.UNDO],
      hides: '[+]',
      saved: FILES['s.yaml'],
    },
    'is done with once that is saved': {
      in: 's.yaml',
      flags: WITH_RECOVERY,
      steps: [user.command('recover'), user.SAVE, user.command('e $DIR/s.yaml')],
      hides: ':recover',
    },
    "is not offered another file's changes": {
      in: 's.yaml',
      flags: { files: { [RECOVERY.replace('-77.', '-77-0123abcd.')]: RECOVERED } },
      steps: [],
      hides: ':recover',
    },
  },
  'drop-recovery': {
    'deletes the file': {
      in: 's.yaml',
      flags: WITH_RECOVERY,
      steps: [user.command('drop-recovery'), user.command('e $DIR/s.yaml')],
      hides: ':recover',
    },
  },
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
    'keeps the body of a post that is saved under another name': {
      in: 'a.md',
      flags: { files: { 'a.md': '---\na: 1\n---\nBody\n' } },
      steps: [user.set('.a', '2'), user.command('w $DIR/b.md')],
      file: ['b.md', '---\na: 2\n---\nBody\n'],
    },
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
    'is ZZ': {
      in: 's.yaml',
      steps: [user.set('.port', '1'), user.SAVE_AND_QUIT],
      quit: {},
      file: ['s.yaml', 'port: 1 '],
    },
    'saves first': {
      in: 's.yaml',
      steps: [user.goTo('.port'), user.DELETE, user.command('x')],
      quit: {},
      file: ['s.yaml', /^# settings\n\nhosts/],
    },
  },
  print: { quits: { in: 's.yaml', steps: [user.command('print')], quit: { prints: true } } },
  export: {
    "keeps the comments in a query's result": {
      in: 'ci.yaml',
      steps: [user.query('.steps[0]'), user.command('export $DIR/o.yaml')],
      file: ['o.yaml', 'name: lint # always'],
    },
    'flattens as the table does': {
      in: 'd.json',
      flags: { flatten: true },
      steps: [user.goTo('.users'), user.SWITCH_VIEW, user.command('export $DIR/o.csv')],
      file: ['o.csv', /^id,name,address.city\n1,Ada,Turku/],
    },
    'writes the rows and columns of a table that are in view': {
      in: 'pets.csv',
      steps: [
        user.filter('ant'),
        user.SORT,
        user.SORT,
        user.LAST_COLUMN,
        user.HIDE_COLUMN,
        user.command('export $DIR/o.csv'),
      ],
      file: ['o.csv', /^id,kind\n4,ant\n2,ant\n$/],
    },
    'gives the keys of an object of objects a column': {
      in: 'hosts.json',
      steps: [user.SWITCH_VIEW, user.filter('db'), user.command('export $DIR/o.csv')],
      file: ['o.csv', /^KEY,ip,cpu\ndb,b,8\n$/],
    },
    'writes the records that a predicate keeps': {
      in: 'log.ndjson',
      steps: [user.where('.n > 1'), user.command('export $DIR/o.ndjson')],
      file: ['o.ndjson', /^.*"n":2}\n.*"n":3}\n$/],
    },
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
    'opens another file, whose name completes': {
      in: 's.yaml',
      steps: [':e $DIR/pe', user.COMPLETE, user.ENTER],
      shows: /│ bee/,
    },
    'does not leave unsaved changes for it': {
      in: 's.yaml',
      steps: [user.LAST_ROW, user.DELETE, user.command('e $DIR/t.csv')],
      shows: ':e! drops them',
    },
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
  help: {
    'can be searched': {
      in: 'd.json',
      steps: [user.HELP, user.search('bookmark')],
      shows: /Set a bookmark +:set-bookmark/,
      hides: 'ctrl+f',
    },
    'is pointed to by a key that has no meaning': {
      in: 'd.json',
      steps: ['x'],
      shows: 'x does nothing; ? lists the keys',
    },
    'lists the keys': { in: 'd.json', steps: [user.HELP], shows: 'ctrl+f' },
  },
  close: { 'takes a filter off': { in: 'd.json', steps: [user.filter('my'), user.ESC], shows: 'Ada' } },
  interrupt: { 'quits when nothing runs': { in: 'd.json', steps: [user.INTERRUPT], quit: {} } },
  quit: {
    'is also :qa': { in: 'd.json', steps: [user.command('qa')], quit: {} },
    'refuses with unsaved changes': { in: 'd.json', steps: [user.DOWN, user.DELETE, user.QUIT], shows: ':q!' },
    'with !, drops them': {
      in: 'd.json',
      steps: [user.DOWN, user.DELETE, user.command('q!')],
      quit: {},
      file: ['d.json', /users/],
    },
  },
}
