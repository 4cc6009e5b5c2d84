/** Following references, and going back. */
import { followLink, jump } from '../links/following.js'
import type { Action } from './action.js'

export const LINKING: readonly Action[] = [
  {
    name: 'follow',
    about: 'Follow a $ref, into another file too, or an alias',
    vim: 'gd',
    emacs: 'alt+g',
    function: 'shift+f12',
    run: followLink,
  },
  {
    name: 'jump-back',
    about: 'Back through the jumps',
    vim: 'ctrl+o',
    emacs: 'alt+left',
    function: 'alt+left',
    run: (model) => jump(model, 'back', 'forward'),
  },
  {
    name: 'jump-forward',
    about: 'Forward through the jumps',
    vim: 'tab',
    emacs: 'alt+right',
    function: 'alt+right',
    run: (model) => jump(model, 'forward', 'back'),
  },
]
