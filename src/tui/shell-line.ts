/** A command line that gives what a live query does. */
import { shellWord } from '../support/shell-word.js'
import { likelyLanguage } from '../query/compile.js'
import { List } from '../tree/value.js'
import { isUnsaved, type Model } from './model.js'
import { narrowingAt } from './panes/arrangement.js'
import { joined } from './panes/criteria.js'
import { queriedSelections } from './panes/in-view.js'
import { documentsOf } from './panes/pane.js'
import { isSamePath } from './state/paths.js'
import type { Expression } from '../query/query.js'

/** A value that starts with a dash must be joined to its flag. */
function flagWords(flag: string, longFlag: string, { text }: Expression): string {
  const quoted = `'${text.replaceAll("'", "'\\''")}'`
  return text.startsWith('-') ? `${longFlag}=${quoted}` : `${flag} ${quoted}`
}

/** `caution` says what the line cannot repeat: `--where` is the only one of the criteria that has a flag. */
export function shellLine(model: Model, expression: Expression): { line: string; caution?: string } {
  const { setup, sources, pane } = model
  const { arrangement } = pane.top
  const documents = documentsOf(pane)
  const whereRows = documents.size === 1 && documents.at(0) instanceof List ? [0] : []
  const typed = narrowingAt(arrangement, whereRows)?.criteria.predicates ?? []
  const where = joined([...(setup.where ? [setup.where] : []), ...typed])
  const isLeftOut = queriedSelections(pane).some(({ path }) => {
    const criteria = narrowingAt(arrangement, path)?.criteria
    return criteria && (criteria.filter || criteria.sort || !isSamePath(path, whereRows) || !where)
  })
  const files = sources.filter(({ isNamed }) => isNamed).map(({ name }) => (name.startsWith('-') ? `./${name}` : name))
  const isMistakable = likelyLanguage(expression.text) !== expression.language
  const words = [
    ...['lazy-json', ...files, ...(setup.inputWords ?? [])].map(shellWord),
    ...(isMistakable && (where ?? expression).language === expression.language ? ['--lang', expression.language] : []),
    ...((where ?? setup.where) ? [flagWords('-w', '--where', (where ?? setup.where)!)] : []),
    flagWords('-e', '--expression', expression),
  ]
  const missing = [isLeftOut && "the view's filter or sort", isUnsaved(model) && 'the unsaved changes'].filter(Boolean)
  return { line: words.join(' '), caution: missing.length > 0 ? `without ${missing.join(', or ')}` : undefined }
}
