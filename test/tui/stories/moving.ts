import * as user from '../steps.js'

const CITY = '.users[0].address.city'

export const MOVING = {
  down: {
    'says when it cannot move': { in: 'd.json', steps: [user.LAST_ROW, user.DOWN], shows: 'j does nothing here' },
    'takes a count with a zero': { in: 'long.json', steps: [user.UNFOLD_ALL, '10', user.DOWN], path: '.[4]' },
    'takes a count': { in: 'd.json', steps: ['3', user.DOWN], path: '.users[0].id' },
  },
  up: { 'takes a count': { in: 'd.json', steps: [user.LAST_ROW, '2', user.UP], path: '.users[1].address' } },
  left: {
    'goes to the parent, and then folds it': {
      in: 'd.json',
      steps: [user.goTo(CITY), user.LEFT, user.LEFT],
      path: '.users[0].address',
      shows: '▶ address: {city: "Turku"}',
    },
  },
  right: {
    'unfolds, and then goes in': {
      in: 'd.json',
      steps: [user.FOLD_ALL, user.DOWN, user.RIGHT, user.RIGHT],
      path: '.users[0]',
    },
  },
  'page-down': { 'moves by a screen': { in: 'long.json', steps: [user.UNFOLD_ALL, user.PAGE_DOWN], path: '.[10]' } },
  'page-up': {
    'comes back': {
      in: 'long.json',
      steps: [user.UNFOLD_ALL, user.PAGE_DOWN, user.PAGE_DOWN, user.PAGE_UP],
      path: '.[10]',
    },
  },
  'half-page-down': {
    'moves by half a screen': { in: 'long.json', steps: [user.UNFOLD_ALL, user.HALF_PAGE_DOWN], path: '.[4].v' },
  },
  'half-page-up': {
    'comes back': { in: 'long.json', steps: [user.UNFOLD_ALL, user.HALF_PAGE_DOWN, user.HALF_PAGE_UP], path: '.' },
  },
  'first-row': { 'goes to the root': { in: 'd.json', steps: [user.LAST_ROW, user.FIRST_ROW], path: '.' } },
  'last-row': {
    'goes into what is unfolded': { in: 'long.json', steps: [user.UNFOLD_ALL, user.LAST_ROW], path: '.[249].v' },
  },
  'next-sibling': {
    'passes over children': {
      in: 'd.json',
      steps: [user.goTo('.users[0]'), user.NEXT_SIBLING],
      path: '.users[1]',
      shows: '2/2',
    },
  },
  'previous-sibling': {
    'passes over children': { in: 'd.json', steps: [user.LAST_ROW, user.PREVIOUS_SIBLING], path: '.users' },
  },
  'next-parent-sibling': {
    climbs: { in: 'd.json', steps: [user.goTo(CITY), user.NEXT_PARENT_SIBLING], path: '.users[1]' },
  },
  'select-path': {
    'falls back to the nearest ancestor': {
      in: 'd.json',
      steps: [user.goTo('users.1.nope')],
      path: '.users[1]',
      shows: 'nearest ancestor',
    },
  },
  'set-bookmark': { 'says so': { in: 'd.json', steps: [user.setBookmark('a')], shows: 'bookmark a' } },
  'go-to-bookmark': {
    'comes back': {
      in: 'd.json',
      steps: [user.goTo('.users[0]'), user.setBookmark('a'), user.LAST_ROW, user.goToBookmark('a')],
      path: '.users[0]',
    },
    'follows its item when an earlier one is deleted': {
      in: 'd.json',
      steps: [
        user.goTo('.users[1]'),
        user.setBookmark('a'),
        user.PREVIOUS_SIBLING,
        user.DELETE,
        user.FIRST_ROW,
        user.goToBookmark('a'),
      ],
      path: '.users[0]',
    },
    'follows it back through undo': {
      in: 'd.json',
      steps: [
        user.goTo('.users[1]'),
        user.setBookmark('a'),
        user.PREVIOUS_SIBLING,
        user.DELETE,
        user.UNDO,
        user.FIRST_ROW,
        user.goToBookmark('a'),
      ],
      path: '.users[1]',
    },
  },
  'jump-back': {
    'returns from a jump': { in: 'd.json', steps: [user.DOWN, user.LAST_ROW, user.JUMP_BACK], path: '.users' },
  },
  'jump-forward': {
    'makes the jump again': {
      in: 'd.json',
      steps: [user.DOWN, user.LAST_ROW, user.JUMP_BACK, user.JUMP_FORWARD],
      path: '."my field"',
    },
  },
}
