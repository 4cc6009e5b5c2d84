/** Files, themes, dialogs, and leaving. */
import { activePane, ask, cancel, complain, isUnsaved, say, withActivePane, type Model } from '../model.js'
import { unnarrowed } from '../panes/pane.js'
import { selectedRow } from '../panes/table.js'
import type { Action, Call } from './action.js'
import { prompting } from './editing.js'

function quit(model: Model, { force }: Pick<Call, 'force'>): Model {
  if (isUnsaved(model) && !force && !model.setup.keepsEdits)
    return complain(model, 'there are unsaved changes: :w saves them, and :q! drops them')
  return ask(model, { kind: 'quit', dropsEdits: force })
}

function write(quits: boolean): Action['run'] {
  return (model, { argument, force }) => {
    if (model.setup.isReadOnly) return complain(model, 'this view is read-only')
    if (argument === '' && model.setup.keepsEdits)
      return quits ? ask(model, { kind: 'quit' }) : say({ ...model, savedId: model.id }, 'kept')
    if (quits && argument === '' && !model.sources.some(({ isFile }) => isFile))
      return ask(model, { kind: 'quit', prints: true })
    return ask(model, { kind: 'save', job: 'saving', file: argument || undefined, force, quits })
  }
}

function reload(model: Model, { force }: Call): Model {
  if (isUnsaved(model) && !force) return complain(model, 'there are unsaved changes: :e! drops them')
  return ask(model, { kind: 'open', job: 'loading' })
}

function exportSelection(model: Model, { argument, force }: Call): Model {
  const { query, overlay } = model
  const from =
    query?.result && !overlay
      ? { text: query.result.text, language: query.language }
      : [selectedRow(activePane(model)).value]
  return ask(model, { kind: 'export', job: 'exporting', file: argument, force, from })
}

function setTheme(model: Model, { argument }: Call): Model {
  const names = [...model.setup.palettes.keys()]
  const theme = argument || names[(names.indexOf(model.settings.theme) + 1) % names.length]!
  if (!names.includes(theme)) return complain(model, `there is no theme ${theme}; there are ${names.join(', ')}`)
  return say({ ...model, settings: { ...model.settings, theme } }, `theme: ${theme}`)
}

/** One thing at a time, the innermost first. */
function close(model: Model): Model {
  const pane = activePane(model)
  const stoppable = model.running.filter((job) => job !== 'saving' && job !== 'copying')
  if (stoppable.length > 0) return say(cancel(model, stoppable), 'cancelled')
  if (pane.top.arrangement.narrowing) return withActivePane(model, unnarrowed(pane))
  if (model.overlay) return { ...model, overlay: undefined }
  if (model.query) return { ...model, query: undefined }
  if (model.setup.isPicking) return quit(model, { force: true })
  return { ...model, search: undefined }
}

export const GENERAL: readonly Action[] = [
  {
    name: 'command',
    about: 'The command line; every action is a command',
    vim: ':',
    emacs: 'alt+x',
    function: 'f9',
    run: (model) => prompting(model, { kind: 'command' }, ':'),
  },
  {
    name: 'write',
    aliases: ['w'],
    about: 'Save; another extension converts, and ! overwrites',
    emacs: 'ctrl+x ctrl+s',
    function: 'ctrl+s',
    takes: '[FILE]',
    run: write(false),
  },
  {
    name: 'write-quit',
    aliases: ['x', 'wq'],
    about: 'Save and quit; with no file, print and quit',
    takes: '[FILE]',
    run: write(true),
  },
  {
    name: 'print',
    about: 'Print the document in its own format, and quit',
    run: (model) => ask(model, { kind: 'quit', prints: true }),
  },
  {
    name: 'export',
    about: "Write the selection, or the query's result, to a file",
    takes: 'FILE',
    run: exportSelection,
  },
  { name: 'reload', aliases: ['e'], about: 'Read the file again; ! drops changes', run: reload },
  { name: 'theme', about: 'Try a theme, or the next one', vim: 't', takes: '[NAME]', run: setTheme },
  {
    name: 'settings',
    about: 'The settings dialog',
    vim: 'S',
    run: (model) => ({ ...model, overlay: { kind: 'settings', at: 0 } }),
  },
  {
    name: 'help',
    about: 'This list',
    vim: '?',
    all: 'f1',
    run: (model) => ({ ...model, overlay: { kind: 'help', scroll: 0 } }),
  },
  { name: 'close', about: 'Stop what runs, or close what is open', emacs: 'ctrl+g', all: 'esc', run: close },
  {
    name: 'interrupt',
    about: 'Stop what runs, or else quit',
    all: 'ctrl+c',
    run: (model, call) => (model.running.length > 0 ? close(model) : quit(model, call)),
  },
  { name: 'suspend', about: 'Suspend to the shell', all: 'ctrl+z', run: (model) => ask(model, { kind: 'suspend' }) },
  {
    name: 'quit',
    aliases: ['q'],
    about: 'Quit, unless there are unsaved changes; ! drops them',
    vim: 'q',
    emacs: 'ctrl+q,ctrl+x ctrl+c',
    function: 'f10',
    run: quit,
  },
]
