import { once } from 'node:events'
import { createServer, type IncomingMessage, type RequestListener } from 'node:http'
import type { AddressInfo } from 'node:net'
import { onTestFinished } from 'vitest'
import { sandbox } from './command.js'

export const SECRET = 's3cret-value'

/** A server on the loopback interface, until the test ends. */
export async function serve(answer: RequestListener, server = createServer()) {
  const requests: IncomingMessage[] = []
  server.on('request', (request) => requests.push(request)).on('request', answer)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  const { port } = server.address() as AddressInfo
  return { origin: `http://127.0.0.1:${port}`, port, requests, server }
}

/** Runs the command with tokens set. Both APIs are always moved to `origin`, so that nothing can leave this machine. */
export function run(origin: string, words: string[], more = {}) {
  const env = { GITHUB_API_URL: origin, CI_API_V4_URL: `${origin}/api/v4/`, GH_TOKEN: SECRET, GITLAB_TOKEN: SECRET }
  return sandbox().start(words.includes('--snapshot') ? words : [...words, '-c'], { ...env, ...more }).ended
}
