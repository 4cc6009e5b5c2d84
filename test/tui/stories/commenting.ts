import * as user from '../steps.js'

const VALUES = `# The heading.

image:
  tag: v1 # pinned
  # pullPolicy: Always
resources: {}
  # Mind the quota.
  # limits:
  #   cpu: 100m
  # requests:
  #   cpu: 50m

# Nobody owns this gluster note.

port: 80
`
const inValues = (story, text = VALUES, name = 'v.yaml') => ({ in: name, flags: { files: { [name]: text } }, ...story })
const search = (text) => `/${text}<Enter>`
const command = (text) => `:${text}<Enter>`

export const COMMENTING = {
  comment: {
    'is a change with a margin mark, shown at once': inValues({
      steps: [user.goTo('.port'), '#public<Enter>'],
      shows: [/~›.*port: 80 {2}# public/, '[+]'],
      saved: VALUES.replace('80', '80 # public'),
    }),
    'starts from the old comment, and an empty line removes it': inValues({
      steps: [user.goTo('.image.tag'), '#', user.CLEAR_LINE, '<Enter>'],
      hides: 'pinned',
      saved: VALUES.replace(' # pinned', ''),
    }),
    'on a container is marked, and is in the diff': inValues({
      steps: [user.goTo('.image'), '#ours<Enter>', 'gg]cD'],
      path: '.image',
      shows: '+image: # ours',
    }),
    'is undone': inValues({ steps: [user.goTo('.port'), '#x<Enter>u'], hides: ['# x', '[+]'] }),
    'outlasts an edit of the value': inValues({
      steps: [user.goTo('.port'), '#x<Enter>', user.set('.port', '81')],
      saved: VALUES.replace('80', '81 # x'),
    }),
    'is refused at once in plain JSON': { in: 'd.json', steps: ['j#'], shows: 'plain JSON', hides: 'comment: ' },
    'is refused in a table': { in: 't.csv', steps: ['#'], shows: 'CSV has no comments' },
    'can be set by :jq!': inValues({
      steps: [user.goTo('.port'), command('jq! commented("x")')],
      saved: VALUES.replace('80', '80 # x'),
    }),
  },
  'comment-above': {
    'takes several lines': inValues({
      steps: [user.goTo('.port'), command('comment-above one\\ntwo')],
      saved: VALUES.replace('port', '# one\n# two\nport'),
    }),
  },
  'toggle-comment': {
    'comments an entry out, and stays on its lines': inValues({
      steps: [user.goTo('.port'), 'gc'],
      shows: /› +# port: 80/,
      saved: VALUES.replace('port', '# port'),
    }),
    'brings back all of an example, and leaves its prose': inValues({
      steps: [search('limits'), 'gc'],
      path: '.resources.limits',
      saved: VALUES.replace(' {}', '').replace(/# (limits|requests| {2}cpu)/g, '$1'),
    }),
    'on an empty entry brings back its example': inValues({
      steps: [user.goTo('.resources'), 'gc'],
      shows: 'brought back .resources.limits',
    }),
    'twice changes nothing': inValues({ steps: [search('limits'), 'gcgc'], hides: '[+]' }),
    'keeps unsaved edits': inValues({
      steps: [user.set('.port', '81'), search('pullP'), 'gc'],
      saved: VALUES.replace('# pull', 'pull').replace('80', '81'),
    }),
    'says so when there is only prose': inValues({
      steps: [search('gluster'), 'gc'],
      shows: 'nothing in this comment parses',
      hides: '[+]',
    }),
    'does not repeat a key': inValues(
      { steps: [search('a: 2'), 'gc'], shows: 'cannot be brought back', json: '{"a":1,"b":3}' },
      'a: 1\n# a: 2\nb: 3\n',
    ),
    'leaves what an alias gives': {
      in: 'anchor.yaml',
      steps: [user.goTo('.web.cpu'), 'gc'],
      shows: 'at its anchor',
    },
  },
  'next-comment': {
    'selects comment lines, through which the moves then go': inValues({
      steps: [']#]#]#jj'],
      shows: /› +# {3}cpu: 100m/,
    }),
    'is not needed to pass them': inValues({ steps: ['jjjj'], path: '.port' }),
  },
  'previous-comment': {
    'goes up': inValues({ steps: ['G[#'], shows: /› +# Nobody owns/ }),
  },
  'file-text': {
    'follows the cursor': inValues({ steps: ['VG'], shows: /│15›port: 80/ }),
    'has the unsaved changes, and their lines': inValues({
      steps: ['V', user.goTo('.image.tag'), command('comment-above new'), 'G'],
      shows: [/│ 4 {3}# new/, /│16›port: 80/, 'line 16'],
    }),
    closes: inValues({ steps: ['VV'], hides: '│' }),
  },
  line: {
    'goes to the node on a line, which the status line names': inValues({
      steps: [command('line 4')],
      path: '.image.tag',
      shows: 'line 4',
    }),
    'goes to a line of an example': inValues({ steps: [command('line 9')], shows: [/› +# {3}cpu: 100m/, 'line 9'] }),
    'counts the lines of the edited text': inValues({
      steps: [user.goTo('.image.tag'), command('comment-above new'), command('line 5'), 'k', command('line 5')],
      path: '.image.tag',
    }),
    'finds a record of a stream': { in: 'log.ndjson', steps: [command('line 3')], shows: 'line 3' },
    'takes only a number': inValues({ steps: [command('line x')], shows: ':line takes a number' }),
  },
}
