import { describe, expect, test } from 'vitest'
import { KEYMAPS } from '../../src/config/settings.js'
import { EMPTY_DICT } from '../../src/tree/built.js'
import { ACTIONS, bindingsOf, boundAction, findAction } from '../../src/tui/actions/registry.js'
import { typedText } from '../../src/tui/typing/keys.js'
import { open } from './support.js'

const bindingsIn = (keymap) => bindingsOf(keymap, EMPTY_DICT, expect.unreachable)

test('every name of an action is a command that calls it', () => {
  for (const action of ACTIONS)
    for (const name of [action.name, ...(action.aliases ?? [])]) expect(findAction(name), name).toBe(action)
})

describe.each(KEYMAPS)('the %s keymap', (keymap) => {
  const bindings = bindingsIn(keymap)

  test('has a key for every action that has one in vim', () => {
    const inVim = bindingsIn('vim')
    const lacking = ACTIONS.filter(({ name }) => inVim.get(name).length > 0 && bindings.get(name).length === 0)
    expect(lacking.map(({ name }) => name)).toEqual([])
  })

  test('gives no key to two actions, and none that starts a longer one', () => {
    const all = [...bindings].flatMap(([name, sequences]) => sequences.map((keys) => ({ name, keys })))
    const starts = (keys, start) => start.every((key, at) => key === keys[at])
    const clashes = all.flatMap((one) =>
      all.filter((other) => other !== one && starts(other.keys, one.keys)).map((other) => `${one.name}, ${other.name}`),
    )
    expect(clashes).toEqual([])
    for (const { name, keys } of all) expect(boundAction({ bindings }, keys).name).toBe(name)
  })
})

describe.each(['emacs', 'function'])('the %s keymap', (keymap) => {
  test('leaves plain characters to the filter', () => {
    const firstKeys = [...bindingsIn(keymap).values()].flat().map(([first]) => first)
    expect(firstKeys.filter((key) => typedText(key) !== undefined)).toEqual([])
  })

  test('needs no leader for everyday actions', () => {
    const everyday = 'undo redo view sort hide-column rename edit write search next-match where stats follow jump-back'
    const bindings = bindingsIn(keymap)
    expect(everyday.split(' ').filter((name) => bindings.get(name)[0][0] === 'ctrl+t')).toEqual([])
  })

  test('takes vim keys after the leader', async () => {
    const tui = await open('d.json', { keymap })
    expect((await tui.press('<C-t>zM')).frame()).not.toContain('Turku')
    expect((await tui.press('<C-t>z4')).frame()).toContain('Turku')
  })
})
