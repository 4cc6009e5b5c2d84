import * as user from '../steps.js'

const SCHEMA = {
  type: 'object',
  required: ['name'],
  properties: {
    replicas: { type: 'integer', description: 'How many pods run', default: 1 },
    name: { type: 'string', description: 'What it is \x1b[31mcalled' },
    policy: { enum: ['Always', 'Never', 'true'], enumDescriptions: ['Pull at every start'] },
    probe: {
      oneOf: [
        { properties: { kind: { const: 'http' }, path: { type: 'string' } } },
        { properties: { kind: { const: 'tcp' }, port: { type: 'integer' } } },
      ],
    },
    ports: { items: { type: 'integer' } },
  },
}

export const withSchema = (text, more = {}) => ({
  in: 'app.yaml',
  flags: { files: { 'app.yaml': text, 'app.schema.json': JSON.stringify(SCHEMA) }, ...more },
})

const TWO_FAULTS = withSchema('name: web\nreplicas: three\nports: [1, x]\n')

export const SCHEMAS = {
  'next-fault': {
    'goes to a fault, and says it': {
      ...TWO_FAULTS,
      steps: [']e'],
      path: '.replicas',
      shows: [/^!›.*replicas/m, '! 2 faults', '.replicas: must be an integer, not "three" (1/2)'],
    },
    'opens folds, which have the mark of what is inside': {
      ...TWO_FAULTS,
      steps: [user.FOLD_ALL, ']e', ']e'],
      path: '.ports[1]',
    },
    'follows an edit': {
      ...TWO_FAULTS,
      steps: [user.set('.replicas', '3'), user.FIRST_ROW, ']e'],
      path: '.ports[1]',
      shows: '! 1 fault',
    },
    'finds a fault in a later document': {
      ...withSchema('name: a\n---\nname: 1\n'),
      steps: [']e'],
      shows: 'must be a string, not 1',
    },
    'says if there is none': { ...withSchema('name: web\n'), steps: [']e'], shows: 'there are no faults' },
    'says if there is no schema': { in: 's.yaml', steps: [']e'], shows: 'this file has no schema' },
  },
  'previous-fault': {
    'goes round from the top': { ...TWO_FAULTS, steps: ['[e'], path: '.ports[1]' },
    'goes back': { ...TWO_FAULTS, steps: ['[e', '[e'], path: '.replicas' },
  },
}
