import { spawnSync } from 'node:child_process'
import { createServer } from 'node:https'
import { connect } from 'node:net'
import { join } from 'node:path'
import { pipeline } from 'node:stream'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { proxyVariable } from '../../src/sources/http/proxy.js'
import { sandbox } from '../support/command.js'
import { run, SECRET, serve } from '../support/server.js'

const answering = (word) => serve((_, response) => response.end(`["${word}"]`))
const withLogin = (origin) => origin.replace('//', `//me:${SECRET}@`)
const LOGIN = `Basic ${btoa(`me:${SECRET}`)}`

describe('an http address', () => {
  test.each(['http_proxy', 'HTTP_PROXY'])('is asked of the proxy in %s', async (variable) => {
    const [site, proxy] = [await answering('direct'), await answering('proxy')]
    const { stdout } = await run(site.origin, [`${site.origin}/a?b=1`], { [variable]: withLogin(proxy.origin) })
    expect(stdout).toBe('["proxy"]\n')
    expect(proxy.requests[0]).toMatchObject({ url: `${site.origin}/a?b=1`, headers: { 'proxy-authorization': LOGIN } })
  })

  test('chooses its route again after a redirect', async () => {
    const [site, exempt] = [await answering('direct'), await answering('exempt')]
    const proxy = await serve((_, response) => response.writeHead(302, { location: exempt.origin }).end())
    const env = { http_proxy: `me:${SECRET}@127.0.0.1:${proxy.port}`, NO_PROXY: `127.0.0.1:${exempt.port}` }
    expect((await run(site.origin, [site.origin], env)).stdout).toBe('["exempt"]\n')
    expect(exempt.requests[0].headers).not.toHaveProperty('proxy-authorization')
  })

  test('names the variable of a proxy that fails, and not its password', async () => {
    const [site, proxy] = [await answering('direct'), await serve(({ socket }) => socket.destroy())]
    for (const address of [proxy.origin, proxy.origin.replace('http', 'socks5')]) {
      const { status, stderr } = await run(site.origin, [site.origin], { HTTP_PROXY: withLogin(address) })
      expect([status, stderr]).toEqual([1, expect.stringContaining('through the proxy in HTTP_PROXY')])
      expect(stderr).not.toContain(SECRET)
    }
    expect(site.requests).toEqual([])
  })
})

describe.skipIf(spawnSync('openssl', ['version']).error)('an https address', () => {
  /** A site with a certificate for `name`, and a proxy whose every tunnel leads there. */
  async function tunnelled(name = 'IP:127.0.0.1', status = 200) {
    const box = sandbox()
    box.shell(
      'openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key -out cert ' +
        `-subj /CN=test -addext subjectAltName=${name}`,
    )
    const site = await serve(
      (_, response) => response.end('[1]'),
      createServer({ key: box.read('key'), cert: box.read('cert') }),
    )
    const proxy = await answering('proxy')
    const tunnels = []
    proxy.server.on('connect', (request, socket) => {
      tunnels.push(request)
      socket.write(`HTTP/1.1 ${status} Said\r\n\r\n`)
      pipeline(socket, connect(site.port, '127.0.0.1'), socket, () => {})
    })
    const origin = `https://127.0.0.1:${site.port}`
    const trust = { NODE_EXTRA_CA_CERTS: join(box.folder, 'cert') }
    const get = (variable, env = trust) =>
      run(origin, ['github://o/r/a.json'], { [variable]: withLogin(proxy.origin), ...env })
    return { get, site, tunnels }
  }

  test.each(['https_proxy', 'HTTPS_PROXY'])('goes through a tunnel of %s, which sees no token', async (variable) => {
    const { get, site, tunnels } = await tunnelled()
    expect((await get(variable)).stdout).toBe('[1]\n')
    expect(tunnels).toMatchObject([{ url: `127.0.0.1:${site.port}`, headers: { 'proxy-authorization': LOGIN } }])
    expect(tunnels[0].headers).not.toHaveProperty('authorization')
    expect(site.requests[0].headers).not.toHaveProperty('proxy-authorization')
  })

  test('does not use HTTP_PROXY', async () => {
    const { get, tunnels } = await tunnelled()
    expect([(await get('HTTP_PROXY')).stdout, tunnels]).toEqual(['[1]\n', []])
  })

  test('is refused if its certificate is for another name, or from an unknown authority', async () => {
    const { get, site } = await tunnelled('DNS:localhost')
    expect((await get('HTTPS_PROXY')).stderr).toContain("does not match certificate's altnames")
    expect((await get('HTTPS_PROXY', {})).stderr).toContain('NODE_EXTRA_CA_CERTS')
    expect(site.requests).toEqual([])
  })

  test("does not take the proxy's refusal for the server's", async () => {
    const { get } = await tunnelled(undefined, 407)
    expect((await get('HTTPS_PROXY')).stderr).toMatch(
      /the proxy answered HTTP 407\nhint: the proxy wants a valid login/,
    )
  })
})

test.each([
  ['*', 'a.example', true],
  ['x.example, A.example', 'a.example', true],
  ['a.example', 'www.a.example', true],
  ['.a.example', 'www.a.example', true],
  ['.a.example', 'a.example', true],
  ['a.example', 'aa.example', false],
  ['www.a.example', 'a.example', false],
  ['a.example:81', 'a.example:81', true],
  ['a.example:81', 'a.example', false],
  ['192.0.2.0/25', '192.0.2.127', true],
  ['192.0.2.0/25', '192.0.2.128', false],
  ['192.0.2.0/99,192.0.2.0/,::/0', '192.0.2.1', false],
  ['localhost,::1', '[::1]', true],
  ['2001:db8::/32', '[2001:db8::7]', true],
])('no_proxy=%s exempts %s: %s', (list, host, isExempt) => {
  onTestFinished(() => void vi.unstubAllEnvs())
  vi.stubEnv('http_proxy', 'proxy.example').stubEnv('HTTP_PROXY', 'other.example').stubEnv('no_proxy', list)
  expect(proxyVariable(new URL(`http://${host}`))).toBe(isExempt ? undefined : 'http_proxy')
})
