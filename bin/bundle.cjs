// Loads a bundle with V8's code cache: the one that the build wrote, or under another Node, one in the user's folder.
//
// V8 checks only its own version and the length of the source, and crashes on a cache from another patch release of
// Node or on a damaged one. So a cache file holds a stamp, and then the code twice: comparing the copies finds damage
// without the cost of loading a module that has a checksum.
const fs = require('node:fs')
const { dirname, isAbsolute, join } = require('node:path')
const { Script } = require('node:vm')

/** The build ends each bundle with this many characters of its digest. */
const DIGEST_LENGTH = 16
const COMPARED_BYTES = 64 * 1024
const KEPT_MS = 30 * 24 * 60 * 60 * 1000

/** With their bundles' names. From their many files, these would take longer to load than a small command takes. */
const BUNDLED_PACKAGES = { '@marcbachmann/cel-js': 'cel', yaml: 'yaml' }

/** For each bundle that has been loaded, a function that saves its cache beside it. */
const savers = []
/** The same for the user's folder, for each bundle that had no cache. */
const userSavers = []

const exportsByName = new Map()

/** The bundle's text is a function, which takes what a module would be given. */
function loadBundle(name) {
  if (exportsByName.get(name)) return exportsByName.get(name)
  if (exportsByName.has(name)) throw new Error(`a deferred function was called while ${name} was still loading`)
  exportsByName.set(name, undefined)
  const filename = join(__dirname, `../dist/bundle/${name}.cjs`)
  const source = fs.readFileSync(filename, 'latin1')
  const stamp = stampOf(source)
  const built = readCache(`${filename}.cache`, stamp)
  const userPath = built ? undefined : userCachePath(name, stamp)
  const cachedData = built ?? (userPath && readCache(userPath, stamp))
  const script = new Script(source, { filename, cachedData })
  // By the exit, V8 has also compiled the functions that the command called.
  if (userPath && (!cachedData || script.cachedDataRejected)) {
    if (userSavers.length === 0) process.once('exit', () => userSavers.forEach((save) => save()))
    userSavers.push(() => writeUserCache(userPath, stamp, script))
  }
  savers.push(() => writeCache(`${filename}.cache`, stamp, script))
  const loaded = { exports: {} }
  script.runInThisContext()(loaded, requireForBundle, filename)
  exportsByName.set(name, loaded.exports)
  return loaded.exports
}

/** `bundle:NAME` is how a bundle asks for one of its chunks. */
function requireForBundle(id) {
  const name = id.startsWith('bundle:') ? id.slice('bundle:'.length) : BUNDLED_PACKAGES[id]
  return name ? loadBundle(name) : require(id)
}

/** Names the bundle and the exact build of Node. */
function stampOf(source) {
  const { size, mtimeMs } = fs.statSync(process.execPath, { throwIfNoEntry: false }) ?? {}
  return `${source.slice(-DIGEST_LENGTH)}-${process.version}-${process.arch}-${size}-${Math.trunc(mtimeMs)}`
}

/** Undefined unless the file is whole and has this stamp. */
function readCache(path, stamp) {
  let file
  try {
    file = fs.openSync(path)
    const codeLength = (fs.fstatSync(file).size - stamp.length) / 2
    const start = Buffer.allocUnsafe(stamp.length + codeLength)
    if (fs.readSync(file, start) < start.length || start.toString('latin1', 0, stamp.length) !== stamp) return undefined
    const code = start.subarray(stamp.length)
    return codeLength > 0 && Number.isInteger(codeLength) && goesOnWith(file, code) ? code : undefined
  } catch {
    return undefined
  } finally {
    if (file !== undefined) fs.closeSync(file)
  }
}

/** Reads through one small buffer, since fresh memory for it all would cost more than the reading. */
function goesOnWith(file, bytes) {
  const block = Buffer.allocUnsafe(COMPARED_BYTES)
  for (let at = 0, count; at < bytes.length; at += count) {
    count = fs.readSync(file, block)
    if (count === 0 || bytes.compare(block, 0, count, at, at + count) !== 0) return false
  }
  return true
}

/** By a rename, so that a command that starts meanwhile sees all of it or none. */
function writeCache(path, stamp, script) {
  const temporary = `${path}.${process.pid}.tmp`
  const file = fs.openSync(temporary, 'wx')
  try {
    const code = script.createCachedData()
    fs.writeFileSync(file, Buffer.concat([Buffer.from(stamp), code, code]))
    fs.closeSync(file)
    fs.renameSync(temporary, path)
  } finally {
    fs.rmSync(temporary, { force: true })
  }
}

/**
 * Where the user's cache of a bundle lies. A cache is code, so there is none in another user's folder, which is where
 * HOME may point under sudo.
 */
function userCachePath(name, stamp) {
  const { XDG_CACHE_HOME = '', LOCALAPPDATA = '', HOME = '' } = process.env
  const usual =
    process.platform === 'win32'
      ? LOCALAPPDATA
      : join(HOME, process.platform === 'darwin' ? 'Library/Caches' : '.cache')
  const caches = isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : usual
  const folder = join(caches, 'lazy-json', 'code')
  return isAbsolute(caches) && isOwn(folder) ? join(folder, `${name}-${stamp}.cache`) : undefined
}

/** A folder that does not exist yet is judged by the nearest one that does. */
function isOwn(folder) {
  try {
    const { uid } = fs.statSync(folder)
    return !process.geteuid || uid === process.geteuid()
  } catch (error) {
    return error.code === 'ENOENT' && dirname(folder) !== folder && isOwn(dirname(folder))
  }
}

/** Also removes old caches, since each upgrade of Node or of this package leaves some behind. */
function writeUserCache(path, stamp, script) {
  const folder = dirname(path)
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 })
    writeCache(path, stamp, script)
    for (const name of fs.readdirSync(folder)) {
      if (Date.now() - fs.statSync(join(folder, name)).mtimeMs > KEPT_MS) fs.rmSync(join(folder, name))
    }
  } catch {
    // Without a cache the next start is slower, and nothing else.
  }
}

module.exports = { BUNDLED_PACKAGES, DIGEST_LENGTH, loadBundle, savers }
