import type { RequestListener } from 'node:http'
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib'
import iconv from 'iconv-lite'
import { describe, expect, test } from 'vitest'
import { downloaded, loadSource, loadSourceSync } from '../../src/loaders/input.js'
import { httpSource, parseAddress } from '../../src/sources/http/http.js'
import { silentReporter } from '../../src/support/reporter.js'
import { jsonText } from '../../src/tree/json/writer.js'
import { zstdFrame } from '../binary/samples.js'
import { run, SECRET, serve } from '../support/server.js'

/** Reads one response, as it streams and again from a downloaded copy, which must agree. */
async function received(headers, body, { path = '/data', ...options } = {}) {
  const { origin } = await serve(({ url }, response) =>
    headers.location && url === path
      ? response.writeHead(302, headers).end()
      : response.writeHead(200, headers).end(body),
  )
  const source = httpSource(parseAddress(origin + path), [])
  const remarks = []
  const remark = (message) => remarks.push(message.replaceAll(origin, ''))
  const textOf = ({ documents }) => documents.map(({ value }) => jsonText(value)).join(' ')
  const file = await loadSource(source, options, { note: remark, warn: remark, progress() {} })
  expect(textOf(loadSourceSync(await downloaded(source, silentReporter), options))).toBe(textOf(file))
  return { json: textOf(file), format: file.context.format.name, remarks: remarks.join('\n') }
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

  test('gets a repeated header twice, and a given one in place of the default', async () => {
    const { origin, requests } = await serve((_, response) => response.end('1'))
    await run(origin, [origin, '-H', 'X-Tag: a', '-H', 'x-tag: b', '-H', 'Accept: text/csv'])
    expect(requests[0].headersDistinct).toMatchObject({ 'x-tag': ['a', 'b'], accept: ['text/csv'] })
  })

  test('may redirect to a name in UTF-8', async () => {
    const location = Buffer.from('/städte').toString('latin1')
    const { origin } = await serve(({ url }, response) =>
      url === '/' ? response.writeHead(302, { location }).end() : response.end(JSON.stringify([url])),
    )
    expect((await run(origin, [origin])).stdout).toBe('["/st%C3%A4dte"]\n')
  })

  test.each([
    [401, {}, [], "pass credentials with -H 'Authorization"],
    [401, {}, ['-H', 'Authorization: Bearer old'], 'did not accept the credentials'],
    [503, { 'retry-after': '9' }, [], 'try again in 9 s'],
    [404, {}, [], undefined],
  ])('answering %i with %j to %j gets the hint %j', async (code, headers, words, hint) => {
    const { origin } = await serve((_, response) => response.writeHead(code, headers).end())
    const { stderr } = await run(origin, [origin, ...words])
    expect(/hint: .*/.exec(stderr)?.[0]).toEqual(hint && expect.stringContaining(hint))
  })

  test('is told that its credentials stayed behind at a redirect', async () => {
    const other = await serve((_, response) => response.writeHead(401).end())
    const { origin } = await serve((_, response) => response.writeHead(302, { location: other.origin }).end())
    const { stderr } = await run(origin, [origin, '-H', `X-Key: ${SECRET}`])
    expect(stderr).toContain(`it redirects to ${other.origin}, and credentials do not follow`)
  })
})

describe('the format of a response', () => {
  const YAML = { 'content-type': 'application/yaml' }

  test.each([
    ['-f', 'csv', YAML, { path: '/a.yaml', format: 'csv' }],
    ['the extension', 'csv', { ...YAML, location: '/b.yaml' }, { path: '/a.csv?v=1' }],
    ["the final address's extension", 'csv', { ...YAML, location: '/b.csv?v=1' }, {}],
    ['the Content-Type', 'csv', { 'content-type': 'Text/CSV; header=present' }, {}],
    ["the Content-Type's suffix", 'yaml', { 'content-type': 'application/openapi+yaml' }, {}],
    ['the content', 'json', { 'content-type': 'text/plain' }, {}],
  ])('is told by %s', async (_, format, headers, options) => {
    expect((await received(headers, '[1]\n', options)).format).toBe(format)
  })
})

test('a response that is not in the format of its Content-Type points to -f', async () => {
  const { origin } = await serve((_, response) =>
    response.writeHead(200, { 'content-type': 'application/json' }).end('a: 1'),
  )
  expect((await run(origin, [origin])).stderr).toContain('hint: the server sent it as JSON')
  expect((await run(origin, [`${origin}/a.json`])).stderr).not.toContain('hint')
})

describe('a charset', () => {
  test.each([
    ['windows-1254', 'cp1254', 'İzmir'],
    ['"Shift_JIS"', 'shift_jis', '茶'],
    ['utf-16', 'utf-16be', 'é'],
    ['iso-8859-1', 'cp1252', '5 €'],
    ['iso-8859-1', 'utf-8', '5 €'],
  ])('of %s reads %s with no guess', async (charset, encoding, text) => {
    const headers = { 'content-type': `application/json; charset=${charset}` }
    expect(await received(headers, iconv.encode(`"${text}"`, encoding))).toMatchObject({
      json: `"${text}"`,
      remarks: '',
    })
  })

  test('gives way to a byte-order mark and to --encoding', async () => {
    const headers = { 'content-type': 'application/json; charset=koi8-r' }
    expect((await received(headers, '\ufeff"é"')).json).toBe('"é"')
    expect((await received(headers, '"é"', { encoding: 'utf-8' })).json).toBe('"é"')
  })

  test('that is unknown gets a note', async () => {
    const { json, remarks } = await received({ 'content-type': 'application/json; charset=elvish' }, '"é"')
    expect([json, remarks]).toEqual(['"é"', expect.stringContaining('elvish')])
  })
})

describe('a Content-Encoding', () => {
  const TEXT = JSON.stringify(Array.from({ length: 20_000 }, (_, at) => Math.sin(at)))

  test.each([
    ['br', brotliCompressSync],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
    ['gzip', (text) => gzipSync(gzipSync(text))],
    ['deflate, GZIP', (text) => gzipSync(deflateSync(text))],
    ['identity', (text) => text],
  ])('of %s is undone (%#)', async (coding, pack) => {
    expect((await received({ 'content-encoding': coding }, pack(TEXT))).json).toBe(TEXT)
  })

  test.each([
    ['gzip', gzipSync('a: 1\n').subarray(0, -3), 'its gzip data is broken'],
    ['deflate', deflateSync('a: 1\n').subarray(0, -3), 'its deflate data is broken'],
    ['br', brotliCompressSync('a: 1\n').subarray(0, -1), 'its br data is broken'],
    ['compress', 'a: 1\n', 'cannot unpack Content-Encoding compress'],
  ])('of %s that cannot be undone is an error', async (coding, body, message) => {
    await expect(received({ 'content-encoding': coding }, body)).rejects.toThrow(message)
  })

  describe('of zstd', () => {
    const SKIPPABLE = Buffer.from('5a2a4d1802000000ffff', 'hex')
    const frames = () => [zstdFrame('[1]\n'), SKIPPABLE, zstdFrame(TEXT)]

    test('is undone in every frame', async () => {
      expect((await received({ 'content-encoding': 'zstd' }, Buffer.concat(frames()))).json).toBe(`[1] ${TEXT}`)
    })

    test('is an error if the last frame is cut short', async () => {
      const body = Buffer.concat(frames()).subarray(0, -2)
      await expect(received({ 'content-encoding': 'zstd' }, body)).rejects.toThrow('its zstd data is damaged')
    })
  })

  test('is not blamed for a lost connection', async () => {
    const { origin } = await serve((_, response) =>
      response
        .writeHead(200, { 'content-encoding': 'deflate' })
        .write(deflateSync(TEXT).subarray(0, 99), () => response.destroy()),
    )
    expect((await run(origin, [origin])).stderr).toContain(': the connection closed before the end')
  })
})

describe('a next page', () => {
  test.each([
    [{ link: '</a?page=9>; rel="last", </a?ids=1,2>; title="a, b"; rel="prefetch next"' }, '/a?ids=1,2'],
    [{ link: ['</a>; rel=prev', '<?page=3>; rel=next'] }, '/data?page=3'],
    [{ 'x-next-page': '2' }, '/data?page=2'],
    [{ link: '</next>; rel="prev"', 'x-next-page': '' }, undefined],
  ])('in %j is %s', async (headers, next) => {
    const note = next ? `/data is one page of several; the next page is ${next}` : ''
    expect((await received(headers, '[]')).remarks).toBe(note)
  })

  test.each([[[]], [['--snapshot']]])('is named without the key in the query, with %j', async (words) => {
    const { origin } = await serve(({ url }, response) =>
      response.writeHead(200, { link: `<${url}&page=2>; rel="next"` }).end('[1]'),
    )
    const { stdout, stderr } = await run(origin, [`${origin}/?key=${SECRET}`, ...words])
    expect(stdout + stderr).toContain('one page of several')
    expect(stdout + stderr).not.toContain(SECRET)
  })
})
