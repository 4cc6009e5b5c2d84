/** What is said when a server refuses a request. */
import type { IncomingMessage } from 'node:http'
import { InputError } from '../../support/errors.js'
import { silentReporter } from '../../support/reporter.js'
import { chunksOf } from '../byte-stream.js'
import { bodyOf } from './content-encoding.js'
import { hasCredential } from './http-headers.js'
import type { Answer, Remote } from './remote.js'

const BODY_EXCERPT = 300
const SHORTEST_SECRET = 4

export async function refusal(remote: Remote, answer: Answer): Promise<InputError> {
  const { response } = answer
  const body = withoutSecrets(remote, await startOfBody(response))
    .replace(/\s+/g, ' ')
    .trim()
  const excerpt = body.length > BODY_EXCERPT ? `${body.slice(0, BODY_EXCERPT)}…` : body
  const status = `HTTP ${response.statusCode} ${withoutSecrets(remote, response.statusMessage ?? '')}`.trim()
  const hint = hintFor(remote, answer)
  return new InputError(`cannot read ${remote.name}: ${status}${excerpt && `: ${excerpt}`}`, { hint })
}

export function proxyLoginHint(statusCode: number | undefined): string | undefined {
  return statusCode === 407
    ? 'the proxy wants a valid login in its address, as in http://USER:PASSWORD@HOST:PORT'
    : undefined
}

function hintFor({ advice, headers }: Remote, { response, url, hasLeftOrigin }: Answer): string | undefined {
  const { statusCode } = response
  const isDenied = statusCode === 401 || statusCode === 403
  const isSignedIn = hasCredential(headers)
  if (isDenied && isSignedIn && hasLeftOrigin)
    return `it redirects to ${url.origin}, and credentials do not follow a redirect to another origin`
  const specific = proxyLoginHint(statusCode) ?? advice?.(response, isSignedIn)
  if (specific) return specific
  const wait = Number(response.headers['retry-after'])
  if (wait > 0) return `try again in ${wait} s`
  if (!isDenied) return undefined
  return isSignedIn
    ? 'the server did not accept the credentials that were sent'
    : "pass credentials with -H 'Authorization: Bearer …'"
}

/** A server may quote the request in its answer. */
export function withoutSecrets({ headers, candidates }: Remote, text: string): string {
  const values = headers
    .filter(([name]) => !/^(accept|accept-encoding|content-type)$/i.test(name))
    .map(([, value]) => value.replace(/^\w+ /, ''))
  const logins = headers.flatMap(([, value]) => (value.startsWith('Basic ') ? [passwordOf(value.slice(6))] : []))
  const queries = [...candidates[0]!.url.searchParams].flatMap(([name, value]) =>
    /^(ref|lfs|page|per_page)$/.test(name) ? [] : [value, encodeURIComponent(value)],
  )
  const secrets = [...values, ...logins, ...queries].filter((secret) => secret.length >= SHORTEST_SECRET)
  return secrets.reduce((hidden, secret) => hidden.replaceAll(secret, '***'), text)
}

function passwordOf(base64: string): string {
  return Buffer.from(base64, 'base64')
    .toString()
    .replace(/^[^:]*:/, '')
}

async function startOfBody(response: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = []
  try {
    for await (const chunk of chunksOf(bodyOf(response, 'the response', silentReporter))) {
      chunks.push(chunk)
      if (Buffer.concat(chunks).length > 10 * BODY_EXCERPT) break
    }
  } catch {
    // The status is the news; a body that breaks off is shown as far as it came.
  }
  return Buffer.concat(chunks).toString()
}
