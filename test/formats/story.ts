/** What every random edit must leave: the right data, and the lines and comments that it did not come near. */
import { expect } from 'vitest'

export function expectKept(text: string, comments: string[], farLines: string[], isInOrder: boolean, story: string) {
  expect(
    comments.filter((comment) => text.split(comment).length !== 2),
    story,
  ).toEqual([])
  const lines = text.split(/(?<=\n)/)
  let next = 0
  const missing = farLines.filter((line) => {
    const at = lines.indexOf(line, isInOrder ? next : 0)
    if (at >= 0) next = at + 1
    return at < 0
  })
  expect(missing, story).toEqual([])
  if (farLines[0]?.endsWith('\r\n')) expect(text, story).not.toMatch(/(?<!\r)\n/)
}
