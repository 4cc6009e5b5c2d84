import * as user from '../steps.js'

const files = {
  'peers.json':
    '[{"id":1,"peer":{"host":"north","at":{"x":1}},"tags":["a","b"]},{"id":2,"peer":{"host":"south"},"tags":[]}]',
  'shop.yaml': '- name: tea # green\n  qty: 2\n  note: old tea\n- name: jam\n  qty: 5\n  note: "old jam"\n',
}
const flags = { files }
const PEERS = { in: 'peers.json', flags }
const SPREAD_PEER = [user.SWITCH_VIEW, user.RIGHT, '(']

export const TABLES = {
  'keep-value': {
    'keeps the rows like this one': { in: 'pets.csv', steps: ['jl,'], shows: ['where .kind == "ant"', '1/2 of 4'] },
    'takes an empty cell': { in: 'pets.csv', steps: ['j$,'], shows: ['ant', '1/1 of 4'] },
    'works on a field in the tree': { in: 'log.ndjson', steps: ['j,'], shows: 'n: 3', hides: 'error' },
    'takes a spread column': { ...PEERS, steps: [...SPREAD_PEER, 'j,'], shows: 'where .peer.host == "south"' },
  },
  'spread-column': {
    'gives a column for each key, in its place': {
      ...PEERS,
      steps: SPREAD_PEER,
      shows: /id │ peer\.host │ peer\.at +│ tags/,
    },
    'goes on to a deeper level': { ...PEERS, steps: [...SPREAD_PEER, 'l('], path: '.[0].peer.at.x' },
    'gives a column for each item of a list': {
      ...PEERS,
      steps: ['T$(l'],
      path: '.[0].tags[1]',
      shows: 'tags[0] │ tags[1]',
    },
    'says so of a plain column': { ...PEERS, steps: ['T('], shows: 'id has nothing nested in it' },
    'is exported': {
      ...PEERS,
      steps: [...SPREAD_PEER, 'l-$-', user.command('export $DIR/o.csv')],
      file: ['o.csv', /^id,peer.host\n1,north\n2,south\n$/],
    },
  },
  'fold-column': {
    'folds one level': { ...PEERS, steps: [...SPREAD_PEER, 'l()'], path: '.[0].peer.at', shows: 'peer.host' },
    'folds what is spread below it too': {
      ...PEERS,
      steps: [...SPREAD_PEER, 'l(h)'],
      path: '.[0].peer',
      hides: 'peer.at',
    },
    'folds the paths of --flatten': {
      in: 'peers.json',
      flags: { files, flatten: true },
      steps: ['Tl)'],
      shows: /id │ peer +│ tags/,
    },
  },
  'tick-columns': {
    'hides what is unticked': { in: 'pets.csv', steps: ['Cj<Space>', user.ENTER], shows: /id │ age/, hides: 'bee' },
    'brings a hidden column back': {
      in: 'pets.csv',
      steps: ['l-Ck<Space>', user.ENTER],
      shows: 'bee',
      hides: 'hidden',
    },
    'orders the columns': { in: 'pets.csv', steps: ['CJJ', user.ENTER], shows: /kind │ age │ id/ },
    'changes nothing after Esc': { in: 'pets.csv', steps: ['C<Space>', user.ESC], shows: /id │ kind/ },
    'needs a column': { in: 'pets.csv', steps: ['Ca', user.ENTER], shows: 'tick at least one column' },
  },
  'narrow-column': { 'cuts its cells': { in: 'shop.yaml', flags, steps: ['T$<lt>99<lt>'], shows: /│ o… *\n/ } },
  'widen-column': { 'moves the next one on': { in: 'pets.csv', steps: ['l>'], shows: /kind {5}│ age/ } },
  'set-column': {
    'sets a value in the rows in view': {
      in: 'pets.csv',
      steps: ['jl,c', user.answer('error')],
      shows: 'set kind in 2 rows',
      saved: 'id,kind,age\n1,bee,5\n2,error,\n3,cow,7\n4,error,1\n',
    },
    'takes an expression, and keeps comments': {
      in: 'shop.yaml',
      flags,
      steps: ['Tlc', user.answer('.qty * 10')],
      saved: files['shop.yaml'].replace('2', '20').replace('5', '50'),
    },
    'leaves a row on which the expression fails': {
      in: 'pets.csv',
      steps: ['$c', user.answer('_.age * 2')],
      shows: 'fails on 1 row',
      saved: 'id,kind,age\n1,bee,10\n2,ant,\n3,cow,14\n4,ant,2\n',
    },
    'refuses a key that no row has': {
      in: 'pets.csv',
      steps: ['$c', user.answer('.aeg')],
      shows: 'did you mean .age?',
      hides: '[+]',
    },
    'takes a host name as text': { in: 't.csv', steps: ['c', user.answer('example.com')], shows: 'example.com' },
    'passes over the plain lines of a log': {
      in: 'mixed.ndjson',
      steps: ['Tlc', user.answer('0')],
      saved: '{"level":"error","n":0}\npanic: boom\n{"level":"info","n":0}\n{"level":"error","n":0}\n',
    },
    'is one undo': { in: 'pets.csv', steps: ['c', user.answer('0'), user.UNDO], hides: '[+]' },
  },
  'add-column': {
    'takes a name and an expression': {
      in: 't.csv',
      steps: ['=', user.answer('twice = .qty * 2')],
      path: '.[0].twice',
      saved: 'sku,qty,twice\ntea,31,62\njam,7,14\nrye,12,24\n',
    },
    'asks for the cells after a name, and leaves other rows empty': {
      in: 't.csv',
      steps: [user.where('.qty > 10'), '=', user.answer('big'), user.answer('true')],
      saved: 'sku,qty,big\ntea,31,true\njam,7,\nrye,12,true\n',
    },
    'is shown among chosen columns': {
      in: 't.csv',
      steps: [user.command('columns sku'), user.command('add-column n: .qty')],
      shows: /tea │ 31/,
    },
    'does not overwrite a column': {
      in: 't.csv',
      steps: ['=', user.answer('qty = 1')],
      shows: 'already',
      hides: '[+]',
    },
  },
  replace: {
    'reaches only the rows and columns in view': {
      in: 'shop.yaml',
      flags,
      steps: ['T,-', user.command('replace /tea/$&/')],
      saved: files['shop.yaml'].replace('old tea', () => 'old $&'),
    },
    'reaches every text of the tree, and keeps quotes': {
      in: 'shop.yaml',
      flags,
      steps: [user.command('replace |old|a/b|')],
      shows: 'in 2 values',
      saved: files['shop.yaml'].replaceAll('old', 'a/b'),
    },
    'leaves the rows that a predicate hides in the tree': {
      in: 'shop.yaml',
      flags,
      steps: [user.where('.qty > 2'), user.command('replace /old/new/')],
      saved: files['shop.yaml'].replace('old jam', 'new jam'),
    },
    'takes a pattern with groups': {
      in: 't.csv',
      steps: [user.command('replace /re:^(.)e/$1-/')],
      shows: ['t-a', 'rye'],
    },
    'says when nothing holds the text': {
      in: 't.csv',
      steps: [user.command('replace /zzz/y/')],
      shows: 'no text in view holds "zzz"',
    },
    'says how it is written': { in: 't.csv', steps: [user.command('replace a b')], shows: '/OLD/NEW/' },
  },
}
