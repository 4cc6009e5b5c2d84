/** What to write in place of a flag that cannot go with `--in-place`. */
import { shellWord } from '../../support/shell-word.js'
import { formatPath } from '../../tree/path.js'
import type { ExploreFlags } from '../options/flags.js'
import type { Request } from '../options/request.js'

export function inPlaceHint(flag: keyof ExploreFlags, { flags, steps }: Request): string | undefined {
  const isTyped = steps.expression?.language === 'jq' && flags['from-file'] === undefined
  const edit = isTyped ? flags.expression! : '.key = 1'
  if (flag === 'where') {
    const choice = `select(${steps.where!.language === 'jq' ? steps.where!.text : '.kind == "Service"'})`
    if (flags.expression === undefined)
      return `to keep only those items of a root list: -e ${shellWord(`map(${choice})`)}`
    const [documents, items] = [`${choice} |= (${edit})`, `(.[] | ${choice}) |= (${edit})`].map(shellWord)
    return `to edit only the documents that match: -e ${documents}; for the items of a root list: -e ${items}`
  }
  if (flag === 'select') return `to edit only that node: -e ${shellWord(`${formatPath(steps.select!)} |= (${edit})`)}`
  if (flag === 'slurp') return "to merge another file into this one: --argfile other=FILE -e 'mergepatch($other)'"
  if (flag === 'exit-status') return '--in-place --check tells by its status whether a file would change'
  return undefined
}
