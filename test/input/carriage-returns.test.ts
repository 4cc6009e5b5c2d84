/** In YAML, a carriage return that stands alone ends a line. */
import { expect, test } from 'vitest'
import { examples } from '../edit/support.js'
import { read, readChunks } from './read.js'

test.each(['a: x\r\r\nb: 1\r\r\n', 'a: x\rb: 1\n', 'a: x # c\rb: 1\r\n', 'a: x\nb: 1\r', 'a: x\r\nb: 1\r\n'])(
  '%j',
  (text) => {
    expect(read(text, { format: 'yaml' }).json).toBe('{"a":"x","b":1}')
    const chunks = Array.from(Buffer.from(text), (byte) => Buffer.from([byte]))
    expect(readChunks(chunks, { format: 'yaml' }).json).toBe('{"a":"x","b":1}')
  },
)

examples('yaml', [
  ['an edit keeps doubled ones', '.a = "z"', 'a: «x→z»\r\r\nb: 1\r\r\n'],
  ['an edit keeps a stray one', '.b = 2', 'a: x\rb: «1→2»\nc: 3\r'],
])
