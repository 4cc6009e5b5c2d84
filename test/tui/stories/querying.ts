import * as user from '../steps.js'
import { textOf } from '../support.js'

const PETS = textOf('pets.csv')

export const QUERYING = {
  'query-jq': {
    'shows the result of a half-typed key as completed': {
      in: 'd.json',
      steps: [user.typeQuery('.users[0].na')],
      shows: /\.users\[0\]\.name: 1 result[^]*│ +.? +"Ada"/,
    },
    'takes that completion on Enter': {
      in: 'd.json',
      steps: [user.query('.users[0].na'), user.COPY_QUERY],
      copied: '.users[0].name',
    },
    'skips and counts the lines on which it fails': {
      in: 'mixed.ndjson',
      steps: [user.query('select(.level == "error")')],
      shows: ['2 results, 1 line skipped', 'Esc back'],
    },
    'is given the rows in view, in their order': {
      in: 'pets.csv',
      steps: [user.where('.id > 1'), user.SORT, user.SORT, user.typeQuery('map(.id) | @csv')],
      shows: '"4,3,2"',
    },
    'starts from the selected path': {
      in: 'd.json',
      steps: [user.goTo('.users'), user.START_JQ, ' | map(.id) | add'],
      shows: /│.. +3 /,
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

  apply: {
    'makes the result the document': {
      in: 's.yaml',
      steps: [user.query('.port += 1'), user.APPLY],
      shows: 'q quit',
      saved: textOf('s.yaml').replace('80', '81'),
    },
    'leaves the documents that --where hides': {
      in: 'log.ndjson',
      flags: { where: '.level == "error"' },
      steps: [user.query('.n *= 10'), user.APPLY],
      saved: textOf('log.ndjson').replace('"n":2', '"n":20'),
    },
    'leaves the lines that the query skipped': {
      in: 'mixed.ndjson',
      steps: [user.query('.n = 0'), user.APPLY],
      saved: textOf('mixed.ndjson').replace(/"n":\d/g, '"n":0'),
    },
    'puts the rows of a sorted view back in their places': {
      in: 'pets.csv',
      steps: [user.where('.kind == "ant"'), user.SORT, user.SORT, user.query('.[0].age = 9'), user.APPLY],
      saved: PETS.replace('4,ant,1', '4,ant,9'),
    },
    'deletes and adds among the hidden rows': {
      in: 'pets.csv',
      steps: [user.where('.kind == "ant"'), user.query('del(.[0]) + [{id: 5, kind: "elk", age: 2}]'), user.APPLY],
      saved: `${PETS.replace('2,ant,\n', '')}5,elk,2\n`,
    },
    'reorders only the rows in view': {
      in: 'pets.csv',
      steps: [user.where('.kind == "ant"'), user.query('reverse'), user.APPLY],
      saved: 'id,kind,age\n1,bee,5\n4,ant,1\n3,cow,7\n2,ant,\n',
    },
    'does the same for an object of objects': {
      in: 'hosts.json',
      steps: [user.SWITCH_VIEW, user.where('.cpu > 2'), user.query('map_values(.cpu = 0)'), user.APPLY],
      saved: textOf('hosts.json').replace(/[48]/g, '0'),
    },
    'with --select, replaces that node': {
      in: 's.yaml',
      flags: { select: '.hosts', expression: 'map(ascii_upcase)' },
      steps: [user.ENTER, user.APPLY],
      json: '{"port":80,"hosts":["ALPHA","BETA"]}',
    },
    'says what it drops': { in: 's.yaml', steps: [user.query('.hosts'), user.APPLY], shows: 'drops port, hosts' },
    'needs a result': { in: 's.yaml', steps: [user.APPLY], shows: "this is for a query's result" },
  },
  'print-result': {
    'quits with the results': {
      in: 'd.json',
      steps: [user.query('.users[].name'), user.PRINT_RESULT],
      quit: { results: ['Ada', 'Bo'] },
    },
    'does not drop unsaved changes': {
      in: 'd.json',
      steps: [user.LAST_ROW, user.DELETE, user.query('.users'), user.PRINT_RESULT],
      shows: 'unsaved changes',
    },
  },
  'copy-command': {
    'quotes for the shell': {
      in: 'd.json',
      steps: [user.query(`."it's"`), user.COPY_COMMAND],
      copied: `lazy-json d.json -e '."it'\\''s"'`,
    },
    'carries the flags and the predicates': {
      in: 'pets.csv',
      flags: { strings: true, where: '.id != "1"' },
      steps: [user.where('.kind == "ant"'), user.query('length'), user.COPY_COMMAND],
      copied: `lazy-json pets.csv --strings -w '(.id != "1") and (.kind == "ant")' -e 'length'`,
    },
    'gives a query the rows in their order': {
      in: 'pets.csv',
      steps: [user.SORT, user.query('length'), user.COPY_COMMAND],
      copied: `lazy-json pets.csv --sort-by id | lazy-json -e 'length'`,
    },
    'filters before a query that reads the documents itself': {
      in: 'log.ndjson',
      steps: [user.where('.n > 1'), user.query('[., inputs]'), user.COPY_COMMAND],
      copied: `lazy-json log.ndjson -w '.n > 1' -c | lazy-json -f ndjson -e '[., inputs]'`,
    },
    'says what it cannot carry': {
      in: 'pets.csv',
      steps: [user.DELETE, user.COPY_COMMAND],
      shows: 'without the unsaved changes',
    },
    'names the columns for an output that has some': {
      in: 'pets.csv',
      flags: { output: 'csv' },
      steps: [user.where('.age > 1'), user.SORT, user.command('columns kind,age'), user.COPY_COMMAND],
      copied: `lazy-json pets.csv -w '.age > 1' --sort-by id --columns kind,age -o csv`,
    },
    'reaches rows inside a string': {
      in: 'q.json',
      flags: { files: { 'q.json': JSON.stringify({ body: '[{"a":1},{"a":2}]' }) } },
      steps: [user.DOWN, user.VIEW_VALUE, user.where('.a > 1'), user.COPY_COMMAND],
      copied: `lazy-json q.json -e '.body | fromjson | map(select(.a > 1)?)'`,
    },
    'prints, and does not open the TUI, in a view with no criteria': {
      in: 'd.json',
      steps: [user.COPY_COMMAND],
      copied: `lazy-json d.json -e '.'`,
    },
  },
}
