import * as user from '../steps.js'
import { FILES } from '../support.js'

const YAML = FILES['s.yaml']

export const EDITING = {
  edit: {
    'starts from the old value': {
      in: 's.yaml',
      steps: [user.goTo('.port'), user.EDIT, user.answer('80')],
      saved: YAML.replace('80', '8080'),
    },
    'keeps the prompt for a mistake': {
      in: 's.yaml',
      steps: [user.goTo('.port'), user.EDIT, user.replaceWith('[1,')],
      shows: /invalid JSON[^]*value: \[1,/,
    },
    'changes a cell': {
      in: 't.csv',
      steps: [user.DOWN, user.RIGHT, user.EDIT, user.answer('0')],
      saved: FILES['t.csv'].replace(',7', ',70'),
    },
  },
  add: {
    'asks for a key, and then its value': {
      in: 's.yaml',
      steps: [user.ADD, user.answer('tls'), user.answer('true')],
      saved: `${YAML}tls: true\n`,
    },
    'appends from a batch row': { in: 'long.json', steps: [user.DOWN, user.ADD, user.answer('7')], path: '.[250]' },
  },
  rename: {
    'keeps the place and the comment': {
      in: 's.yaml',
      steps: [user.goTo('.port'), user.RENAME, user.replaceWith('ports')],
      saved: YAML.replace('port', 'ports'),
    },
    'refuses a key that is taken': {
      in: 's.yaml',
      steps: [user.goTo('.port'), user.RENAME, user.replaceWith('hosts')],
      shows: 'already exists',
    },
    'renames a column': {
      in: 't.csv',
      steps: [user.RENAME, user.replaceWith('code')],
      saved: FILES['t.csv'].replace('sku', 'code'),
    },
    'renames a column of documents': {
      in: 'log.ndjson',
      steps: [user.SWITCH_VIEW, user.RENAME, user.replaceWith('"lv"')],
      saved: FILES['log.ndjson'].replaceAll('level', 'lv'),
    },
  },
  delete: {
    'takes the comment along': {
      in: 's.yaml',
      steps: [user.goTo('.hosts[0]'), user.DELETE],
      saved: '# settings\n\nport: 80 # web\nhosts:\n  - beta\n',
    },
    'tells equal items apart': {
      in: 'e.yaml',
      flags: { files: { 'e.yaml': '- 1 # a\n- 1 # b\n- 1 # c\n' } },
      steps: [user.DOWN, user.DELETE, user.DELETE],
      saved: '- 1 # c\n',
    },
    'deletes a document': {
      in: 'log.ndjson',
      steps: [user.NEXT_SIBLING, user.DELETE],
      saved: '{"level":"info","n":1}\n{"level":"info","n":3}\n',
    },
    'leaves the rows that --where hides': {
      in: 't.csv',
      flags: { where: '.qty > 10' },
      steps: [user.DOWN, user.DELETE],
      hides: 'jam',
      saved: 'sku,qty\ntea,31\njam,7\n',
    },
  },
  'edit-external': {
    'takes what the editor wrote': {
      in: 's.yaml',
      editor: ['beta', 'delta'],
      steps: [user.OPEN_EDITOR],
      saved: YAML.replace('beta', 'delta'),
    },
  },
  undo: {
    'goes back past a save': {
      in: 's.yaml',
      steps: [user.goTo('.port'), user.DELETE, user.SAVE, user.UNDO],
      saved: YAML,
    },
  },
  redo: {
    'makes the edit again': {
      in: 's.yaml',
      steps: [user.goTo('.port'), user.DELETE, user.UNDO, user.REDO],
      json: '{"hosts":["alpha","beta"]}',
      shows: '[+]',
    },
  },
  jq: {
    'edits the document': { in: 's.yaml', steps: [user.command('jq .port += 1')], saved: YAML.replace('80', '81') },
    'with !, runs on the selected node': {
      in: 's.yaml',
      steps: [user.goTo('.port'), user.command('jq! .[]')],
      shows: 'Cannot iterate',
    },
    'survives a list without end': {
      in: 'd.json',
      steps: [user.command('jq null | .[2e8] = 1')],
      shows: 'at most 100 million items',
    },
  },
  cel: {
    'with !, edits the selected node': {
      in: 's.yaml',
      steps: [user.goTo('.port'), user.command('cel! _ * 2')],
      saved: YAML.replace('80', '160'),
    },
  },
  format: {
    'lays the file out anew': {
      in: 'd.json',
      steps: [user.command('format')],
      saved: `${JSON.stringify(JSON.parse(FILES['d.json']), null, 2)}\n`,
    },
  },
}
