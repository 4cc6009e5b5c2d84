/**
 * Stored files keep opening. The first release wrote the config (with its theme `inline`), the history and the recovery
 * file in fixtures/released. It only reads theme files, and themes/mine.json has every slot and kind of colour that it
 * takes. Never write these anew: add files beside them.
 */
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT, sandbox } from '../support/command.js'

function withReleasedFiles() {
  const box = sandbox({ 'd.json': '{"name":"Ada","tags":[1,2]}' })
  cpSync(join(ROOT, 'test/fixtures/released'), box.folder, { recursive: true })
  const env = {
    XDG_CONFIG_HOME: join(box.folder, 'config'),
    XDG_STATE_HOME: join(box.folder, 'state'),
    COLORTERM: 'truecolor',
  }
  return (...words) => {
    const { status, stdout, stderr } = box.run(words, { env })
    expect([status, stderr]).toEqual([0, ''])
    return stdout
  }
}

test('every key of the config is taken', () => {
  const run = withReleasedFiles()
  const stored = JSON.parse(run('config/lazy-json/config.yaml', '-c'))
  expect(stored.formatting.indent).toBe(4)
  expect(JSON.parse(run('config', 'get', '-o', 'json'))).toMatchObject(stored)
})

test('a theme in the config, and one in a file, give their colours', () => {
  const run = withReleasedFiles()
  expect(run('d.json', '--color', '-c')).toContain('38;2;0;255;136')
  expect(run('d.json', '--color', '-c', '--theme', 'mine')).toContain('38;2;255;136;0')
})

test('the history is recalled', () => {
  const run = withReleasedFiles()
  expect(run('d.json', '--snapshot', '--press', '.<C-u>_<Up>')).toContain('_.name + "é"')
  expect(run('d.json', '--snapshot', '--press', '.<C-u><Up>')).toContain('.tags | length')
})

test('the recovery file opens, with its comments and numbers', () => {
  const run = withReleasedFiles()
  const path = 'state/lazy-json/recovery/service-20261221185229-6699.yaml'
  expect(run(path, '-c')).toBe('{"name":"Zoë","id":12345678901234567890,"tags":["alpha"]}\n')
  expect(run(path, '--snapshot')).toContain('# kept')
})
