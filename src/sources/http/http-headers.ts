/** The headers that are sent, and what those of a response say. */
import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http'

export type HeaderList = readonly (readonly [name: string, value: string])[]

const DEFAULTS: HeaderList = [
  ['user-agent', 'lazy-json'],
  ['accept', 'application/json, */*'],
  ['accept-encoding', 'gzip'],
]

/** A name in `given` replaces that name in `base`. One that `given` repeats stays repeated. */
export function overridden(base: HeaderList, given: HeaderList): HeaderList {
  const names = new Set(given.map(([name]) => name.toLowerCase()))
  return [...base.filter(([name]) => !names.has(name.toLowerCase())), ...given]
}

export function outgoingHeaders(given: HeaderList): OutgoingHttpHeaders {
  const headers = new Map<string, string | string[]>()
  for (const [name, value] of overridden(DEFAULTS, given)) {
    const earlier = headers.get(name.toLowerCase())
    headers.set(name.toLowerCase(), earlier === undefined ? value : [earlier, value].flat())
  }
  return Object.fromEntries(headers)
}

export function hasCredential(headers: HeaderList): boolean {
  return headers.some(([name]) => /auth|token|key|cookie/i.test(name))
}

export function contentType(headers: IncomingHttpHeaders): { mediaType?: string; charset?: string } {
  const value = headers['content-type']?.toLowerCase() ?? ''
  return {
    mediaType: value.split(';')[0]!.trim() || undefined,
    charset: /;\s*charset\s*=\s*["']?([^\s;,"']+)/.exec(value)?.[1],
  }
}

/** Node reads a header as Latin-1, so the bytes of an address that was sent as UTF-8 are escaped one by one. */
export function addressInHeader(value: string): string {
  return value.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`)
}

/** The address of the next page, from a Link header (RFC 8288) or GitLab's X-Next-Page. */
export function nextPage(headers: IncomingHttpHeaders, base: URL): URL | undefined {
  for (const [, target, parameters] of String(headers.link ?? '').matchAll(/<([^>]*)>((?:"[^"]*"|[^,"])*)/g)) {
    const [, quoted, bare] = /;\s*rel\s*=\s*(?:"([^"]*)"|([^\s;]+))/i.exec(parameters!) ?? []
    const relations = (quoted ?? bare ?? '').toLowerCase().split(/\s+/)
    const address = addressInHeader(target!)
    if (relations.includes('next') && URL.canParse(address, base.href)) return new URL(address, base)
  }
  const page = String(headers['x-next-page'] ?? '')
  if (!/^\d+$/.test(page)) return undefined
  const next = new URL(base)
  next.searchParams.set('page', page)
  return next
}
