import { spawnSync } from 'node:child_process'
import { chmodSync, chownSync, linkSync, readdirSync, readlinkSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { ABSENT, ChangedOnDisk, stampOf, writeSafely } from '../../src/edit/write.js'
import { ROOT, sandbox } from '../support/command.js'

const OLD = 'a: the old text # kept\n'
const NEW = 'a: brand new # kept\n'
const EDIT = ['a.yaml', '--in-place', '-e', '.a = "brand new"']

function folderWithFile(isLinked = false) {
  const box = sandbox({ 'a.yaml': OLD })
  const path = join(box.folder, 'a.yaml')
  if (isLinked) linkSync(path, join(box.home, 'link.yaml'))
  const preload = `--require ${JSON.stringify(join(ROOT, 'test/edit/interrupt.cjs'))}`
  return {
    ...box,
    path,
    files: () => Object.fromEntries(readdirSync(box.folder).map((name) => [name, box.read(name)])),
    editInterruptedBy: (script: string) => box.start(EDIT, { NODE_OPTIONS: preload, MID_WRITE: script }).ended,
  }
}

describe.each([
  ['a file', false],
  ['a file with hard links', true],
])('%s', (_, isLinked) => {
  test('is as it was after a write that fails part-way', () => {
    const box = folderWithFile(isLinked)
    const { status, stderr } = box.shell(`ulimit -f 1; lazy-json a.yaml --in-place -e '.a = "x" * 5000'`)
    expect([status, box.files()]).toEqual([1, { 'a.yaml': OLD }])
    expect(stderr).toContain('the file is as it was')
  })

  test.each(['INT', 'TERM', 'HUP'])('is wholly new after SIG%s during the write', async (name) => {
    const box = folderWithFile(isLinked)
    const { signal } = await box.editInterruptedBy(`kill -${name} $WRITER`)
    expect([signal, box.files()]).toEqual([`SIG${name}`, { 'a.yaml': NEW }])
  })

  test('is not overwritten if it changed since it was read', () => {
    const box = folderWithFile(isLinked)
    const stamp = stampOf(box.path)
    box.write('a.yaml', 'a: theirs\n')
    expect(() => writeSafely(box.path, Buffer.from(NEW), stamp)).toThrow(ChangedOnDisk)
    expect(box.files()).toEqual({ 'a.yaml': 'a: theirs\n' })
  })

  test('keeps its mode and owner', () => {
    const box = folderWithFile(isLinked)
    // Only root can give a file away.
    if (process.getuid?.() === 0) chownSync(box.path, 1234, 2345)
    chmodSync(box.path, 0o751)
    const { mode, uid, gid, nlink } = statSync(box.path)
    writeSafely(box.path, Buffer.from(NEW), stampOf(box.path))
    expect(statSync(box.path)).toMatchObject({ mode, uid, gid, nlink })
    expect(box.files()).toEqual({ 'a.yaml': NEW })
  })
})

test('after SIGKILL the file is as it was, and the next edit clears up', async () => {
  const box = folderWithFile()
  expect((await box.editInterruptedBy('kill -KILL $WRITER')).signal).toBe('SIGKILL')
  expect(box.read('a.yaml')).toBe(OLD)
  box.run(EDIT)
  expect(box.files()).toEqual({ 'a.yaml': NEW })
})

test('after SIGKILL a file with hard links has its backup', async () => {
  const box = folderWithFile(true)
  await box.editInterruptedBy('kill -KILL $WRITER')
  const backups = Object.entries(box.files()).filter(([name]) => name.endsWith('.backup'))
  expect(backups.map(([, text]) => text)).toEqual([OLD])
})

test('a change on disk during the write wins', async () => {
  const box = folderWithFile()
  const { status, stderr } = await box.editInterruptedBy('echo "b: theirs" >> a.yaml')
  expect([status, box.files()]).toEqual([1, { 'a.yaml': `${OLD}b: theirs\n` }])
  expect(stderr).toContain('changed on disk')
})

test('every hard link shows the new text', () => {
  const box = folderWithFile(true)
  box.run(EDIT)
  expect(box.read('~/link.yaml')).toBe(NEW)
})

test('a symlink stays, and its target is written', () => {
  const box = folderWithFile()
  const link = join(box.home, 'link.yaml')
  symlinkSync(box.path, link)
  writeSafely(link, Buffer.from(NEW), stampOf(link))
  expect([readlinkSync(link), readdirSync(box.home), box.files()]).toEqual([box.path, ['link.yaml'], { 'a.yaml': NEW }])
})

test('a file that has appeared meanwhile is not overwritten', () => {
  const box = folderWithFile()
  expect(() => writeSafely(box.path, Buffer.from(NEW), ABSENT)).toThrow(ChangedOnDisk)
  expect(box.files()).toEqual({ 'a.yaml': OLD })
})

describe.skipIf(['setfacl', 'setfattr'].some((tool) => spawnSync(tool, ['--version']).error))('attributes', () => {
  const SHARED = 'chmod 600 a.yaml && setfacl -m u:1234:rw a.yaml && setfattr -n user.tag -v kept a.yaml'
  const FAILING_CP = `mkdir ~/tools && ln -s "$(type -P false)" ~/tools/cp`

  test.each([
    ['an ACL and an attribute stay, and the file is replaced', SHARED, true],
    ["the folder's default ACL is not taken on", 'chmod 640 a.yaml && setfacl -d -m u:1234:rw .', true],
    ['where cp fails, the file is rewritten where it is', `${SHARED} && ${FAILING_CP}`, false],
  ])('%s', (_, setup, isReplaced) => {
    const box = folderWithFile()
    const attributes = () => box.shell('getfacl -n a.yaml; getfattr -d a.yaml').stdout
    expect(box.shell(setup).status).toBe(0)
    const [before, { ino }] = [attributes(), statSync(box.path)]
    box.run(EDIT, { env: { PATH: `${box.home}/tools:${box.env.PATH}` } })
    expect([attributes(), box.files()]).toEqual([before, { 'a.yaml': NEW }])
    expect(statSync(box.path).ino !== ino).toBe(isReplaced)
  })
})
