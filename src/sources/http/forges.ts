/** GitHub and GitLab addresses, as requests to their REST APIs. */
import type { IncomingMessage } from 'node:http'
import { UsageError } from '../../support/errors.js'
import type { HeaderList } from './http-headers.js'
import { decodePart } from './http.js'
import type { Remote } from './remote.js'

/** One reading of an address. A ref or a GitLab project may hold slashes, and a ref an @, so there can be several. */
interface Reading {
  readonly project: readonly string[]
  readonly path: readonly string[]
  readonly ref?: string
}

interface Forge {
  /** The first that is set holds the token. Advice names the last, which is the best known. */
  readonly tokenVariables: readonly string[]
  api(): string
  headers(token: string | undefined, wantsFile: boolean): HeaderList
  endpoint(reading: Reading): string
}

const FORGES: Readonly<Record<string, Forge>> = {
  github: {
    tokenVariables: ['GH_TOKEN', 'GITHUB_TOKEN'],
    api: () => process.env.GITHUB_API_URL || 'https://api.github.com',
    // The raw media type serves files of up to 100 MB; the default one leaves out the content above 1 MB.
    headers: (token, wantsFile) => [
      ['accept', wantsFile ? 'application/vnd.github.raw+json' : 'application/vnd.github+json'],
      ...(token ? [['authorization', `Bearer ${token}`] as const] : []),
    ],
    endpoint({ project, path, ref }) {
      const repository = `/repos/${project.map(encodeURIComponent).join('/')}`
      if (path.length === 0) return repository
      return `${repository}/contents/${path.map(encodeURIComponent).join('/')}${ref ? `?ref=${encodeURIComponent(ref)}` : ''}`
    },
  },
  gitlab: {
    tokenVariables: ['GITLAB_TOKEN'],
    api: () => process.env.CI_API_V4_URL || 'https://gitlab.com/api/v4',
    headers: (token) => (token ? [['private-token', token]] : []),
    endpoint({ project, path, ref = 'HEAD' }) {
      const repository = `/projects/${encodeURIComponent(project.join('/'))}`
      if (path.length === 0) return repository
      // Without lfs=true, a file in LFS comes as its pointer.
      return `${repository}/repository/files/${encodeURIComponent(path.join('/'))}/raw?ref=${encodeURIComponent(ref)}&lfs=true`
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
  const tokenVariable = forge.tokenVariables.find((name) => process.env[name])
  const token = tokenVariable && process.env[tokenVariable]!.trim()
  return {
    name: scheme ? address : address.replace(/[?#].*/s, ''),
    candidates: readings.map((reading) => ({
      url: new URL(api + forge.endpoint(reading)),
      fileName: reading.path.at(-1),
    })),
    headers: forge.headers(token, readings[0]!.path.length > 0),
    isForge: true,
    advice: (response, isSignedIn) =>
      rateLimitAdvice(response, isSignedIn ? undefined : forge.tokenVariables.at(-1)) ??
      (isSignedIn
        ? signedInAdvice(response, tokenVariable ? `the token in ${tokenVariable}` : 'the token given with -H')
        : anonymousAdvice(response, forge.tokenVariables.at(-1)!)),
  }
}

function segmentsOf(path: string): string[] {
  const segments = path.split('/').filter((segment) => segment !== '' && segment !== '.')
  if (segments.some((segment) => decodePart(segment) === '..'))
    throw new UsageError('a repository path cannot hold ".."')
  return segments
}

/** The last @ is taken to start the ref, and then each earlier one. */
function shortReadings(kind: string, text: string): Reading[] {
  // An @ that opens a segment is part of a name, as in packages/@scope/.
  const marks = [...text.matchAll(/(?<!\/)@(?=.)/gs)].map(({ index }) => index).reverse()
  const withRef = marks.flatMap((at) => projectReadings(kind, text.slice(0, at), text.slice(at + 1)))
  const readings = marks[0] === text.lastIndexOf('@') ? withRef : [...projectReadings(kind, text), ...withRef]
  if (readings.length === 0) throw new UsageError(`a ${kind}:// address is written ${kind}://OWNER/REPO[/PATH][@REF]`)
  return readings
}

function projectReadings(kind: string, location: string, ref?: string): Reading[] {
  const segments = segmentsOf(location)
  if (segments.length < 2) return []
  const splits = kind === 'gitlab' ? segments.length - 1 : 1
  return Array.from({ length: splits }, (_, extra) => ({
    project: segments.slice(0, 2 + extra),
    path: segments.slice(2 + extra),
    ref,
  }))
}

function pageReadings(kind: string, segments: readonly string[]): Reading[] {
  const projectEnd = kind === 'github' ? 2 : gitlabProjectEnd(segments)
  if (segments.length < 2 || projectEnd < 2) return []
  const project = segments
    .slice(0, projectEnd)
    .map((part, at) => (at === projectEnd - 1 ? part.replace(/\.git$/, '') : part))
  const [view, ...rest] = segments.slice(projectEnd + (kind === 'gitlab' && segments[projectEnd] === '-' ? 1 : 0))
  if (view === undefined) return [{ project, path: [] }]
  if (view !== 'blob' && view !== 'raw') return []
  return rest.slice(1).map((_, at) => ({ project, ref: rest.slice(0, at + 1).join('/'), path: rest.slice(at + 1) }))
}

/** GitLab's own pages, whose names no group may take. */
const GITLAB_SITE_PAGE =
  /^(-|\.well-known|admin|api|assets|dashboard|explore|groups|help|import|jwt|oauth|profile|projects|public|s|search|snippets|uploads|users|v2)$/
/** The views of a project that older addresses name with no `-` before them. No project or subgroup may be so named. */
const GITLAB_VIEW = /^(badges|blame|blob|builds|commits|edit|files|find_file|new|raw|refs|tree|wikis)$/
/** The ends of other addresses under a project: an attachment, a snippet, or a page asked for as data. */
const GITLAB_RESOURCE = /(^|\/)(uploads\/[\da-f]{32}\/|snippets\/\d+(\/|$))|\.(json|csv|ya?ml)$/

/** How many of the segments name a project; 0 if the address is under none, or is no page of it. */
function gitlabProjectEnd(segments: readonly string[]): number {
  if (GITLAB_SITE_PAGE.test(segments[0] ?? '')) return 0
  const view = segments.findIndex((segment, at) => segment === '-' || (at >= 2 && GITLAB_VIEW.test(segment)))
  if (view >= 0) return segments[view] === '-' || segments[view] === 'blob' ? view : 0
  const isFeed = segments.at(-1)?.endsWith('.atom')
  return isFeed || GITLAB_RESOURCE.test(segments.slice(2).join('/')) ? 0 : segments.length
}

/** `unsetVariable` is where a token would go, if none was sent. */
function rateLimitAdvice({ statusCode, headers }: IncomingMessage, unsetVariable?: string): string | undefined {
  if (statusCode !== 429 && statusCode !== 403) return undefined
  const wait = Number(headers['retry-after'])
  if (wait > 0) return `the rate limit is used up; try again in ${wait} s`
  if (statusCode === 403 && headers['x-ratelimit-remaining'] !== '0') return undefined
  const reset = Number(headers['x-ratelimit-reset'] ?? headers['ratelimit-reset'])
  const until = reset > 0 && reset < 1e11 ? ` until ${new Date(reset * 1000).toISOString()}` : ''
  return `the rate limit is used up${until}${unsetVariable ? `; with ${unsetVariable} set, the limit is higher` : ''}`
}

function signedInAdvice({ statusCode }: IncomingMessage, token: string): string | undefined {
  if (statusCode === 404) return `check the repository, path and ref, and that ${token} may read the repository`
  if (statusCode === 401) return `${token} was not accepted; it may have expired`
  return statusCode === 403 ? `check that ${token} may read this repository` : undefined
}

function anonymousAdvice({ statusCode }: IncomingMessage, variable: string): string | undefined {
  if (statusCode === 404) return `check the repository, path and ref; a private repository needs ${variable}`
  return statusCode === 401 || statusCode === 403
    ? `set ${variable} to a token that may read this repository`
    : undefined
}
