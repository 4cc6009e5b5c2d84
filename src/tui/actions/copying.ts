/** Copying, and picking. */
import { formatPath, formatStep, type Path, type PathStyle } from '../../tree/path.js'
import { plainPath } from '../../tree/path-parser.js'
import { activePane, activePaneName, ask, complain, say, type Model } from '../model.js'
import { documentsOf } from '../panes/pane.js'
import { type Row } from '../panes/row.js'
import { selectedRow } from '../panes/table.js'
import type { Action } from './action.js'
import { pathText, isSamePath } from '../state/paths.js'

/** Decoded text has no nodes, so there it is the path of its string. */
export function shownPath(model: Model): Path {
  const layer = model.overlay?.kind === 'decoded' ? model.overlay.layers.at(-1) : undefined
  return typeof layer?.decoding.value === 'string' ? layer.path : selectedRow(activePane(model)).path
}

export function selectedPath(model: Model, style = model.settings.pathStyle): string {
  return pathText(shownPath(model), style)
}

/** An expression for the selected node. In a query's result it goes on from that query, so that it finds the node. */
export function selectedExpression(model: Model, style = model.settings.pathStyle): string {
  const { query, overlay } = model
  if (!query?.isInResult || !query.result || overlay || activePaneName(model) === 'groups')
    return selectedPath(model, style)
  const {
    expression: { text, language },
    pane,
  } = query.result
  const [result, ...below] = selectedRow(pane).path
  const start = plainPath(text, language)
  if (start) return formatPath([...start, ...below], style)
  if (language === 'cel')
    return below.length === 0 ? text : `(${text})${below.map((step) => formatStep(step, 'cel')).join('')}`
  // With several documents, a result's number says nothing of its own document's results.
  const isOneOfMany = documentsOf(pane).size > 1 && documentsOf(model.pane).size === 1
  const source = isOneOfMany ? `nth(${result}; ${text})` : text
  return below.length === 0 ? source : `${source} | ${formatPath(below)}`
}

function copyText(model: Model, content: string): Model {
  return ask(model, { kind: 'copy', job: 'copying', what: content, content })
}

function ofSelection(copy: (model: Model, row: Row) => Model): Action['run'] {
  return (model) => {
    const row = selectedRow(activePane(model)).node
    return row.parent ? copy(model, row) : complain(model, 'there is nothing to copy')
  }
}

const copyPath = (style?: PathStyle): Action['run'] =>
  ofSelection((model) => copyText(model, selectedExpression(model, style)))

export function pick(model: Model, picked?: readonly string[]): Model {
  const { settings } = model
  if (!picked && !activePane(model).cursor.parent) return complain(model, 'there is nothing to pick')
  return ask(model, {
    kind: 'quit',
    picked:
      picked ??
      (model.picked.length > 0
        ? model.picked.map((path) => pathText(path, settings.pathStyle))
        : [selectedExpression(model)]),
  })
}

export function togglePicked(model: Model): Model {
  const { path } = selectedRow(model.pane)
  const others = model.picked.filter((other) => !isSamePath(other, path))
  const picked = others.length < model.picked.length ? others : [...others, path]
  return say({ ...model, picked }, `${picked.length} marked`)
}

export const COPYING: readonly Action[] = [
  { name: 'copy-path', about: 'Copy the path', vim: 'yp', emacs: 'alt+w', function: 'f5', run: copyPath() },
  {
    name: 'copy-key',
    about: 'Copy the key',
    vim: 'yk',
    run: ofSelection((model, row) =>
      row.level > 1 ? copyText(model, String(row.step)) : complain(model, 'the root has no key'),
    ),
  },
  {
    name: 'copy-value',
    about: 'Copy the value, as compact JSON',
    vim: 'yv',
    run: ofSelection((model, { value }) =>
      ask(model, { kind: 'copy', job: 'copying', what: 'the value', content: [value] }),
    ),
  },
  {
    name: 'copy-subtree',
    about: 'Copy the subtree, indented',
    vim: 'ys',
    run: ofSelection((model, { value }) =>
      ask(model, {
        kind: 'copy',
        job: 'copying',
        what: 'the subtree',
        content: [value],
        indent: model.settings.indent,
      }),
    ),
  },
  {
    name: 'copy-json',
    about: 'Copy the whole document, as JSON',
    vim: 'yj',
    run: ofSelection((model) =>
      ask(model, {
        kind: 'copy',
        job: 'copying',
        what: 'the document',
        content: documentsOf(activePane(model)).items(),
        indent: model.settings.indent,
      }),
    ),
  },
  { name: 'copy-jq-path', about: 'Copy the path as jq', vim: 'yq', run: copyPath('jq') },
  { name: 'copy-cel-path', about: 'Copy the path as CEL', vim: 'yc', run: copyPath('cel') },
  { name: 'copy-jsonpath', about: 'Copy the path as $.', vim: 'y$', run: copyPath('jsonpath') },
  {
    name: 'copy-query',
    about: 'Copy the current query, or the last one',
    vim: 'ye',
    run(model) {
      const text = model.query?.line.text ?? model.history.findLast(({ language }) => language !== 'where')?.text
      return text === undefined ? complain(model, 'there is no query') : copyText(model, text)
    },
  },
]
