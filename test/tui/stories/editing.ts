import * as user from '../steps.js'
import { FILES, textOf } from '../support.js'

const YAML = FILES['s.yaml']

export const EDITING = {
  edit: {
    'takes plain text, and shows its type': {
      in: 's.yaml',
      steps: [user.goTo('.port'), user.EDIT, user.CLEAR_LINE, '30d'],
      shows: /value: 30d +string/,
    },
    "takes YAML's flow style": {
      in: 'd.json',
      steps: [user.set('.users[0].id', '{memory: 2Gi}')],
      shows: /▼ id: .*\n.*memory: "2Gi"/,
    },
    'puts text after the closing quote inside it': {
      in: 's.yaml',
      steps: [user.goTo('.hosts[0]'), user.EDIT, user.answer('-2')],
      saved: YAML.replace('alpha', 'alpha-2'),
    },
    'shows what an edit at an anchor does to its aliases': {
      in: 'anchor.yaml',
      steps: [user.set('.base.cpu', '4'), user.set('.base.cpu', '5')],
      json: '{"base":{"cpu":5},"web":{"cpu":5,"mem":2}}',
      saved: textOf('anchor.yaml').replace('1', '5'),
    },
    'shows a number in XML as the text that it will be': {
      in: 'a.xml',
      flags: { files: { 'a.xml': '<r><a>x</a></r>' } },
      steps: [user.set('.r.a', '2')],
      json: '{"r":{"a":"2"}}',
    },
    'warns at once of what the format cannot hold': {
      in: 'a.xml',
      flags: { files: { 'a.xml': '<r>1</r>' } },
      steps: [user.goTo('.r'), user.RENAME, user.replaceWith('no name')],
      shows: 'this cannot be saved',
    },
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
    'starts a file that has only comments': {
      in: 'e.yaml',
      flags: { files: { 'e.yaml': '# To do.\n' } },
      steps: [user.ADD, user.answer('a: 1'), user.ADD, user.answer('b: 2')],
      saved: '# To do.\na: 1\nb: 2\n',
    },
    'asks for a key, and then its value': {
      in: 's.yaml',
      steps: [user.ADD, user.answer('tls'), user.answer('true')],
      saved: `${YAML}tls: true\n`,
    },
    'appends from a batch row': { in: 'long.json', steps: [user.DOWN, user.ADD, user.answer('7')], path: '.[250]' },
  },
  rename: {
    'says how many rows out of view it reaches': {
      in: 'pets.csv',
      steps: [user.filter('cow'), user.RENAME, user.replaceWith('nr')],
      shows: '3 rows out of view',
    },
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
    'gives a string as its lines, and takes it back as a string': {
      in: 'ci.yaml',
      editor: ['echo b', 'echo c'],
      steps: [user.goTo('.steps[0].run'), user.OPEN_EDITOR],
      file: ['seen', /^echo "a"\necho b\n$/],
      saved: textOf('ci.yaml').replace('echo b', 'echo c'),
    },
    'keeps a string that looks like a number a string': {
      in: 's.yaml',
      editor: ['beta', '7'],
      steps: [user.LAST_ROW, user.OPEN_EDITOR],
      json: '{"port":80,"hosts":["alpha","7"]}',
    },
    'gives a subtree as its own text, and saves a comment typed there': {
      in: 'a.xml',
      flags: { files: { 'a.xml': '<r>\n  <a>\n    <!-- old -->\n    <b>1</b>\n  </a>\n</r>\n' } },
      editor: ['old', 'new'],
      steps: [user.goTo('.r.a'), user.OPEN_EDITOR],
      shows: '[+]',
      saved: '<r>\n  <a>\n    <!-- new -->\n    <b>1</b>\n  </a>\n</r>\n',
    },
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
    'saves a document that became null only with :w!': {
      in: 's.yaml',
      steps: [user.command('jq .prot'), user.command('x')],
      shows: 'turned the document into null',
      file: ['s.yaml', YAML],
    },
    'does save it with :w!': {
      in: 'd.json',
      steps: [user.command('jq .usres'), user.command('w!')],
      file: ['d.json', /^null\n$/],
    },
    'says how many rows out of view it changes': {
      in: 'log.ndjson',
      flags: { where: '.level == "error"' },
      steps: [user.command('jq .n += 1')],
      shows: '2 rows out of view',
    },
    'says how many documents it drops': {
      in: 'log.ndjson',
      steps: [user.command('jq select(.n > 2)')],
      shows: 'drops 2 documents',
      saved: '{"level":"info","n":3}\n',
    },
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
