// Preloaded into the command: runs the shell script in $MID_WRITE when half of the new text has been written, or half of
// the text that holds $MID_TEXT. The script in $BEFORE_RENAME runs after the last check of the file.
const { execSync } = require('node:child_process')
const fs = require('node:fs')

const { writeSync } = fs
let hasRun = false
fs.writeSync = (fd, bytes, ...rest) => {
  if (hasRun || !bytes.includes(process.env.MID_TEXT ?? 'brand new') || !process.env.MID_WRITE)
    return writeSync(fd, bytes, ...rest)
  hasRun = true
  const half = writeSync(fd, bytes, 0, bytes.length >> 1)
  execSync(process.env.MID_WRITE, { env: { ...process.env, WRITER: process.pid } })
  return half
}

const { renameSync } = fs
fs.renameSync = (...paths) => {
  if (process.env.BEFORE_RENAME) execSync(process.env.BEFORE_RENAME, { env: { ...process.env, WRITER: process.pid } })
  renameSync(...paths)
}
