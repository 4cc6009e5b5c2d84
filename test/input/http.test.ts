import { once } from 'node:events'
import { createServer, type IncomingMessage, type RequestListener } from 'node:http'
import type { AddressInfo } from 'node:net'
import { gzipSync } from 'node:zlib'
import { describe, expect, onTestFinished, test } from 'vitest'
import { loadSource } from '../../src/loaders/input.js'
import { httpSource, parseAddress } from '../../src/sources/http.js'
import { silentReporter } from '../../src/support/reporter.js'
import { sandbox } from '../support/command.js'

const SECRET = 's3cret-value'

async function serve(answer: RequestListener): Promise<{ origin: string; requests: IncomingMessage[] }> {
  const requests: IncomingMessage[] = []
  const server = createServer(answer).on('request', (request) => requests.push(request))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests }
}

/** Both APIs are always moved to the server, so that nothing can leave this machine. */
function run(origin: string, words: string[]): Promise<{ status: number; stdout: string; stderr: string }> {
  const env = { GITHUB_API_URL: origin, CI_API_V4_URL: `${origin}/api/v4/`, GH_TOKEN: SECRET, GITLAB_TOKEN: SECRET }
  return sandbox().start([...words, '-c'], env).ended
}

describe('an address', () => {
  test('gets the given headers and no token, and may answer with gzip', async () => {
    const { origin, requests } = await serve((_, response) =>
      response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('[a]')),
    )
    expect((await run(origin, [`${origin}/a.yaml?v=1`, '-H', 'X-Key: k'])).stdout).toBe('["a"]\n')
    expect(requests[0].headers['x-key']).toBe('k')
    expect(requests[0].rawHeaders.join()).not.toContain(SECRET)
  })

  test('shows the status and the body of an error, but no credential', async () => {
    const { origin } = await serve(({ url, headers }, response) =>
      response.writeHead(401).end(`who is ${url} ${headers['x-key']} ${headers.authorization}`),
    )
    const address = `${origin.replace('//', `//me:${SECRET}-1@`)}/a?key=${SECRET}-2`
    const { status, stderr } = await run(origin, [address, '-H', `X-Key: ${SECRET}-3`, '--debug'])
    expect(status).toBe(1)
    expect(stderr).toContain('HTTP 401 Unauthorized: who is /a?key=*** *** Basic ***')
    expect(stderr).not.toContain(SECRET)
  })

  test.each<[string, RequestListener, string]>([
    ['says nothing', () => {}, 'silent for 0.3 s, which is the limit'],
    ['stops in the middle', (_, response) => response.write('[1,'), 'silent for 0.3 s'],
    ['hangs up', (_, response) => response.write('a: 1\n', () => response.destroy()), 'closed before the end'],
    ['redirects for ever', (_, response) => response.writeHead(302, { location: '/' }).end(), 'more than 10 times'],
    [
      'redirects to a file',
      (_, response) => response.writeHead(302, { location: 'file:///a' }).end(),
      'a file: address',
    ],
  ])('is an error if the server %s', async (_, answer, message) => {
    const remote = parseAddress((await serve(answer)).origin)
    const source = httpSource(message.startsWith('silent') ? { ...remote, patienceMs: 300 } : remote, [])
    await expect(loadSource(source, {}, silentReporter)).rejects.toThrow(message)
  })
})

describe('a repository', () => {
  test.each([
    ['github://o/r', '/repos/o/r'],
    ['github.com/o/r.git', '/repos/o/r'],
    ['github://o/r/@scope/a b.json@feat/x', '/repos/o/r/contents/%40scope/a%20b.json?ref=feat%2Fx'],
    ['https://github.com/o/r/blob/feat/x/d/a.json#L1', '/repos/o/r/contents/d/a.json?ref=feat%2Fx'],
    ['gitlab://g/sub/r/d/a.json', '/api/v4/projects/g%2Fsub%2Fr/repository/files/d%2Fa.json/raw?ref=HEAD'],
    ['gitlab.com/g/s/r/-/blob/v/1/a.json', '/api/v4/projects/g%2Fs%2Fr/repository/files/a.json/raw?ref=v%2F1'],
  ])('%s is read from %s', async (address, endpoint) => {
    const { origin, requests } = await serve(({ url }, response) =>
      response.writeHead(url === endpoint ? 200 : 404).end('[1]'),
    )
    expect(await run(origin, [address])).toMatchObject({ status: 0, stdout: '[1]\n' })
    const { headers } = requests.at(-1)
    if (address.includes('gitlab')) expect(headers['private-token']).toBe(SECRET)
    else expect(headers.authorization).toBe(`Bearer ${SECRET}`)
    if (endpoint.includes('/contents/')) expect(headers.accept).toBe('application/vnd.github.raw+json')
  })

  test('credentials follow a redirect only within their origin', async () => {
    const other = await serve((_, response) => response.end('[1]'))
    const api = await serve(({ url }, response) =>
      response.writeHead(301, { location: url === '/moved' ? other.origin : '/moved' }).end(),
    )
    expect((await run(api.origin, ['github://o/r/a.json', '-H', `X-Key: ${SECRET}`])).stdout).toBe('[1]\n')
    expect(api.requests[1].headers).toMatchObject({ authorization: `Bearer ${SECRET}`, 'x-key': SECRET })
    expect(other.requests[0].rawHeaders.join()).not.toContain(SECRET)
  })

  test.each([
    ['github', 403, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1700000000' }, 'used up until 2023-11-14'],
    ['github', 403, { 'retry-after': '60' }, 'try again in 60 s'],
    ['github', 404, { 'x-ratelimit-remaining': '0' }, 'a private repository needs GITHUB_TOKEN'],
    ['gitlab', 429, { 'ratelimit-reset': '1700000000' }, 'used up until 2023-11-14'],
    ['gitlab', 401, {}, 'check that GITLAB_TOKEN is set'],
  ])('%s answering %i with %j gets advice', async (forge, code, headers, advice) => {
    const { origin } = await serve((_, response) => response.writeHead(code, headers).end(`{"message":"${SECRET}"}`))
    const { status, stderr } = await run(origin, [`${forge}://o/r/a.json`])
    expect(status).toBe(1)
    expect(stderr).toContain(advice)
    expect(stderr).not.toContain(SECRET)
  })
})
