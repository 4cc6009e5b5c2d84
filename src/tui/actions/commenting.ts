/** The actions on comments, and on the file's own lines. */
import { UsageError } from '../../support/errors.js'
import { quoted } from '../../support/words.js'
import { selectedComment } from '../comments/row-comments.js'
import { atNextComment, mayShowComments } from '../comments/selecting.js'
import { askForComment, commentableRow } from '../comments/setting.js'
import { ask, complain, isInDocument, say, type Model } from '../model.js'
import { undo } from '../state/revisions.js'
import type { Action, Call } from './action.js'
import { withJumpNoted } from './moving.js'

function toggleComment(model: Model): Model {
  const { pane } = model
  // An example may have brought back several entries, of which the cursor is only on the first.
  if (model.toggledPane === pane) return say(undo(model), 'toggled back')
  const { path } = commentableRow(model)
  const line = selectedComment(pane)
  const chosen = line && { index: pane.comment!.index, text: line.text }
  return ask(model, { kind: 'toggle-comment', job: 'transforming', path, chosen })
}

function nextComment(direction: 1 | -1): Action['run'] {
  return (model) => {
    const pane = mayShowComments(model) ? atNextComment(model, direction) : undefined
    const where = direction > 0 ? 'below' : 'above'
    return pane ? { ...withJumpNoted(model), pane } : say(model, `there are no comment lines near, ${where} this`)
  }
}

function goToLine(model: Model, { argument }: Call): Model {
  if (!/^0*[1-9]\d*$/.test(argument)) throw new UsageError(`:line takes a number from 1 up, not ${quoted(argument)}`)
  if (!isInDocument(model)) return complain(model, 'this is not the document; Esc returns to it')
  return ask(model, { kind: 'find-line', job: 'searching', line: Number(argument) })
}

export const COMMENTING: readonly Action[] = [
  {
    name: 'comment',
    about: 'Edit the comment beside this entry',
    vim: '#',
    emacs: 'alt+;',
    edits: true,
    run: (model) => askForComment(model, 'beside'),
  },
  {
    name: 'comment-above',
    about: 'Edit the comments above it',
    vim: 'g#',
    emacs: 'ctrl+x #',
    edits: true,
    run: (model) => askForComment(model, 'above'),
  },
  {
    name: 'toggle-comment',
    about: 'Comment it out; or bring back an example or a commented-out entry',
    vim: 'gc',
    emacs: 'ctrl+x ;',
    edits: true,
    run: toggleComment,
  },
  {
    name: 'next-comment',
    about: 'The next comment lines',
    vim: ']#',
    emacs: 'alt+}',
    run: nextComment(1),
  },
  {
    name: 'previous-comment',
    about: 'The previous comment lines',
    vim: '[#',
    emacs: 'alt+{',
    run: nextComment(-1),
  },
  {
    name: 'file-text',
    about: "Show the file's own text beside the tree, or hide it",
    vim: 'V',
    emacs: 'ctrl+x t',
    function: 'alt+v',
    isImmediate: true,
    run: (model) => ({ ...model, showsFileText: !model.showsFileText }),
  },
  {
    name: 'line',
    about: 'Go to the node on a line of the file',
    takes: 'N',
    vim: 'gl',
    emacs: 'alt+l',
    run: goToLine,
  },
]
