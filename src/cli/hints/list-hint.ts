import type { Document, LoadContext } from '../../loaders/loader.js'
import type { Request } from '../options/request.js'
import { singleElementNoter } from './single-elements.js' // deferred

/** Gives a function to call with each document before the steps run on it, which names `--list` where that is missing. */
export function listHinter({ flags, console }: Request): (document: Document, context: LoadContext) => void {
  let note: ReturnType<typeof singleElementNoter> | undefined
  return ({ value }, { format, name }) => {
    if (!format.elementNamesIn) return
    note ??= singleElementNoter(`${flags.expression ?? ''};${flags.where ?? ''};${flags.select ?? ''}`, console)
    note(value, name)
  }
}
