import { join } from 'node:path'
import { expect, test } from 'vitest'
import * as user from './steps.js'
import { LINKED_FILES } from './stories/linking.js'
import { open } from './support.js'

/** Opens the file by its full name, since a reference is relative to that. */
async function openApi() {
  const tui = await open('d.json', { files: LINKED_FILES, width: 300 })
  return tui.press(user.command(`e ${join(tui.folder, 'api.yaml')}`))
}

test('a $ref leads into another file and on from there, and the jumps lead back and forth', async () => {
  const tui = await openApi()
  const place = () => `${tui.loop.model.sources[0].name.slice(tui.folder.length + 1)} ${tui.path()}`
  const after = async (...keys) => (await tui.press(...keys)) && place()
  const pet = join('parts', 'pet.json')
  expect(await after(user.goTo('.put'), 'gd')).toBe(`${pet} .properties.name`)
  expect(tui.lines().at(-1)).toContain('ctrl+o back')
  expect(await after('gd')).toBe('api.yaml .defs')
  expect(await after(user.JUMP_BACK)).toBe(`${pet} .properties.name`)
  expect(await after(user.JUMP_BACK)).toBe('api.yaml .put')
  expect(await after(user.JUMP_FORWARD)).toBe(`${pet} .properties.name`)
})

test('unsaved changes keep the file open', async () => {
  const tui = await openApi()
  await tui.press(user.set('.defs.tagged."$anchor"', 'x'), user.goTo('.put'), 'gd')
  expect(tui.frame()).toContain('there are unsaved changes')
  expect(tui.json()).toContain('"$anchor":"x"')
})

test('a missing file is named, and leaves no jump', async () => {
  const tui = await openApi()
  await tui.press(user.goTo('.gone'), 'gd')
  expect(tui.frame()).toMatch(/there is no file .*nowhere\.json/)
  expect((await tui.press(user.JUMP_BACK)).path()).toBe('.')
})
