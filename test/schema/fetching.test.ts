import { readdirSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { download, LIMITS } from '../../src/schema/finding/download.js'
import { sandbox } from '../support/command.js'
import { SECRET, serve } from '../support/server.js'

const wants = (type) => ({ properties: { a: { type } } })

/** A server of `pages`, which may be changed later, and a folder whose catalogue is on that server. */
async function site(pages, config = '') {
  const { origin, requests, server } = await serve((request, response) => {
    const page = pages[request.url]
    if (typeof page === 'function') return page(response, request)
    response.writeHead(page ? 200 : 404).end(JSON.stringify(page))
  })
  pages['/catalog.json'] ??= { schemas: [{ fileMatch: ['app.yaml'], url: `${origin}/s.json` }] }
  const box = sandbox({
    '~/.config/lazy-json/config.yaml': `schemas:\n  catalog: ${origin}/catalog.json\n${config}`,
    'app.yaml': 'a: 1\n',
    'named.json': JSON.stringify({ $schema: `${origin}/s.json`, a: 1 }),
  })
  const run = (...words) => box.start(words, { GH_TOKEN: SECRET, GITLAB_TOKEN: SECRET }).ended
  return { ...box, origin, server, requests, run, asked: () => requests.splice(0).map(({ url }) => url) }
}

test('no file makes us use the network, and a note says what --fetch would add', async () => {
  const { run, asked, write, origin } = await site({ '/s.json': wants('string') })
  write('local.json', JSON.stringify({ $ref: `${origin}/s.json` }))
  for (const words of [['named.json'], ['app.yaml'], ['app.yaml', '--schema', 'local.json']])
    expect(await run('check', ...words)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('--fetch would download'),
    })
  expect((await run('named.json', '--snapshot', '--width', '120')).stdout).toContain('--fetch would download')
  await run('named.json', '--in-place', '--validate', '-e', '.a = 2')
  expect(asked()).toEqual([])
})

test('--fetch takes a schema with all that it refers to, and the cache then serves offline', async () => {
  const { run, asked, write } = await site({
    '/s.json': { properties: { b: { $ref: 'b.json' } } },
    '/b.json': { type: 'string' },
  })
  expect((await run('check', 'app.yaml', '--fetch')).status).toBe(0)
  expect(asked()).toEqual(['/catalog.json', '/s.json', '/b.json'])
  write('app.yaml', 'b: 1\n')
  expect((await run('check', 'app.yaml')).stdout).toBe('app.yaml:1:1: .b: must be a string, not 1\n')
  expect(asked()).toEqual([])
})

test('the config, and an address given to --schema, download too', async () => {
  const configured = await site({ '/s.json': wants('string') }, '  fetch: true\n')
  expect((await configured.run('check', 'named.json', '--no-fetch')).status).toBe(0)
  expect((await configured.run('named.json', '--snapshot', '--press', ']e')).stdout).toContain('.a: must be a string')
  const { run, origin } = await site({ '/s.json': wants('string') })
  expect((await run('check', 'app.yaml', '--schema', `${origin}/s.json`)).status).toBe(1)
})

test('--fetch asks whether a copy is still good, and takes a new one if not', async () => {
  let type = 'string'
  const statuses = []
  const { run } = await site({
    '/s.json': (response, { headers }) => {
      statuses.push(headers['if-none-match'] === `"${type}"` ? 304 : 200)
      response.writeHead(statuses.at(-1), { etag: `"${type}"` }).end(JSON.stringify(wants(type)))
    },
  })
  const fetched = async () => (await run('check', 'named.json', '--fetch')).status
  expect([await fetched(), await fetched()]).toEqual([1, 1])
  type = 'integer'
  expect([await fetched(), (await run('check', 'named.json')).status]).toEqual([0, 0])
  expect(statuses).toEqual([200, 304, 200])
})

test('after a redirect, references start from the new address, and no credential is ever sent', async () => {
  const { run, origin, requests } = await site({
    '/s.json': (response) => response.writeHead(302, { location: '/v2/s.json' }).end(),
    '/v2/s.json': { $ref: 'part.json' },
    '/v2/part.json': wants('string'),
  })
  const address = `${origin.replace('//', `//me:${SECRET}@`)}/s.json`
  const { status, stderr } = await run(
    'check',
    'app.yaml',
    '--schema',
    address,
    '-H',
    `Authorization: Bearer ${SECRET}`,
  )
  expect(status).toBe(1)
  expect(requests.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined, undefined])
  expect(stderr).not.toContain(SECRET)
})

const FAILURES = {
  'HTTP 500': (response) => response.writeHead(500).end(),
  'redirects more than': (response) => response.writeHead(302, { location: '/s.json' }).end(),
  'invalid JSON': (response) => response.end('<html>Please sign in</html>'),
  'the connection closed': (response) =>
    response.writeHead(200, { 'content-length': 99 }).write('{', () => response.destroy()),
}

test.each(Object.keys(FAILURES))('"%s" is trouble with no copy, and leaves a copy as it was', async (reason) => {
  const pages = { '/s.json': FAILURES[reason] }
  const { run } = await site(pages)
  expect(await run('check', 'named.json', '--fetch')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(reason),
  })
  pages['/s.json'] = wants('string')
  await run('check', 'named.json', '--fetch')
  pages['/s.json'] = FAILURES[reason]
  expect(await run('check', 'named.json', '--fetch')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('the copy in the cache is used'),
  })
  expect((await run('check', 'named.json')).status).toBe(1)
})

test('a server that stalls, drips or floods is given up', async () => {
  const { origin } = await serve(({ url }, response) => {
    const more = () => response.write(' '.repeat(url === '/flood' ? 1e5 : 1), (error) => !error && setImmediate(more))
    if (url !== '/stall') more()
  })
  const limited = (path, limits) => download(origin + path, undefined, { ...LIMITS, ...limits })
  await expect(limited('/stall', { silenceMs: 50 })).rejects.toThrow('the server was silent')
  await expect(limited('/drip', { totalMs: 50 })).rejects.toThrow('it takes longer than')
  await expect(limited('/flood', { bytes: 1e6 })).rejects.toThrow('it is larger than 1.0 MB')
})

test('what was downloaded never reads a local file', async () => {
  const pages = {}
  const { run, write, folder } = await site(pages)
  write('local.json', JSON.stringify(wants('string')))
  const local = pathToFileURL(join(folder, 'local.json')).href
  for (const schema of [{ $ref: local }, { $id: local.replace('local.json', 'other.json'), $ref: 'local.json' }]) {
    pages['/s.json'] = schema
    expect(await run('check', 'named.json', '--fetch')).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('may not refer to the local'),
    })
  }
  pages['/catalog.json'] = { schemas: [{ fileMatch: ['app.yaml'], url: local }] }
  expect(await run('check', 'app.yaml', '--fetch')).toMatchObject({ status: 0, stdout: '' })
})

test('a copy that was cut short is no copy', async () => {
  const { run, home } = await site({ '/s.json': { ...wants('string'), description: 'x'.repeat(500) } })
  await run('check', 'named.json', '--fetch')
  const cache = join(home, '.cache/lazy-json/schemas')
  const [name, ...others] = readdirSync(cache)
  expect(others).toEqual([])
  truncateSync(join(cache, name), 300)
  expect(await run('check', 'named.json')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('--fetch would download'),
  })
})
