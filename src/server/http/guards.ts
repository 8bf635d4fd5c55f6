// Who may call the server. A browser on this machine reaches loopback too, on behalf of any page it shows.
import type { IncomingHttpHeaders } from 'node:http'
import { SortliteError } from '../../common/errors.js'

/** Whether a host name or address, as `listen` or a URL spells it, stays on this machine. */
export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host)
}

function refusal(status: number, reason: string): SortliteError {
  return new SortliteError('security_exception', reason, { status })
}

/** A page can point its own domain at 127.0.0.1, but the browser still names that domain in `Host`. */
export function checkHost({ host = '' }: IncomingHttpHeaders): void {
  if (!isLoopback(host.replace(/:\d+$/, ''))) {
    throw refusal(403, `the host [${host}] is not allowed; use [localhost] or [127.0.0.1]`)
  }
}

/** Browsers send `Origin` with every write, and `Sec-Fetch-Site` also with the GET of an image or a link. */
export function checkOrigin({ host, origin, 'sec-fetch-site': site }: IncomingHttpHeaders): void {
  const otherOrigin = origin !== undefined && origin !== `http://${host}`
  if (otherOrigin || site === 'cross-site' || site === 'same-site') {
    throw refusal(403, 'requests from web pages on other origins are not allowed')
  }
}

export type Guard = (headers: IncomingHttpHeaders) => void

export async function keyGuard(key: string): Promise<Guard> {
  // Loaded here, as nothing else in the library needs it at the start.
  const { createHash, timingSafeEqual } = await import('node:crypto')
  // Digests have one length, so the time taken tells nothing about the key.
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest()
  return ({ authorization }) => {
    if (authorization === undefined) throw refusal(401, 'missing authentication credentials for REST request')
    if (!offeredKeys(authorization).some((offered) => timingSafeEqual(digest(offered), digest(key)))) {
      throw refusal(401, 'unable to authenticate with provided credentials')
    }
  }
}

/** Basic authentication holds `user:key` in Base64, and so does an API key given to a client with an id. */
function offeredKeys(authorization: string): string[] {
  const [, scheme = '', token = ''] = /^(\S+) +(.*)$/.exec(authorization) ?? []
  const pair = Buffer.from(token, 'base64').toString()
  const password = pair.slice(pair.indexOf(':') + 1)
  switch (scheme.toLowerCase()) {
    case 'apikey':
      return [token, password]
    case 'bearer':
      return [token]
    case 'basic':
      return [password]
    default:
      return []
  }
}
