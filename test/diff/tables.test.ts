import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'

test('cells that are the same only as numbers get a note that names --strings', () => {
  const box = sandbox({
    'a.csv': 'id,go\n1,1.1\n2,1.2\n',
    'b.csv': 'id,go\n1,1.10\n2,1.2\n',
    'c.csv': 'id,go\n0,3\n1,1.1\n2,1.20\n',
  })
  expect(box.run(['diff', 'a.csv', 'b.csv'])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/1\.1 and 1\.10.*--strings/),
  })
  expect(box.run(['diff', 'a.csv', 'c.csv']).stderr).toContain('1.2 and 1.20')
  expect(box.run(['diff', 'a.csv', 'b.csv', '--strings'])).toMatchObject({ status: 1, stderr: '' })
  expect(box.run(['diff', 'b.csv', 'b.csv']).stderr).toBe('')
})
