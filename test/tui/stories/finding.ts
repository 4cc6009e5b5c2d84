import * as user from '../steps.js'

const FIRST_CITY = '.users[0].address.city'
const SECOND_CITY = '.users[1].address.city'

export const FINDING = {
  'search-key': {
    'goes to the same key, and to no other text': {
      in: 'k.json',
      flags: { files: { 'k.json': '[{"id":1,"idle":"id"},{"id":2}]' } },
      steps: [user.goTo('.[0].id'), user.SEARCH_FOR_KEY],
      path: '.[1].id',
      shows: 'match 2/2',
    },
  },
  search: {
    'finds a comment': { in: 's.yaml', steps: [user.search('first')], path: '.hosts[0]' },
    'takes a regular expression after re:': {
      in: 'd.json',
      steps: [user.search('re:^p.*o$')],
      path: SECOND_CITY,
      shows: 'match 1/1',
    },
    'says what is wrong with a pattern': {
      in: 'd.json',
      steps: [user.search('re:(a')],
      shows: /missing closing[^]*\/re:\(a/,
    },
    'recalls earlier searches': {
      in: 'd.json',
      steps: [user.search('porto'), user.search('ada'), '/', user.RECALL_EARLIER, user.RECALL_EARLIER, user.ENTER],
      path: SECOND_CITY,
    },
    'keeps the sort when it takes a filter off': {
      in: 'pets.csv',
      steps: [user.RIGHT, user.SORT, user.filter('ant'), user.search('cow')],
      shows: /ant[^]*ant[^]*bee[^]*cow/,
    },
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
}
