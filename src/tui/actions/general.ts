/** The command line, themes, dialogs, and stopping. */
import { FOREGROUND_JOBS, type Job } from '../effects.js'
import { backInGroups } from '../tables/groups.js'
import { lineOf } from '../typing/line.js'
import { activePane, ask, cancel, complain, prompting, say, type Model } from '../model.js'
import { withCriteria } from '../modes/narrowing.js'
import { withOneLess } from '../panes/criteria.js'
import { doesNothing, type Action, type Call } from './action.js'
import { quit } from './files.js'

function setTheme(model: Model, { argument }: Call): Model {
  const names = [...model.setup.palettes.keys()]
  const theme = argument || names[(names.indexOf(model.settings.theme) + 1) % names.length]!
  if (!names.includes(theme)) return complain(model, `there is no theme ${theme}; there are ${names.join(', ')}`)
  return say({ ...model, settings: { ...model.settings, theme } }, `theme: ${theme}`)
}

function stoppableJobs({ running, isWriting }: Model): Job[] {
  return FOREGROUND_JOBS.filter((job) => running.includes(job) && !(job === 'saving' && isWriting))
}

/** One thing at a time, the innermost first. */
function close(model: Model, call: Call): Model {
  const jobs = stoppableJobs(model)
  if (jobs.length > 0)
    return say(cancel(model, jobs), jobs.includes('saving') ? 'cancelled; nothing was written' : 'cancelled')
  if (model.isWriting) return say(model, 'the file is being written, which cannot be stopped')
  const inGroups = backInGroups(model)
  if (inGroups) return inGroups
  const narrowing = activePane(model).top.arrangement.narrowings.at(-1)
  if (narrowing) return withCriteria(model, narrowing.path, withOneLess(narrowing.criteria))
  if (model.overlay) return { ...model, overlay: undefined }
  if (model.groups) return { ...model, groups: undefined }
  if (model.query) return { ...model, query: undefined }
  if (model.setup.isPicking) return quit(model, { force: true })
  return model.search ? { ...model, search: undefined } : doesNothing(model, call)
}

export const GENERAL: readonly Action[] = [
  {
    name: 'command',
    about: 'The command line; every action is a command',
    vim: ':',
    emacs: 'alt+x',
    function: 'f9',
    isImmediate: true,
    run: (model) => prompting(model, { kind: 'command' }, ':'),
  },
  { name: 'theme', about: 'Try a theme, or the next one', vim: 't', takes: '[NAME]', run: setTheme },
  {
    name: 'settings',
    about: 'The settings dialog',
    vim: 'S',
    run: (model) => ({ ...model, overlay: { kind: 'settings', at: 0 } }),
  },
  {
    name: 'help',
    about: 'This list; / searches it',
    isImmediate: true,
    vim: '?',
    all: 'f1',
    run: (model) => ({ ...model, overlay: { kind: 'help', scroll: 0, line: lineOf(''), isTyping: false } }),
  },
  { name: 'close', about: 'Stop what runs, take a filter off, or close', emacs: 'ctrl+g', all: 'esc', run: close },
  {
    name: 'interrupt',
    about: 'Stop what runs, or else quit',
    all: 'ctrl+c',
    run: (model, call) => (stoppableJobs(model).length > 0 || model.isWriting ? close(model, call) : quit(model, call)),
  },
  {
    name: 'suspend',
    about: 'Suspend to the shell',
    all: 'ctrl+z',
    isImmediate: true,
    run: (model) => ask(model, { kind: 'suspend' }),
  },
]
