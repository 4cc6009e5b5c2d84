import { spawnSync } from 'node:child_process'
import {
  chmodSync,
  chownSync,
  existsSync,
  linkSync,
  readdirSync,
  readlinkSync,
  statSync,
  symlinkSync,
  utimesSync,
} from 'node:fs'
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
    editInterruptedBy: (script: string, more = {}) =>
      box.start(EDIT, { NODE_OPTIONS: preload, MID_WRITE: script, ...more }).ended,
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

test('a change to a file with hard links, while its backup is made, wins', async () => {
  const box = folderWithFile(true)
  const { status, stderr } = await box.editInterruptedBy('echo "b: theirs" >> a.yaml', { MID_TEXT: 'the old text' })
  expect([status, box.files()]).toEqual([1, { 'a.yaml': `${OLD}b: theirs\n` }])
  expect(stderr).toContain('changed on disk')
})

describe('a second lazy-json', () => {
  /** Starts an edit of `path`, and goes on once that edit waits for a lock or has ended. */
  function rivalOf(box, path) {
    box.write('~/waits.cjs', `Atomics.wait = () => require('node:fs').writeFileSync('${box.home}/waits', '')`)
    const edit = `NODE_OPTIONS="-r $HOME/waits.cjs" lazy-json ${path} --in-place -e '.b = 2'`
    return `(${edit}; echo $? >~/status.tmp; mv ~/status.tmp ~/status) >/dev/null 2>&1 &
      until [ -e ~/waits ] || [ -e ~/status ]; do :; done`
  }

  async function expectOnlyTheFirst(box, { status }) {
    await expect.poll(() => existsSync(join(box.home, 'status')), { timeout: 20_000 }).toBe(true)
    expect([status, box.read('~/status'), box.files()]).toEqual([0, '1\n', { 'a.yaml': NEW }])
  }

  test('cannot write between the last check and the rename', async () => {
    const box = folderWithFile()
    await expectOnlyTheFirst(box, await box.editInterruptedBy('', { BEFORE_RENAME: rivalOf(box, 'a.yaml') }))
  })

  test('cannot write through a hard link in another folder while the file is half written', async () => {
    const box = folderWithFile(true)
    await expectOnlyTheFirst(box, await box.editInterruptedBy(rivalOf(box, '~/link.yaml')))
  })

  test('clears the locks of one that was killed', async () => {
    const box = folderWithFile()
    await box.editInterruptedBy('', { BEFORE_RENAME: 'kill -KILL $WRITER' })
    expect(Object.keys(box.files())).toContain('.a.yaml.lazy-json.lock')
    expect([box.run(EDIT).status, box.files()]).toEqual([0, { 'a.yaml': NEW }])
  })

  test('clears an old lock from another machine', () => {
    const box = folderWithFile()
    box.write('.a.yaml.lazy-json.lock', '1 elsewhere\n')
    utimesSync(join(box.folder, '.a.yaml.lazy-json.lock'), 0, 0)
    expect([box.run(EDIT).status, box.files()]).toEqual([0, { 'a.yaml': NEW }])
  })
})

describe('a copy', () => {
  function modeOfCopy(setup) {
    const box = folderWithFile()
    expect(box.shell(setup).status).toBe(0)
    writeSafely(join(box.folder, 'b.yaml'), Buffer.from(NEW), ABSENT, [box.path])
    return statSync(join(box.folder, 'b.yaml')).mode & 0o777
  }

  test.each([
    ['600', 0o600],
    ['400', 0o600],
    ['640', 0o640],
    ['755', 0o644],
  ])('of a file with the mode %s is no more readable', (mode, wanted) => {
    expect(modeOfCopy(`chmod ${mode} a.yaml`)).toBe(wanted & ~process.umask())
  })

  test.skipIf(process.getuid?.() !== 0)('gives nothing to another group than that of the original', () => {
    expect(modeOfCopy('chmod 640 a.yaml && chgrp 2345 a.yaml')).toBe(0o600)
  })

  test.skipIf(spawnSync('setfacl', ['--version']).error)("does not take an ACL's mask for the group's rights", () => {
    expect(modeOfCopy('chmod 600 a.yaml && setfacl -m u:1234:rw a.yaml')).toBe(0o600)
  })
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
  const WITHOUT_XATTR = { NODE_OPTIONS: '-r ../home/no-xattr.cjs' }
  const NO_XATTR = `require.extensions['.node'] = () => { throw new Error('no build for this system') }`

  test.each([
    ['an ACL and an attribute stay, and the file is replaced without cp', `${SHARED} && ${FAILING_CP}`, true, {}],
    ["the folder's default ACL is not taken on", 'chmod 640 a.yaml && setfacl -d -m u:1234:rw .', true, {}],
    ['without the xattr package, cp copies them', SHARED, true, WITHOUT_XATTR],
    ['where cp fails too, the file is rewritten where it is', `${SHARED} && ${FAILING_CP}`, false, WITHOUT_XATTR],
  ])('%s', (_, setup, isReplaced, env) => {
    const box = folderWithFile()
    box.write('~/no-xattr.cjs', NO_XATTR)
    const attributes = () => box.shell('getfacl -n a.yaml; getfattr -d a.yaml').stdout
    expect(box.shell(setup).status).toBe(0)
    const [before, { ino }] = [attributes(), statSync(box.path)]
    box.run(EDIT, { env: { ...env, PATH: `${box.home}/tools:${box.env.PATH}` } })
    expect([attributes(), box.files()]).toEqual([before, { 'a.yaml': NEW }])
    expect(statSync(box.path).ino !== ino).toBe(isReplaced)
  })
})
