/** `mergepatch` and `patch`, for both languages. */
import type { MarkedValue } from '../../tree/marks.js'
import { unplacedIfAsked } from '../places/query.js'
import { jsonPatched } from './json-patch.js' // deferred
import { mergePatched } from './merge-patch.js' // deferred

type Patcher = (target: MarkedValue, patch: MarkedValue, refuse: (message: string) => never) => MarkedValue

/** By name. The patch is taken as it was loaded, since only then does it lead to its comments. */
export const PATCHERS: Readonly<Record<string, Patcher>> = {
  mergepatch: (target, patch) => mergePatched(target, unplacedIfAsked(patch)),
  patch: (target, patch, refuse) => jsonPatched(target, unplacedIfAsked(patch), refuse),
}
