import { expect, test } from 'vitest'
import { load, toJS } from '../../src/library/index.js'
import { sandbox } from '../support/command.js'

const COMMON = '::1 - ann [09/Mar/2031:06:15:00 -0130] "GET /a%20b HTTP/2.0" 304 -'
const RECORD = {
  host: '::1',
  user: 'ann',
  time: '2031-03-09T06:15:00-01:30',
  method: 'GET',
  path: '/a%20b',
  status: 304,
  bytes: null,
  referer: null,
  agent: null,
}

test.each([
  [COMMON, {}],
  [`${COMMON} "-" "Fox \\"1\\" \\xc3\\xa9, x"\r`, { agent: 'Fox "1" é, x' }],
  [
    `shop.example:443 ${COMMON} "r" "a" "10.0.0.1" 0.2`,
    { referer: 'r', agent: 'a', server: 'shop.example:443', rest: '"10.0.0.1" 0.2' },
  ],
  [COMMON.replace('GET /a%20b HTTP/2.0', '\\xff\\x03'), { method: null, path: '\\xff\\x03' }],
  [COMMON.replace('-0130', '+0000'), { time: '2031-03-09T06:15:00Z' }],
])('the access line %j', (line, fields) => expect(toJS(load(`${line}\n`))).toEqual({ ...RECORD, ...fields }))

test('a klog line is dated in the last year in which its day has come', () => {
  const { time, ...rest } = toJS(load('W0309 06:15:00.123456    7 pod.go:42] "Slow" pod="a/b"\n'))
  expect(rest).toEqual({ level: 'warning', source: 'pod.go:42', msg: '"Slow" pod="a/b"' })
  expect(time).toMatch(/^\d{4}-03-09T06:15:00\.123456$/)
  const daysAgo = (Date.now() - Date.parse(`${time}Z`)) / 86_400_000
  expect(daysAgo > -2 && daysAgo < 366).toBe(true)
})

test('other lines are strings and are counted, and -f log leaves every line as it is', () => {
  const { run } = sandbox({ 'a.log': `${COMMON}\n\nrestarting\n${COMMON}` })
  expect(run(['a.log', '-c', '-e', '[line, type]'])).toMatchObject({
    stdout: '[1,"object"]\n[3,"string"]\n[4,"object"]\n',
    stderr: expect.stringContaining('1 line holds no record and was read as a string; the first is line 3'),
  })
  expect(run(['a.log', '-c', '--strict'])).toMatchObject({ status: 1, stderr: expect.stringContaining('a.log:3') })
  expect(run(['a.log', '-f', 'log', '-e', 'type', '-r']).stdout).toBe('string\n'.repeat(3))
})
