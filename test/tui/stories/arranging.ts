import * as user from '../steps.js'
import { textOf } from '../support.js'

const YAML = textOf('s.yaml')
const CI = textOf('ci.yaml')
const LINT_STEP = CI.slice(CI.indexOf('  # The'), CI.indexOf('  - name: test'))
const TWO_DOCUMENTS = { files: { 'k.yaml': 'a: 1 # one\n---\n# Two.\nb: 2\n' } }
const LONG = { 'n.json': JSON.stringify([...Array(2000).keys()]) }

export const ARRANGING = {
  'insert-after': {
    'adds a record to a stream': {
      in: 'log.ndjson',
      steps: [user.SWITCH_VIEW, user.INSERT_AFTER, user.answer('{n: 9}')],
      saved: textOf('log.ndjson').replace('\n', '\n{"n":9}\n'),
    },
    'adds an item': {
      in: 's.yaml',
      steps: [user.goTo('.hosts[0]'), user.INSERT_AFTER, user.answer('gamma')],
      path: '.hosts[1]',
      saved: YAML.replace('  - beta', '  - gamma\n  - beta'),
    },
    'adds an entry': {
      in: 's.yaml',
      steps: [user.goTo('.port'), user.INSERT_AFTER, user.answer('ttl: 30d')],
      saved: YAML.replace('hosts:', 'ttl: 30d\nhosts:'),
    },
    'adds an empty row to a table': {
      in: 't.csv',
      steps: [user.INSERT_AFTER, user.ENTER, user.EDIT, user.answer('oat')],
      saved: 'sku,qty\ntea,31\noat,\njam,7\nrye,12\n',
    },
    'shows the new row in a filtered table': {
      in: 'pets.csv',
      steps: [user.filter('ant'), user.INSERT_AFTER, user.answer('{id: 9}')],
      shows: /\[1\].*\n.*\[2\].*9.*\n.*\[4\]/,
    },
    'adds to a long list': {
      in: 'n.json',
      flags: { files: LONG },
      steps: [user.goTo('.[5]'), user.INSERT_AFTER, user.answer('-1'), user.MOVE_UP, user.UP, user.DELETE],
      saved: LONG['n.json'].replace(',4,', ',-1,'),
    },
  },
  'insert-before': {
    'on the root of one of several files, starts that file': {
      in: ['d.json', 's.yaml'],
      steps: [user.INSERT_BEFORE, user.answer('n: 1'), user.SAVE],
      file: ['d.json', /^{"n":1,"users/],
    },
    'adds an entry': {
      in: 'd.json',
      steps: [user.goTo('.users[0].id'), user.INSERT_BEFORE, user.answer('new'), user.answer('true')],
      saved: textOf('d.json').replace('{"id":1', '{"new":true,"id":1'),
    },
    'takes bookmarks along': {
      in: 's.yaml',
      steps: [
        user.goTo('.hosts[1]'),
        user.setBookmark('b'),
        user.INSERT_BEFORE,
        user.answer('x'),
        user.goToBookmark('b'),
      ],
      path: '.hosts[2]',
    },
  },
  'copy-node': {
    'also takes a node of a result': {
      in: 's.yaml',
      steps: [user.query('.hosts | join("+")'), user.COPY_NODE, user.ESC, user.LAST_ROW, user.PASTE],
      saved: `${YAML}  - alpha+beta\n`,
    },
  },
  paste: {
    'repeats a document': {
      in: 'k.yaml',
      flags: TWO_DOCUMENTS,
      steps: [user.COPY_NODE, user.PASTE],
      shows: /^\+›▼ #2/m,
      saved: 'a: 1 # one\n---\na: 1 # one\n---\n# Two.\nb: 2\n',
    },
    'puts a cut record back': {
      in: 'log.ndjson',
      steps: [user.DELETE, user.PASTE],
      json: '{"level":"error","n":2} {"level":"info","n":1} {"level":"info","n":3}',
    },
    'brings the comments, each time': {
      in: 'ci.yaml',
      steps: [user.goTo('.steps[0]'), user.COPY_NODE, user.PASTE, user.PASTE],
      shows: /\[2\].*# The quick one/,
      saved: CI.replace(LINT_STEP, LINT_STEP.repeat(3)),
    },
    'asks for a key where the old one is taken': {
      in: 's.yaml',
      steps: [user.goTo('.port'), user.COPY_NODE, user.PASTE, user.answer('2')],
      saved: YAML.replace('hosts:', 'port2: 80 # web\nhosts:'),
    },
    'puts what was cut back elsewhere': {
      in: 'ci.yaml',
      steps: [user.goTo('.name'), user.DELETE, user.goTo('.steps[1].name'), user.DELETE, user.PASTE],
      json: '{"steps":[{"name":"lint","run":"echo \\"a\\"\\necho b\\n"},{"run":"make","name":"test"}]}',
    },
    'needs a node': { in: 's.yaml', steps: [user.PASTE], shows: 'nothing to paste' },
  },
  'paste-before': {
    'moves a cut entry with its comment': {
      in: 's.yaml',
      steps: [user.goTo('.port'), user.DELETE, user.PASTE_BEFORE],
      saved: YAML,
    },
  },
  'move-down': {
    'moves a document': {
      in: 'k.yaml',
      flags: TWO_DOCUMENTS,
      steps: [user.MOVE_DOWN],
      saved: '# Two.\nb: 2\n---\na: 1 # one\n',
    },
    'takes the comments and the folds along': {
      in: 'ci.yaml',
      steps: [user.goTo('.steps[0]'), user.TOGGLE_FOLD, user.MOVE_DOWN],
      path: '.steps[1]',
      shows: '▶ [1]',
      saved: CI.replace(LINT_STEP, '') + LINT_STEP,
    },
    'is refused in a sorted table': {
      in: 't.csv',
      steps: [user.SORT, user.MOVE_DOWN],
      shows: 'filtered or sorted',
      hides: '[+]',
    },
  },
  'move-up': {
    'moves an entry': {
      in: 'd.json',
      steps: [user.LAST_ROW, user.MOVE_UP],
      path: '."my field"',
      shows: /my field[^]*users/,
    },
    'is Esc and a move while a search is typed': {
      in: 's.yaml',
      steps: [user.LAST_ROW, '/x', user.MOVE_UP],
      path: '.hosts[0]',
      hides: '[+]',
    },
  },
}
