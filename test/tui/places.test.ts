import { CLEAR_LINE } from './steps.js'
import { tell } from './support.js'

tell({
  'places and comments, though an expression runs in a worker': {
    'are in a live query': {
      in: 's.yaml',
      steps: ['.', CLEAR_LINE, '.port | "\\(line):\\(column) \\(comment)"'],
      shows: '"3:1 web"',
    },
    'are in a predicate': {
      in: 'ci.yaml',
      steps: [':select-path .steps<Enter>', ':where comment_above == "The quick one."<Enter>'],
      shows: 'lint',
      hides: 'make',
    },
    'are in :jq': {
      in: 's.yaml',
      steps: [':jq .port |= (comment | ascii_upcase)<Enter>'],
      json: '{"port":"WEB","hosts":["alpha","beta"]}',
    },
  },
})
