import * as user from '../steps.js'
import { FILES } from '../support.js'

const CITY = '.users[0].address.city'

export const VIEWING = {
  toggle: {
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
    'gives a list of objects columns': {
      in: 'd.json',
      steps: [user.goTo('.users'), user.SWITCH_VIEW],
      shows: /id │ name │ address/,
    },
    'shows an object as keys and values': { in: 'd.json', steps: [user.SWITCH_VIEW], shows: /KEY +│ VALUE/ },
    'shows a CSV file as a tree': { in: 't.csv', steps: [user.SWITCH_VIEW], hides: '│' },
  },
  sort: {
    'goes up first, and leaves the file alone': {
      in: 't.csv',
      steps: [user.RIGHT, user.SORT],
      shows: /jam[^]*rye[^]*tea/,
      saved: FILES['t.csv'],
    },
    'then goes down': { in: 't.csv', steps: [user.RIGHT, user.SORT, user.SORT], shows: /tea[^]*rye[^]*jam/ },
  },
  parent: {
    'leaves a table': { in: 'd.json', steps: [user.goTo('.users'), user.SWITCH_VIEW, user.UP_A_LEVEL], path: '.users' },
  },
  view: {
    'decodes base64': {
      in: 'd.json',
      steps: [user.goTo(CITY), user.EDIT, user.replaceWith(`"${btoa('{"inner":4711}')}"`), user.VIEW_VALUE],
      shows: 'inner: 4711',
    },
  },
}
