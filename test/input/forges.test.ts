import { describe, expect, test } from 'vitest'
import { forgeRequests } from '../../src/sources/http/forges.js'
import { sandbox } from '../support/command.js'
import { run, SECRET, serve } from '../support/server.js'

describe('a repository', () => {
  test.each([
    ['github://o/r', '/repos/o/r'],
    ['github.com/o/r.git', '/repos/o/r'],
    ['github://o/r/@scope/a b.json@feat/x', '/repos/o/r/contents/%40scope/a%20b.json?ref=feat%2Fx'],
    ['https://github.com/o/r/blob/feat/x/d/a.json#L1', '/repos/o/r/contents/d/a.json?ref=feat%2Fx'],
    ['gitlab://g/sub/r/d/a.json', '/api/v4/projects/g%2Fsub%2Fr/repository/files/d%2Fa.json/raw?ref=HEAD&lfs=true'],
    ['gitlab.com/g/s/r/-/blob/v/1/a.json', '/api/v4/projects/g%2Fs%2Fr/repository/files/a.json/raw?ref=v%2F1&lfs=true'],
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
    ['github', 404, { 'x-ratelimit-remaining': '0' }, 'that the token in GH_TOKEN may read'],
    ['gitlab', 429, { 'ratelimit-reset': '1700000000' }, 'used up until 2023-11-14'],
    ['gitlab', 401, {}, 'the token in GITLAB_TOKEN was not accepted'],
  ])('%s answering %i with %j gets advice', async (forge, code, headers, advice) => {
    const { origin } = await serve((_, response) => response.writeHead(code, headers).end(`{"message":"${SECRET}"}`))
    const { status, stderr } = await run(origin, [`${forge}://o/r/a.json`])
    expect(status).toBe(1)
    expect(stderr).toContain(advice)
    expect(stderr).not.toContain(SECRET)
    expect(stderr).not.toMatch(/_TOKEN set|(set|needs) \w+_TOKEN/)
  })

  test.each([
    [404, {}, 'a private repository needs GITHUB_TOKEN'],
    [401, {}, 'set GITHUB_TOKEN to a token'],
    [403, { 'x-ratelimit-remaining': '0' }, 'with GITHUB_TOKEN set, the limit is higher'],
  ])('answering %i to no token asks for one', async (code, headers, advice) => {
    const { origin } = await serve((_, response) => response.writeHead(code, headers).end())
    expect((await run(origin, ['github://o/r/a.json'], { GH_TOKEN: '' })).stderr).toContain(advice)
  })

  test('GH_TOKEN wins over GITHUB_TOKEN, as in gh', async () => {
    const { origin, requests } = await serve((_, response) => response.end('[1]'))
    await run(origin, ['github://o/r/a.json'], { GITHUB_TOKEN: 'other' })
    expect(requests[0].headers.authorization).toBe(`Bearer ${SECRET}`)
  })

  test("does not take a file's format from the API's Content-Type", async () => {
    const { origin } = await serve((_, response) =>
      response.writeHead(200, { 'content-type': 'application/vnd.github.raw+json' }).end('a: 1'),
    )
    expect((await run(origin, ['github://o/r/.clang-format'])).stdout).toBe('{"a":1}\n')
  })
})

describe('a ref with an @', () => {
  test('starts at the last one, and at each earlier one after a 404', async () => {
    const { origin, requests } = await serve(({ url }, response) =>
      response.writeHead(url.includes('a.csv?') ? 200 : 404).end('email\nada\n'),
    )
    const { stdout } = await run(origin, ['github://o/r/a.csv@@kit/to.json@1', '-e', '[input_filename, .]'])
    expect(stdout).toBe('["a.csv",[{"email":"ada"}]]\n')
    expect(requests.map(({ url }) => decodeURIComponent(url).replace('/repos/o/r/contents/', ''))).toEqual([
      'a.csv@@kit/to.json?ref=1',
      'a.csv@?ref=kit/to.json@1',
      'a.csv?ref=@kit/to.json@1',
    ])
  })

  test.each([200, 403])('is not tried after status %i', async (code) => {
    const { origin, requests } = await serve((_, response) => response.writeHead(code).end('1'))
    await run(origin, ['github://o/r/icon@2x.json@main'])
    expect(requests.map(({ url }) => url)).toEqual(['/repos/o/r/contents/icon%402x.json?ref=main'])
  })
})

describe('on gitlab.com', () => {
  test.each(['g/p', 'g/sub/p.git', 'g/package.json', 'g/p/blob/main/a.json', 'g/sub/p/-/raw/main/a.json'])(
    '%s goes to the API',
    (path) =>
      expect(forgeRequests(`https://gitlab.com/${path}`).candidates[0].url.pathname).toMatch(/\/projects\/g%2F/),
  )

  test.each([
    'api/v4/projects/1',
    'users/ada/calendar.json',
    '.well-known/openid-configuration',
    '-/snippets/1/raw',
    'g/p.atom',
    'g/p/issues.json',
    'g/p/raw/main/a.json',
    'g/p/-/jobs/1/artifacts/raw/a.json',
    `g/p/uploads/${'0f'.repeat(16)}/a.toml`,
  ])('%s is a plain address', (path) => expect(forgeRequests(`https://gitlab.com/${path}`)).toBeUndefined())
})

test('a plain address with no scheme gets a hint, but a missing file in a dotted folder does not', () => {
  const { run } = sandbox({ 'site.example/other.txt': '' })
  expect(run(['api.example/a.json']).stderr).toContain('an address starts with https://')
  expect(run(['site.example/a.json']).stderr).not.toContain('hint')
})
