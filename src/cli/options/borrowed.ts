/** For the commands that take some of the main command's flags. */
import type { Interfaces } from '@oclif/core'
import { EXPLORE_FLAGS, type ExploreFlags } from './flags.js'

/** The main command's flags of these names, some with a summary that suits another command. */
export function borrowed(
  names: readonly (keyof ExploreFlags)[],
  summaries: Partial<Record<keyof ExploreFlags, string>> = {},
): Interfaces.FlagInput {
  return Object.fromEntries(
    names.map((name) => [name, { ...EXPLORE_FLAGS[name], summary: summaries[name] ?? EXPLORE_FLAGS[name].summary }]),
  )
}

export const INPUT_FLAG_NAMES = (Object.keys(EXPLORE_FLAGS) as (keyof ExploreFlags)[]).filter(
  (name) => EXPLORE_FLAGS[name].helpGroup === 'input',
)
