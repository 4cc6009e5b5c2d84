import * as user from '../steps.js'

export const COPYING = {
  'copy-path': {
    'quotes a key that needs it': { in: 'd.json', steps: [user.LAST_ROW, user.COPY_PATH], copied: '."my field"' },
    'in a result, goes on from the query': {
      in: 'd.json',
      steps: [user.typeQuery('.users[]'), user.ENTER, user.SWITCH_VIEW, user.LAST_ROW, user.COPY_PATH],
      copied: 'nth(1; .users[]) | .address.city',
    },
  },
  'copy-key': { 'copies it bare': { in: 'd.json', steps: [user.LAST_ROW, user.COPY_KEY], copied: 'my field' } },
  'copy-value': {
    'copies one line': {
      in: 'd.json',
      steps: [user.goTo('.users[0].address'), user.COPY_VALUE],
      copied: '{"city":"Turku"}',
    },
    'works in the viewer': { in: 'd.json', steps: [user.LAST_ROW, user.VIEW_VALUE, user.COPY_VALUE], copied: 'true' },
  },
  'copy-subtree': {
    indents: {
      in: 'd.json',
      steps: [user.goTo('.users[0].address'), user.COPY_SUBTREE],
      copied: '{\n  "city": "Turku"\n}',
    },
  },
  'copy-json': {
    'copies YAML as JSON': {
      in: 's.yaml',
      steps: [user.LAST_ROW, user.COPY_DOCUMENT],
      copied: JSON.stringify({ port: 80, hosts: ['alpha', 'beta'] }, null, 2),
    },
  },
  'copy-jq-path': {
    'spells it for jq': { in: 'd.json', steps: [user.goTo('.users[0]'), user.COPY_JQ_PATH], copied: '.users[0]' },
  },
  'copy-cel-path': {
    'spells it for CEL': { in: 'd.json', steps: [user.LAST_ROW, user.COPY_CEL_PATH], copied: '_["my field"]' },
    'respells a jq query that is a path': {
      in: 'd.json',
      steps: [user.typeQuery('.users'), user.ENTER, user.DOWN, user.COPY_CEL_PATH],
      copied: '_.users[1].id',
    },
  },
  'copy-jsonpath': {
    'spells it from $': { in: 'd.json', steps: [user.goTo('.users[0]'), user.COPY_JSONPATH], copied: '$.users[0]' },
  },
  'copy-query': {
    'copies its text': {
      in: 'd.json',
      steps: [user.typeQuery('.users'), user.ENTER, user.COPY_QUERY],
      copied: '.users',
    },
  },
}
