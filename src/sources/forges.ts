/** GitHub and GitLab addresses, as requests to their REST APIs. */
import type { IncomingMessage } from 'node:http'
import { UsageError } from '../support/errors.js'
import { decodePart, type HeaderList, type Remote } from './http.js'

/** One reading of an address. A ref or a GitLab project may hold slashes, so there can be several. */
interface Reading {
  readonly project: readonly string[]
  readonly path: readonly string[]
  readonly ref?: string
}

interface Forge {
  readonly tokenVariable: string
  api(): string
  headers(wantsFile: boolean): HeaderList
  endpoint(reading: Reading): string
}

const bearer = (token: string | undefined): HeaderList => (token ? [['authorization', `Bearer ${token.trim()}`]] : [])

const FORGES: Readonly<Record<string, Forge>> = {
  github: {
    tokenVariable: 'GITHUB_TOKEN',
    api: () => process.env.GITHUB_API_URL || 'https://api.github.com',
    // The raw media type serves files of up to 100 MB; the default one leaves out the content above 1 MB.
    headers: (wantsFile) => [
      ['accept', wantsFile ? 'application/vnd.github.raw+json' : 'application/vnd.github+json'],
      ...bearer(process.env.GITHUB_TOKEN || process.env.GH_TOKEN),
    ],
    endpoint({ project, path, ref }) {
      const repository = `/repos/${project.map(encodeURIComponent).join('/')}`
      if (path.length === 0) return repository
      return `${repository}/contents/${path.map(encodeURIComponent).join('/')}${ref ? `?ref=${encodeURIComponent(ref)}` : ''}`
    },
  },
  gitlab: {
    tokenVariable: 'GITLAB_TOKEN',
    api: () => process.env.CI_API_V4_URL || 'https://gitlab.com/api/v4',
    headers: () => (process.env.GITLAB_TOKEN ? [['private-token', process.env.GITLAB_TOKEN.trim()]] : []),
    endpoint({ project, path, ref = 'HEAD' }) {
      const repository = `/projects/${encodeURIComponent(project.join('/'))}`
      if (path.length === 0) return repository
      return `${repository}/repository/files/${encodeURIComponent(path.join('/'))}/raw?ref=${encodeURIComponent(ref)}`
    },
  },
}

/** Undefined if the address is not a repository or a file on one of these sites. */
export function forgeRequests(address: string): Remote | undefined {
  const [, scheme, short] = /^(github|gitlab):\/\/(.*)$/is.exec(address) ?? []
  const [, site, page] = /^(?:https?:\/\/)?(?:www\.)?(github|gitlab)\.com\/([^?#]*)/i.exec(address) ?? []
  const kind = (scheme ?? site)?.toLowerCase()
  if (kind === undefined) return undefined
  const readings = scheme ? shortReadings(kind, short!) : pageReadings(kind, segmentsOf(page!).map(decodePart))
  if (readings.length === 0) return undefined
  const forge = FORGES[kind]!
  const api = forge.api().replace(/\/+$/, '')
  if (!/^https?:/.test(api) || !URL.canParse(api))
    throw new UsageError(`the ${kind} API address in the environment is not an http(s) address`)
  const fileName = readings[0]!.path.at(-1)
  return {
    name: scheme ? address : address.replace(/[?#].*/s, ''),
    fileName,
    urls: readings.map((reading) => new URL(api + forge.endpoint(reading))),
    headers: forge.headers(fileName !== undefined),
    advice: (response) => advice(forge, response),
  }
}

function segmentsOf(path: string): string[] {
  const segments = path.split('/').filter((segment) => segment !== '' && segment !== '.')
  if (segments.some((segment) => decodePart(segment) === '..'))
    throw new UsageError('a repository path cannot hold ".."')
  return segments
}

function shortReadings(kind: string, text: string): Reading[] {
  // An @ that opens a segment is part of a name, as in packages/@scope/.
  const [, location = '', ref] = /^(.*?)(?:(?<!\/)@([^@]+))?$/s.exec(text) ?? []
  const segments = segmentsOf(location)
  if (segments.length < 2) throw new UsageError(`a ${kind}:// address is written ${kind}://OWNER/REPO[/PATH][@REF]`)
  const splits = kind === 'gitlab' ? segments.length - 1 : 1
  return Array.from({ length: splits }, (_, extra) => ({
    project: segments.slice(0, 2 + extra),
    path: segments.slice(2 + extra),
    ref,
  }))
}

function pageReadings(kind: string, segments: readonly string[]): Reading[] {
  if (segments.length < 2 || (kind === 'gitlab' && segments[0] === 'api')) return []
  const dash = segments.indexOf('-')
  const projectEnd = kind === 'github' || segments[2] === 'blob' ? 2 : dash < 0 ? segments.length : dash
  const project = segments
    .slice(0, projectEnd)
    .map((part, at) => (at === projectEnd - 1 ? part.replace(/\.git$/, '') : part))
  const [view, ...rest] = segments.slice(projectEnd + (dash === projectEnd ? 1 : 0))
  if (view === undefined) return [{ project, path: [] }]
  if (view !== 'blob' && view !== 'raw') return []
  return rest.slice(1).map((_, at) => ({ project, ref: rest.slice(0, at + 1).join('/'), path: rest.slice(at + 1) }))
}

function advice({ tokenVariable }: Forge, { statusCode, headers }: IncomingMessage): string | undefined {
  const wait = Number(headers['retry-after'])
  if (statusCode === 429 || statusCode === 403) {
    if (wait > 0) return `the rate limit is used up; try again in ${wait} s`
    if (statusCode === 429 || headers['x-ratelimit-remaining'] === '0') {
      const reset = Number(headers['x-ratelimit-reset'] ?? headers['ratelimit-reset'])
      const until = reset > 0 && reset < 1e11 ? ` until ${new Date(reset * 1000).toISOString()}` : ''
      return `the rate limit is used up${until}; with ${tokenVariable} set, the limit is higher`
    }
  }
  if (statusCode === 404) return `check the repository, path and ref; a private repository needs ${tokenVariable}`
  return statusCode === 401 || statusCode === 403
    ? `check that ${tokenVariable} is set, and may read this repository`
    : undefined
}
