/** A value keeps what its file said, whichever way the TUI takes it. */
import * as user from './steps.js'
import { tell } from './support.js'

const TEXT = 'size: !Ref Size\nmode: 0644\nlimits: [.inf, .nan]\nlist: !Join\n  - !Sub a\n  - b\n80: web\n'
const inYaml = (steps, expected) => ({ in: 'm.yaml', flags: { files: { 'm.yaml': TEXT } }, steps, ...expected })
const EXPORT = user.command('export $DIR/o.yaml')

const HELM = { files: { 'h.yaml': 'a: 1\n---\n# nothing\n---\na: 2\n' } }

tell({
  'on the screen': {
    'tags and infinities are shown': inYaml([], {
      shows: ['size: !Ref "Size"', 'list: !Join [2 items]', /\.inf[^]*\.nan/],
    }),
    'and so they are in a result': inYaml([user.query('[.size, .limits[]]')], {
      shows: /│.*!Ref "Size".*\n.*│.*\.inf.*\n.*│.*\.nan/,
    }),
  },
  'in an edit': {
    'a paste brings its tag': inYaml([user.goTo('.size'), user.COPY_NODE, user.goTo('.list[1]'), user.PASTE], {
      saved: TEXT.replace('  - b\n', '  - b\n  - !Ref Size\n'),
    }),
    'a paste brings its spelling': inYaml([user.goTo('.mode'), user.COPY_NODE, user.PASTE, user.answer('2')], {
      saved: TEXT.replace('limits', 'mode2: 0644\nlimits'),
    }),
    'a move takes the tag along': inYaml([user.goTo('.list[0]'), user.MOVE_DOWN], {
      saved: TEXT.replace('  - !Sub a\n  - b', '  - b\n  - !Sub a'),
    }),
    'a rename keeps it': inYaml([user.goTo('.size'), user.RENAME, user.answer('2')], {
      saved: TEXT.replace('size', 'size2'),
    }),
    'a typed value keeps the tag of its place': inYaml([user.set('.size', 'Other')], {
      shows: '!Ref "Other"',
      saved: TEXT.replace('Size', 'Other'),
    }),
    ':jq copies a tag': inYaml([user.command('jq .copy = .size')], { saved: `${TEXT}copy: !Ref Size\n` }),
    ':jq! gives a scalar a tag': inYaml([user.goTo('.size'), user.command('jq! tagged("!Sub")')], {
      saved: TEXT.replace('!Ref', '!Sub'),
    }),
    'A copies a spelling': inYaml([user.query('.copy = .mode'), user.APPLY], { saved: `${TEXT}copy: 0644\n` }),
    'a TOML date stays a date': {
      in: 'a.toml',
      flags: { files: { 'a.toml': 'day = 1979-05-27\n' } },
      steps: [user.DOWN, user.COPY_NODE, user.PASTE, user.answer('2')],
      saved: 'day = 1979-05-27\nday2 = 1979-05-27\n',
    },
    'A leaves empty documents alone': {
      in: 'h.yaml',
      flags: HELM,
      steps: [user.query('.a = 0'), user.APPLY],
      saved: 'a: 0\n---\n# nothing\n---\na: 0\n',
    },
    ':jq leaves empty documents alone': {
      in: 'h.yaml',
      flags: HELM,
      steps: [user.command('jq .a = 0')],
      saved: 'a: 0\n---\n# nothing\n---\na: 0\n',
    },
  },
  'in an export': {
    "a query's result has them": inYaml([user.query('{a: .size, b: .mode, c: .limits[1], d: .list}'), EXPORT], {
      file: ['o.yaml', /^a: !Ref Size\nb: 0644\nc: \.nan\nd: !Join\n +- !Sub a\n/],
    }),
    'a plain key stays plain': inYaml([user.query('with_entries(select(.value == "web"))'), EXPORT], {
      file: ['o.yaml', /^80: web\n$/],
    }),
    'a selected scalar has its tag': inYaml([user.goTo('.size'), EXPORT], { file: ['o.yaml', /^!Ref Size\n$/] }),
  },
})
