/** Addresses. Redirects are followed here, so that no credential can follow one to another origin. */
import type { IncomingMessage } from 'node:http'
import { InputError, reasonOf, UsageError } from '../support/errors.js'
import { lazyModule } from '../support/package.js'
import { chunkedStream, type ByteStream } from './byte-stream.js'
import type { Source } from './source.js'

const http = lazyModule<typeof import('node:http')>('node:http')
const https = lazyModule<typeof import('node:https')>('node:https')

export type HeaderList = readonly (readonly [name: string, value: string])[]

export interface Remote {
  readonly name: string
  readonly fileName?: string
  /** Tried in turn until one is found: an address may be ambiguous. */
  readonly urls: readonly URL[]
  /** Sent to the first origin only. */
  readonly headers: HeaderList
  /** What to try after an error status. */
  readonly advice?: (response: IncomingMessage) => string | undefined
  /** How long the server may stay silent. */
  readonly patienceMs?: number
}

const PATIENCE_MS = 30_000
const MAX_REDIRECTS = 10
const BODY_EXCERPT = 300

export function parseHeader(text: string): readonly [string, string] {
  const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):[ \t]*([\t -~\x80-\xff]*)$/.exec(text.trim()) ?? []
  // The text is not repeated: it probably holds a credential.
  if (name === undefined) throw new UsageError("a header is written -H 'Name: value', on one line")
  return [name, value!]
}

/** A plain address. Its user, password and query stay out of its name. */
export function parseAddress(address: string): Remote {
  if (!URL.canParse(address)) throw new UsageError('this is not a valid http(s) address')
  const url = new URL(address)
  const login = `${decodePart(url.username)}:${decodePart(url.password)}`
  url.username = url.password = ''
  const headers: HeaderList = login === ':' ? [] : [['authorization', `Basic ${Buffer.from(login).toString('base64')}`]]
  return { name: url.origin + url.pathname + (url.search && '?…'), fileName: url.pathname, urls: [url], headers }
}

export function decodePart(part: string): string {
  try {
    return decodeURIComponent(part)
  } catch {
    return part // A lone % stands for itself.
  }
}

export function httpSource(remote: Remote, userHeaders: HeaderList): Source {
  const download = { ...remote, headers: [...remote.headers, ...userHeaders] }
  return { name: remote.name, fileName: remote.fileName, isRemote: true, open: () => new Download(download) }
}

class Download implements ByteStream {
  readonly isPrompt = false
  size: number | undefined
  private body: ByteStream | undefined
  private readonly cancel = new AbortController()

  constructor(private readonly remote: Remote) {}

  async read(target: Buffer): Promise<number> {
    const patience = this.remote.patienceMs ?? PATIENCE_MS
    const timer = setTimeout(() => this.cancel.abort(), patience)
    try {
      this.body ??= await this.connect(timer)
      return await this.body.read(target)
    } catch (error) {
      if (error instanceof InputError) throw error
      const cause = error instanceof AggregateError ? (error.errors[0] as unknown) : error
      const reason = this.cancel.signal.aborted
        ? `the server was silent for ${patience / 1000} s, which is the limit`
        : reasonOf(cause).replace(/^aborted$/, 'the connection closed before the end of the response')
      throw new InputError(`cannot read ${this.remote.name}: ${reason}`)
    } finally {
      clearTimeout(timer)
    }
  }

  close(): void {
    this.cancel.abort()
  }

  private async connect(timer: NodeJS.Timeout): Promise<ByteStream> {
    const { urls } = this.remote
    let response = await this.follow(urls[0]!, timer)
    for (const url of urls.slice(1)) {
      if (response.statusCode !== 404) break
      response.destroy()
      response = await this.follow(url, timer)
    }
    if (response.statusCode! >= 300) throw await this.refusal(response)
    this.size = Number(response.headers['content-length']) || undefined
    return chunkedStream(response[Symbol.asyncIterator](), () => {})
  }

  private async follow(url: URL, timer: NodeJS.Timeout): Promise<IncomingMessage> {
    let headers = this.remote.headers
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const response = await this.get(url, headers)
      timer.refresh()
      const { location } = response.headers
      if (location === undefined || ![301, 302, 303, 307, 308].includes(response.statusCode!)) return response
      response.destroy()
      const next = new URL(location, url)
      if (!/^https?:$/.test(next.protocol)) throw new Error(`it redirects to a ${next.protocol} address`)
      if (next.origin !== url.origin) headers = []
      url = next
    }
    throw new Error(`it redirects more than ${MAX_REDIRECTS} times`)
  }

  private get(url: URL, given: HeaderList): Promise<IncomingMessage> {
    const headers: Record<string, string> = {
      'user-agent': 'lazy-json',
      accept: 'application/json, */*',
      'accept-encoding': 'gzip',
    }
    for (const [name, value] of given) headers[name.toLowerCase()] = value
    const client = url.protocol === 'https:' ? https() : http()
    return new Promise((resolve, reject) => {
      client.get(url, { headers, agent: false, signal: this.cancel.signal }, resolve).on('error', reject)
    })
  }

  private async refusal(response: IncomingMessage): Promise<InputError> {
    const { name, advice } = this.remote
    const body = this.withoutSecrets(await startOfBody(response))
      .replace(/\s+/g, ' ')
      .trim()
    const excerpt = body.length > BODY_EXCERPT ? `${body.slice(0, BODY_EXCERPT)}…` : body
    const status = `HTTP ${response.statusCode} ${this.withoutSecrets(response.statusMessage ?? '')}`.trim()
    const needsLogin = response.statusCode === 401 || response.statusCode === 403
    const hint = advice?.(response) ?? (needsLogin ? "pass credentials with -H 'Authorization: Bearer …'" : undefined)
    return new InputError(`cannot read ${name}: ${status}${excerpt && `: ${excerpt}`}`, { hint })
  }

  /** A server may quote the request in its answer. */
  private withoutSecrets(text: string): string {
    const { headers, urls } = this.remote
    const values = headers
      .filter(([name]) => !/^(accept|content-type)$/i.test(name))
      .map(([, value]) => value.replace(/^\w+ /, ''))
    const logins = headers.flatMap(([, value]) => (value.startsWith('Basic ') ? [passwordOf(value.slice(6))] : []))
    const queries = [...urls[0]!.searchParams].flatMap(([name, value]) =>
      name === 'ref' ? [] : [value, encodeURIComponent(value)],
    )
    const secrets = [...values, ...logins, ...queries].filter((secret) => secret.length >= 4)
    return secrets.reduce((hidden, secret) => hidden.replaceAll(secret, '***'), text)
  }
}

function passwordOf(base64: string): string {
  return Buffer.from(base64, 'base64')
    .toString()
    .replace(/^[^:]*:/, '')
}

const zlib = lazyModule<typeof import('node:zlib')>('node:zlib')

async function startOfBody(response: IncomingMessage): Promise<string> {
  const body = response.headers['content-encoding'] === 'gzip' ? response.pipe(zlib().createGunzip()) : response
  response.on('error', (error) => body.destroy(error))
  const chunks: Buffer[] = []
  try {
    for await (const chunk of body) {
      chunks.push(chunk as Buffer)
      if (Buffer.concat(chunks).length > 10 * BODY_EXCERPT) break
    }
  } catch {
    // The status is the news; a body that breaks off is shown as far as it came.
  }
  return Buffer.concat(chunks).toString()
}
