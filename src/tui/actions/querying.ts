/** Starting a live query, and what can be done with one. */
import { hasCut } from '../../query/pipeline.js'
import type { Language, Expression } from '../../query/query.js'
import { UsageError } from '../../support/errors.js'
import { formatPath, type Path } from '../../tree/path.js'
import { resolvePath } from '../../tree/path-parser.js'
import { decodedView, filtersToSelection } from '../decoding/decoded-view.js'
import { lineOf } from '../typing/line.js'
import { ask, complain, type Model } from '../model.js'
import { openQuery } from '../modes/query.js'
import { pathInView } from '../panes/in-view.js'
import { selectedRow } from '../panes/table.js'
import { isWithin } from '../state/paths.js'
import { sessionRefusal } from '../state/revisions.js'
import type { Action, Call } from './action.js'
import { selectedExpression } from './copying.js'
import { checkNothingIsLost, inView } from './files.js'

/** The selected node's path in what a query is given: the rows in view, and with `-e`, the node of `--select`. */
function queriedPath({ pane, setup: { steps, firstQuery } }: Model): Path {
  const row = selectedRow(pane)
  const [, ...path] = pathInView(pane, row.path)
  if (!firstQuery || !steps.select) return path
  const root = resolvePath(row.lineage()[0]?.value ?? null, steps.select).path
  return isWithin(path, root) ? path.slice(root.length) : []
}

function startQuery(language: Language): Action['run'] {
  return (model) => {
    const { query } = model
    const browsing = { ...model, overlay: undefined, groups: undefined }
    const view = language === 'jq' ? decodedView(model) : undefined
    if (view && query?.language !== 'cel') {
      const toString = view.isOfDocument ? formatPath(queriedPath(model)) : selectedExpression(browsing, 'jq')
      return openQuery(browsing, language, [toString, ...filtersToSelection(view)].join(' | '))
    }
    if (query?.language === language)
      return { ...browsing, query: { ...query, isInResult: false, line: lineOf(query.line.text) } }
    return openQuery(browsing, language, formatPath(queriedPath(model), language))
  }
}

/** The query whose result is on the screen. */
function shownQuery({ query, overlay, groups }: Model): Expression {
  if (!query?.result || overlay || groups)
    throw new UsageError("this is for a query's result: type a query, and press Enter")
  return query.result.expression
}

function applyQuery(model: Model): Model {
  const expression = shownQuery(model)
  const { steps, firstQuery } = model.setup
  const refusal = sessionRefusal(model)
  if (refusal) return complain(model, refusal)
  if (firstQuery && (hasCut(steps) || steps.search !== undefined))
    return complain(model, 'a result that --search, --limit, --offset or --tail has reduced cannot be applied')
  return ask(model, { kind: 'transform', job: 'transforming', expression, on: 'view' })
}

function printResult(model: Model, call: Call): Model {
  checkNothingIsLost(model, call, ':w saves them, and :print-result! drops them')
  return ask(model, { kind: 'print-results', job: 'exporting', from: inView(model) })
}

function copyCommand(model: Model): Model {
  if (model.setup.comparison) return complain(model, 'a comparison has no command line but its own')
  return ask(model, { kind: 'copy-command', job: 'exporting' })
}

export const QUERYING: readonly Action[] = [
  {
    name: 'query-jq',
    aliases: ['query'],
    about: 'Live query in jq, from the selected path',
    vim: '.',
    emacs: 'alt+.',
    function: 'f6',
    run: startQuery('jq'),
  },
  {
    name: 'query-cel',
    about: 'Live query in CEL',
    vim: '_',
    emacs: 'alt+_',
    function: 'ctrl+f6',
    run: startQuery('cel'),
  },
  {
    name: 'apply',
    about: 'In the result: apply the query as an edit',
    vim: 'A',
    emacs: 'ctrl+x a',
    function: 'shift+f6',
    needs: 'querying',
    run: applyQuery,
  },
  {
    name: 'print-result',
    about: 'Print the rows and columns in view, and quit',
    vim: 'Q',
    emacs: 'ctrl+x p',
    function: 'shift+f10',
    needs: 'querying',
    writes: true,
    run: printResult,
  },
  {
    name: 'copy-command',
    about: 'Copy a command line that prints them',
    vim: 'yx',
    emacs: 'ctrl+x x',
    function: 'alt+x',
    needs: 'querying',
    run: copyCommand,
  },
]
