/** The proxy that the environment names for an address. */
import type { RequestOptions } from 'node:https'
import { lazyModule } from '../../support/package.js'

const proxyFromEnv = lazyModule<{ getProxyForUrl(url: URL): string }>('proxy-from-env')
const httpAgent = lazyModule<typeof import('http-proxy-agent')>('http-proxy-agent')
const httpsAgent = lazyModule<typeof import('https-proxy-agent')>('https-proxy-agent')
const net = lazyModule<typeof import('node:net')>('node:net')
const tls = lazyModule<typeof import('node:tls')>('node:tls')

/** The name of the variable that holds the proxy for `url`, if one is to be used. Lower case wins, as in curl. */
export function proxyVariable(url: URL): string | undefined {
  const lower = url.protocol === 'https:' ? 'https_proxy' : 'http_proxy'
  const variable = [lower, lower.toUpperCase()].find((name) => process.env[name])
  return variable && !isExempt(url) ? variable : undefined
}

/** A domain in NO_PROXY covers its subdomains, as in curl. The library matches one host, so each parent is tried. */
function isExempt({ protocol, hostname, port }: URL): boolean {
  const isListed = (host: string): boolean => {
    const address = `${protocol}//${host}:${port}`
    return URL.canParse(address) && proxyFromEnv().getProxyForUrl(new URL(address)) === ''
  }
  if (net().isIP(withoutBrackets(hostname))) return isListed(hostname) || isInExemptRange(withoutBrackets(hostname))
  const labels = hostname.split('.')
  // With a dot before it, the host also matches an entry that is written .example.com.
  return isListed(`.${hostname}`) || labels.some((_, at) => isListed(labels.slice(at).join('.')))
}

/** The library reads neither a range, such as 10.0.0.0/8, nor an IPv6 address with no brackets. */
function isInExemptRange(ip: string): boolean {
  const { BlockList, isIPv4, isIP } = net()
  const [family, length] = isIPv4(ip) ? (['ipv4', 32] as const) : (['ipv6', 128] as const)
  const ranges = new BlockList()
  for (const entry of (process.env.no_proxy || process.env.NO_PROXY || '').split(/[,\s]/)) {
    const [, start = '', prefix = length] = /^([^/]+)(?:\/(\d+))?$/.exec(entry) ?? []
    if (isIP(start) === isIP(ip) && Number(prefix) <= length) ranges.addSubnet(start, Number(prefix), family)
  }
  return ranges.check(ip, family)
}

function withoutBrackets(hostname: string): string {
  return hostname.replace(/^\[|\]$/g, '')
}

/** What sends a request for `url` through the proxy in `variable`. */
export function throughProxy(url: URL, variable: string, signal: AbortSignal): RequestOptions {
  const value = process.env[variable]!.trim()
  const proxy = value.includes('://') ? value : `http://${value}`
  // The value is not repeated: it may hold a password.
  if (!/^https?:/i.test(proxy) || !URL.canParse(proxy)) throw new Error('a proxy must have an http(s) address')
  if (url.protocol === 'http:') {
    // Without the whole address, the agent would take the destination from a Host header.
    return { agent: new (httpAgent().HttpProxyAgent)(proxy, { signal }), path: url.origin + url.pathname + url.search }
  }
  return {
    agent: new (httpsAgent().HttpsProxyAgent)(proxy, { signal }),
    // The agent gives TLS no host for an IP address, and Node would then check the certificate against another name.
    checkServerIdentity: (_, certificate) => tls().checkServerIdentity(withoutBrackets(url.hostname), certificate),
  }
}
