import * as user from '../steps.js'

const FIRST_CITY = '.users[0].address.city'
const SECOND_CITY = '.users[1].address.city'

export const FINDING = {
  search: {
    'reaches into folds': {
      in: 'd.json',
      steps: [user.FOLD_ALL, user.search('porto')],
      path: SECOND_CITY,
      shows: 'match 1/1',
    },
    'heeds capitals': { in: 'd.json', steps: [user.DOWN, '/PORTO'], path: '.users', shows: 'no match' },
    'goes back on Esc': { in: 'd.json', steps: [user.DOWN, '/porto', user.ESC], path: '.users' },
    'takes its text as a command': { in: 'd.json', steps: [user.command('search porto')], path: SECOND_CITY },
    'takes a filter off': { in: 'd.json', steps: [user.filter('my'), user.search('porto')], path: SECOND_CITY },
  },
  'search-backward': {
    'wraps to the last match': {
      in: 'd.json',
      steps: [user.command('search-backward'), user.answer('city')],
      path: SECOND_CITY,
    },
  },
  'next-match': {
    counts: { in: 'd.json', steps: [user.search('city'), user.NEXT_MATCH], path: SECOND_CITY, shows: 'match 2/2' },
  },
  'previous-match': {
    wraps: { in: 'd.json', steps: [user.search('city'), user.PREVIOUS_MATCH, user.PREVIOUS_MATCH], path: FIRST_CITY },
  },
  filter: {
    'keeps the keys that match': { in: 'd.json', steps: [user.filter('my')], shows: 'my field', hides: 'users' },
    'keeps the records that match': { in: 'log.ndjson', steps: [user.filter('error')], shows: 'n: 2', hides: 'info' },
  },
  'query-jq': {
    'starts from the selected path': {
      in: 'd.json',
      steps: [user.goTo('.users'), user.START_JQ, ' | map(.id) | add'],
      shows: /│.. +3 |│. +3 /,
    },
    'keeps the last good result': { in: 'd.json', steps: [user.typeQuery('"ke" + "pt" | (')], shows: '"kept"' },
    completes: {
      in: 'd.json',
      steps: [user.START_JQ, 'us', user.ACCEPT_GREY_TEXT, '[0].na', user.COMPLETE],
      shows: 'jq> .users[0].name',
    },
    'recalls earlier queries': {
      in: 'd.json',
      steps: [user.typeQuery('.users'), user.ENTER, user.ESC, user.START_JQ, user.RECALL_EARLIER],
      shows: 'jq> .users',
    },
    'counts only the rows that --where keeps': {
      in: 't.csv',
      flags: { where: '.qty > 10' },
      steps: [user.DOWN, user.START_JQ],
      shows: /"rye"[^]*jq> \.\[1\]\.sku/,
    },
    'starts below --select': {
      in: 'd.json',
      flags: { select: '.users', expression: 'length' },
      steps: [user.ESC, user.DOWN, user.DOWN, user.START_JQ],
      shows: 'jq> .[0].id',
    },
    'knows the name of the file': { in: 'd.json', steps: [user.typeQuery('input_filename')], shows: '"d.json"' },
    'turns into CEL at its root variable': {
      in: 'd.json',
      steps: [user.typeQuery('_.users.size() + 40')],
      shows: /cel: 1 result[^]*42/,
    },
  },
  'query-cel': {
    'starts from the selected path': {
      in: 'd.json',
      steps: [user.goTo('.users'), user.START_CEL, '.map(u, u.name).join("+")'],
      shows: '"Ada+Bo"',
    },
  },
}
