// Preloaded into the command: runs the shell script in $MID_WRITE when half of the new text has been written.
const { execSync } = require('node:child_process')
const fs = require('node:fs')

const { writeSync } = fs
fs.writeSync = (fd, bytes, ...rest) => {
  if (!bytes.includes('brand new')) return writeSync(fd, bytes, ...rest)
  fs.writeSync = writeSync
  const half = writeSync(fd, bytes, 0, bytes.length >> 1)
  execSync(process.env.MID_WRITE, { env: { ...process.env, WRITER: process.pid } })
  return half
}
