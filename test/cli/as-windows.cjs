// Preloaded into the command: Node behaves as it does on Windows, where that differs for pipes and consoles.
const fs = require('node:fs')
const { isatty } = require('node:tty')

Object.defineProperty(process, 'platform', { value: 'win32' })

const stats = Object.getPrototypeOf(fs.statSync('.'))
stats.isFIFO = stats.isSocket = () => false

// A console shows the bytes that are written to its descriptor in a legacy code page.
const { writeSync } = fs
fs.writeSync = (fd, bytes, ...rest) => {
  if (!isatty(fd)) return writeSync(fd, bytes, ...rest)
  writeSync(fd, bytes.toString('latin1'))
  return bytes.length
}
