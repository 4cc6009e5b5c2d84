import { spawnSync } from 'node:child_process'
import { describe, expect, test } from 'vitest'
import { ZstdFrames } from '../../src/sources/packed/zstd-frames.js'

async function framesIn(bytes, chunkLength) {
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkLength) yield bytes.subarray(at, at + chunkLength)
  }
  const frames = []
  for await (const frame of new ZstdFrames(chunks())) {
    const pieces = []
    for await (const piece of frame) pieces.push(piece)
    frames.push(Buffer.concat(pieces))
  }
  return frames
}

describe.skipIf(spawnSync('zstd', ['--version']).error)('frames that the zstd program wrote', () => {
  const TEXTS = ['', 'a', 'ab'.repeat(200), 'x'.repeat(400_000), Array.from({ length: 300 }, (_, at) => at ** 3).join()]
  const packed = () =>
    TEXTS.flatMap((input) =>
      [[], ['--no-check', `--stream-size=${input.length}`]].map((flags) => spawnSync('zstd', flags, { input }).stdout),
    )

  test.each([1, 7, 65_536])('are found in chunks of %d bytes', async (chunkLength) => {
    const frames = packed()
    expect(await framesIn(Buffer.concat(frames), chunkLength)).toEqual(frames)
  })

  test('are refused if cut short, or followed by other bytes', async () => {
    const bytes = Buffer.concat(packed())
    await expect(framesIn(bytes.subarray(0, -1), 100)).rejects.toThrow('unexpected end')
    await expect(framesIn(Buffer.concat([bytes, Buffer.from('more')]), 100)).rejects.toThrow('no frame starts')
  })
})
