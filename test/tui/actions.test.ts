import { expect, test } from 'vitest'
import { ACTIONS } from '../../src/tui/actions/registry.js'
import { COMMENTING } from './stories/commenting.js'
import { COPYING } from './stories/copying.js'
import { EDITING } from './stories/editing.js'
import { FINDING } from './stories/finding.js'
import { GENERAL } from './stories/general.js'
import { GROUPING } from './stories/grouping.js'
import { LINKING } from './stories/linking.js'
import { MOVING } from './stories/moving.js'
import { ARRANGING } from './stories/arranging.js'
import { QUERYING } from './stories/querying.js'
import { REVIEWING } from './stories/reviewing.js'
import { ROWS } from './stories/rows.js'
import { SCHEMAS } from './stories/schemas.js'
import { TABLES } from './stories/tables.js'
import { VIEWING } from './stories/viewing.js'
import { tell } from './support.js'

const STORIES = {
  ...MOVING,
  ...LINKING,
  ...VIEWING,
  ...FINDING,
  ...ROWS,
  ...TABLES,
  ...GROUPING,
  ...QUERYING,
  ...EDITING,
  ...ARRANGING,
  ...COMMENTING,
  ...REVIEWING,
  ...SCHEMAS,
  ...COPYING,
  ...GENERAL,
}

test('every action has a story, but suspend, which needs a terminal', () => {
  expect([...Object.keys(STORIES), 'suspend'].sort()).toEqual(ACTIONS.map(({ name }) => name).sort())
})

tell(STORIES)
