/** Addresses. Redirects are followed here, so that no credential can follow one to another origin. */
import type { IncomingMessage } from 'node:http'
import { errorCode, InputError, reasonOf, UsageError } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'
import { silentReporter, type Reporter } from '../../support/reporter.js'
import { memoryStream, type ByteStream } from '../byte-stream.js'
import { bodyOf } from './content-encoding.js'
import { proxyLoginHint, refusal, withoutSecrets } from './http-errors.js'
import { addressInHeader, contentType, nextPage, outgoingHeaders, overridden, type HeaderList } from './http-headers.js'
import { proxyVariable, throughProxy } from './proxy.js'
import type { Answer, Candidate, Remote } from './remote.js'
import type { ResponseLabels, Source } from '../source.js'

export type { HeaderList }

const http = lazyModule<typeof import('node:http')>('node:http')
const https = lazyModule<typeof import('node:https')>('node:https')

const PATIENCE_MS = 30_000
const MAX_REDIRECTS = 10
const UNKNOWN_AUTHORITY = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)/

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
  return {
    name: url.origin + url.pathname + (url.search && '?…'),
    candidates: [{ url, fileName: url.pathname }],
    headers,
  }
}

export function decodePart(part: string): string {
  try {
    return decodeURIComponent(part)
  } catch {
    return part // A lone % stands for itself.
  }
}

export function httpSource(remote: Remote, userHeaders: HeaderList): Source {
  const request = { ...remote, headers: overridden(remote.headers, userHeaders) }
  let latest: Download | undefined
  return {
    name: remote.name,
    // Which reading of a forge's address is right, and so the file's name, is known only from the response.
    get fileName() {
      return (remote.isForge && latest?.labels ? latest.labels : remote.candidates[0]!).fileName
    },
    isRemote: true,
    response: () => latest?.labels,
    open: (_, reporter = silentReporter) => (latest = new Download(request, reporter)),
  }
}

class Download implements ByteStream {
  readonly isPrompt = false
  labels: ResponseLabels | undefined
  private body: ByteStream | undefined
  /** The variable that named the proxy of the latest request. */
  private proxy: string | undefined
  private readonly cancel = new AbortController()

  constructor(
    private readonly remote: Remote,
    private readonly reporter: Reporter,
  ) {}

  get size(): number | undefined {
    return this.body?.size
  }

  get charset(): string | undefined {
    return this.labels?.charset
  }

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
      const code = errorCode(cause) ?? ''
      if (code.startsWith('Z_')) throw this.failure(`its gzip data is broken (${reason})`)
      const hint = "to trust an authority of your own, name its certificate's file in NODE_EXTRA_CA_CERTS"
      throw this.failure(reason, UNKNOWN_AUTHORITY.test(code) ? hint : undefined)
    } finally {
      clearTimeout(timer)
    }
  }

  close(): void {
    this.cancel.abort()
  }

  private failure(reason: string, hint?: string): InputError {
    const route = this.proxy ? ` through the proxy in ${this.proxy}` : ''
    return new InputError(`cannot read ${this.remote.name}${route}: ${reason}`, { hint })
  }

  private async connect(timer: NodeJS.Timeout): Promise<ByteStream> {
    const { remote } = this
    let candidate = remote.candidates[0]!
    let answer = await this.follow(candidate.url, timer)
    for (const next of remote.candidates.slice(1)) {
      if (answer.response.statusCode !== 404) break
      answer.response.destroy()
      candidate = next
      answer = await this.follow(candidate.url, timer)
    }
    const { statusCode, headers } = answer.response
    const isUnchanged = statusCode === 304 && remote.isConditional === true
    if (statusCode! >= 300 && !isUnchanged) throw await refusal(remote, answer)
    const origin = { address: answer.url.href, etag: headers.etag, lastModified: headers['last-modified'], isUnchanged }
    this.labels = { ...this.labelsOf(answer, candidate), origin }
    if (isUnchanged) return memoryStream(Buffer.alloc(0))
    this.noteNextPage(answer)
    return bodyOf(answer.response, remote.name, this.reporter)
  }

  private labelsOf({ response, url }: Answer, { fileName }: Candidate): ResponseLabels {
    const { mediaType, charset } = contentType(response.headers)
    if (this.remote.isForge) return { fileName, charset }
    return { fileName: decodePart(url.pathname.split('/').at(-1)!) || undefined, mediaType, charset }
  }

  private noteNextPage({ response, url }: Answer): void {
    const next = nextPage(response.headers, url)
    if (!next) return
    next.username = next.password = ''
    const address = withoutSecrets(this.remote, next.href)
    this.reporter.note(`${this.remote.name} is one page of several; the next page is ${address}`)
  }

  private async follow(url: URL, timer: NodeJS.Timeout): Promise<Answer> {
    let hasLeftOrigin = false
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const response = await this.get(url, hasLeftOrigin ? [] : this.remote.headers)
      timer.refresh()
      const { location } = response.headers
      if (location === undefined || ![301, 302, 303, 307, 308].includes(response.statusCode!))
        return { response, url, hasLeftOrigin }
      response.destroy()
      const next = new URL(addressInHeader(location), url)
      if (!/^https?:$/.test(next.protocol)) throw new Error(`it redirects to a ${next.protocol} address`)
      if (next.origin !== url.origin) hasLeftOrigin = true
      url = next
    }
    throw new Error(`it redirects more than ${MAX_REDIRECTS} times`)
  }

  private get(url: URL, headers: HeaderList): Promise<IncomingMessage> {
    const { signal } = this.cancel
    this.proxy = proxyVariable(url)
    const route = this.proxy ? throughProxy(url, this.proxy, signal) : { agent: false }
    const client = url.protocol === 'https:' ? https() : http()
    return new Promise((resolve, reject) => {
      const request = client.get(url, { headers: outgoingHeaders(headers), signal, ...route }, resolve)
      request.on('error', reject)
      // The agent would pass the proxy's refusal of a tunnel off as the server's own response.
      request.on('proxyConnect', ({ statusCode }: { statusCode: number }) => {
        if (statusCode !== 200)
          reject(this.failure(`the proxy answered HTTP ${statusCode}`, proxyLoginHint(statusCode)))
      })
    })
  }
}
