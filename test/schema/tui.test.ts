import { expect, test } from 'vitest'
import * as user from '../tui/steps.js'
import { withSchema } from '../tui/stories/schemas.js'
import { open, tell } from '../tui/support.js'

const { ADD, COMPLETE, EDIT, ENTER, SAVE } = user

tell({
  'the margin': {
    'marks a folded node for the faults inside it': {
      ...withSchema('name: a\nports: [x]\n'),
      steps: [user.FOLD_ALL],
      shows: /^! .*ports/m,
    },
    "leaves an open node's mark to the node inside it": {
      ...withSchema('name: a\nports: [x]\n'),
      steps: [],
      shows: [/^ .*ports/m, /^! .*"x"/m],
    },
    'is clear again after an undo': {
      ...withSchema('name: a\n'),
      steps: [user.set('.name', '1'), user.UNDO],
      hides: 'fault',
    },
  },
  Tab: {
    'offers the keys that are lacking, the required first': {
      ...withSchema('policy: Never\n'),
      steps: [ADD],
      shows: /Tab name \(required\) What it is .*called {2}replicas {2}probe {2}ports/,
      hides: '\x1b',
    },
    'completes a key and then its value': {
      ...withSchema('name: a\n'),
      steps: [ADD, 'pol', COMPLETE, ENTER, 'n', COMPLETE, ENTER],
      saved: 'name: a\npolicy: Never\n',
    },
    'completes a value after its key, with its description': {
      ...withSchema('name: a\n'),
      steps: [ADD, 'policy: A'],
      shows: 'Always Pull at every start',
    },
    'goes on from the old value, and keeps text as text': {
      ...withSchema('policy: Never\n'),
      steps: [user.goTo('.policy'), EDIT, COMPLETE, ENTER],
      json: '{"policy":"true"}',
    },
    'offers the keys of the branch that a tag has chosen': {
      ...withSchema('probe:\n  kind: tcp\n'),
      steps: [user.goTo('.probe'), ADD, COMPLETE, ENTER, user.answer('80')],
      json: '{"probe":{"kind":"tcp","port":80}}',
    },
    'mends a misspelt key': {
      ...withSchema('nmae: a\n'),
      steps: [user.goTo('.nmae'), user.RENAME, COMPLETE, ENTER],
      json: '{"name":"a"}',
    },
    'helps to start an empty file': {
      ...withSchema(''),
      steps: [ADD, COMPLETE, ENTER, user.answer('a')],
      json: '{"name":"a"}',
    },
  },
  'the viewer': {
    'shows the description, the facts and the fault': {
      ...withSchema('replicas: x\n'),
      steps: [user.goTo('.replicas'), user.VIEW_VALUE],
      shows: ['How many pods run', 'Type: integer', 'Default: 1', '! must be an integer'],
    },
  },
  'a save': {
    'says if it saved a new fault': {
      ...withSchema('name: 1\nreplicas: 2\n'),
      steps: [user.set('.replicas', 'x'), SAVE],
      shows: 'saved 1 new fault: .replicas:',
      file: ['app.yaml', 'replicas: x'],
    },
    'does not count an old one': {
      ...withSchema('name: 1\nreplicas: 2\n'),
      steps: [user.set('.replicas', '3'), SAVE],
      shows: 'wrote',
      hides: 'new fault',
    },
  },
})

test('keys that are typed in one go wait for the schema where they need it', async () => {
  const { flags } = withSchema('name: a\n')
  const tui = await open('app.yaml', flags)
  await tui.typeAhead(ADD, 'rep', COMPLETE, ENTER, user.answer('x'), user.FIRST_ROW, ']e', user.RENAME)
  expect(tui.path()).toBe('.replicas')
})

test('a schema that cannot be used is said, and the file is still edited', async () => {
  const tui = await open('a.json', { files: { 'a.json': '{"a":1}', 'a.schema.json': '{"$ref":"#"}' }, width: 200 })
  expect(tui.frame()).toContain('in a loop')
  expect((await tui.press(user.set('.a', '2'), SAVE)).read('a.json')).toBe('{"a":2}')
})
