import * as user from '../steps.js'

const CITY = '.users[0].address.city'

export const VIEWING = {
  'fold-to': {
    'shows the nodes down to that depth': {
      in: 'd.json',
      steps: [user.goTo(CITY), user.foldTo(2)],
      path: '.users[0]',
      shows: '▶ [1]',
    },
    'is what ui.open_depth starts with': {
      in: 'd.json',
      flags: { files: { '~/.config/lazy-json/config.yaml': 'ui: {open_depth: 1}' } },
      steps: [],
      shows: '▶ users',
    },
  },
  toggle: {
    'scrolls what it opens into view': {
      in: 'd.json',
      flags: { height: 9 },
      steps: [user.goTo('.users[1]'), user.TOGGLE_FOLD, user.FIRST_ROW, user.DOWN.repeat(7), user.TOGGLE_FOLD],
      shows: 'Porto',
    },
    folds: { in: 'd.json', steps: [user.goTo('.users'), user.TOGGLE_FOLD], hides: 'Ada' },
    'drills into a cell of the table': {
      in: 'd.json',
      steps: [user.goTo('.users'), user.SWITCH_VIEW, user.RIGHT, user.RIGHT, user.ENTER],
      path: CITY,
    },
  },
  'expand-all': { 'opens batches too': { in: 'long.json', steps: [user.UNFOLD_ALL], shows: 'v: "n3"' } },
  'collapse-all': {
    'takes the cursor out of the folds': {
      in: 'd.json',
      steps: [user.goTo(CITY), user.FOLD_ALL],
      path: '.users',
      hides: 'Turku',
    },
  },
  'expand-items': {
    'opens the items of a batch': { in: 'long.json', steps: [user.DOWN, user.UNFOLD_ITEMS], shows: '▼ [3]' },
  },
  'collapse-items': {
    'closes the items of the list above': {
      in: 'd.json',
      steps: [user.goTo(CITY), user.FOLD_ITEMS],
      path: '.users[0]',
      hides: 'Porto',
    },
  },
  table: {
    'gives an object of objects columns': {
      in: 'hosts.json',
      steps: [user.SWITCH_VIEW, user.DOWN, user.RIGHT],
      path: '.db.cpu',
      shows: /db +│ b +│ +8/,
    },
    'leaves an empty cell empty': { in: 'pets.csv', steps: [], shows: /ant +│ *\n/ },
    'gives a list of objects columns': {
      in: 'd.json',
      steps: [user.goTo('.users'), user.SWITCH_VIEW],
      shows: /id │ name │ address/,
    },
    'shows an object as keys and values': { in: 's.yaml', steps: [user.SWITCH_VIEW], shows: /KEY +│ VALUE/ },
    'takes the rows of an envelope': { in: 'd.json', steps: [user.SWITCH_VIEW], path: '.users[0].id' },
    'shows the envelope itself a level up': {
      in: 'd.json',
      steps: [user.SWITCH_VIEW, user.UP_A_LEVEL],
      shows: /KEY +│ VALUE/,
    },
    'is how a result of rows opens': { in: 'd.json', steps: [user.query('.users[]')], shows: /#2 │ +2 │ Bo/ },
    'shows a CSV file as a tree': { in: 't.csv', steps: [user.SWITCH_VIEW], hides: '│' },
  },
  parent: {
    'goes back to the picker from the top': {
      in: '.',
      steps: [user.answer('s.yaml'), user.UP_A_LEVEL],
      shows: 'Open a file',
    },
    'leaves a table': { in: 'd.json', steps: [user.goTo('.users'), user.SWITCH_VIEW, user.UP_A_LEVEL], path: '.users' },
  },
  view: {
    'shows the whole comment': {
      in: 'c.yaml',
      flags: { files: { 'c.yaml': `a: 1\n# ${'long '.repeat(30)}\n# zebra\nb: 2 # end\n` } },
      steps: [user.LAST_ROW, user.VIEW_VALUE],
      shows: /# zebra *\n # end/,
    },
    'shows what a changed value was': {
      in: 's.yaml',
      steps: [user.set('.port', '1'), user.VIEW_VALUE],
      shows: /It was: *\n 80/,
    },
    'decodes base64': {
      in: 'd.json',
      steps: [user.goTo(CITY), user.EDIT, user.replaceWith(`"${btoa('{"inner":4711}')}"`), user.VIEW_VALUE],
      shows: 'inner: 4711',
    },
  },
}
