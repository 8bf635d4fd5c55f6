import { unescape as percentDecode } from 'node:querystring'
import { illegalArgument } from '../common/errors.js'
import { backOff, type RetryOptions, shouldRetry } from './back-off.js'
import { type Endpoint, readAnswer, remoteError } from './endpoint.js'

/** An Elasticsearch or OpenSearch cluster, or another `sortlite serve`. */
export interface Cluster extends RetryOptions {
  /** Its base URL, which may hold `user:password@`. */
  readonly url: string
  /** An API key in its encoded form. */
  readonly apiKey?: string
  /** `user:password`, for basic authentication. */
  readonly user?: string
}

export function clusterEndpoint(cluster: Cluster): Endpoint {
  const url = parseUrl(cluster.url)
  const base = url.origin + url.pathname.replace(/\/+$/, '')
  const { authorization, hideSecrets } = credentials(cluster, url)

  async function send(method: string, path: string, body?: string): Promise<[Response, string]> {
    const headers = {
      accept: 'application/json',
      'content-type': path.endsWith('/_bulk') ? 'application/x-ndjson' : 'application/json',
      ...(authorization && { authorization }),
    }
    try {
      const response = await fetch(base + path, { method, headers, body, redirect: 'manual' })
      return [response, await response.text()]
    } catch (error) {
      const { message, code } = ((error as Error).cause ?? error) as NodeJS.ErrnoException
      throw remoteError(`no answer from [${base}]: ${message || code}`)
    }
  }

  return async (method, path, body) => {
    for (let attempt = 0; ; attempt++) {
      const [{ status, headers }, text] = await send(method, path, body)
      if (status >= 300 && status < 400) {
        // Following it would hand the credentials and the data to whoever it names.
        const location = hideSecrets(headers.get('location') ?? '')
        throw remoteError(
          `[${base}] redirects to [${location}]; if you trust that address, give it as the URL`,
        )
      }
      if (!shouldRetry(status, attempt, cluster))
        return readAnswer(status, status < 300 ? text : hideSecrets(text))
      await backOff(attempt, cluster, Number(headers.get('retry-after')) || 0)
    }
  }
}

/** No message repeats the text, as it may hold a password. */
function parseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (!url || !['http:', 'https:'].includes(url.protocol) || url.search || url.hash) {
    throw illegalArgument("the cluster's URL must look like [http://host:9200] or [https://host/prefix]")
  }
  return url
}

interface Credentials {
  readonly authorization?: string
  /** Cleans a text that is about to be shown: a proxy's error page may quote the request. */
  hideSecrets(text: string): string
}

function credentials({ apiKey, user }: Cluster, url: URL): Credentials {
  const inUrl = url.username || url.password ? percentDecode(`${url.username}:${url.password}`) : undefined
  if ([apiKey, user, inUrl].filter((given) => given !== undefined).length > 1) {
    throw illegalArgument('give only one of an API key, a user, and a user in the URL')
  }
  if (apiKey !== undefined) {
    if (!/^[!-~]+$/.test(apiKey)) throw illegalArgument('an API key is ASCII text without blanks')
    return { authorization: `ApiKey ${apiKey}`, hideSecrets: hiding(apiKey) }
  }
  const pair = user ?? inUrl
  if (pair === undefined) return { hideSecrets: hiding() }
  if (!pair.includes(':')) throw illegalArgument('the user must be given as [name:password]')
  const token = Buffer.from(pair).toString('base64')
  return { authorization: `Basic ${token}`, hideSecrets: hiding(token, pair.slice(pair.indexOf(':') + 1)) }
}

function hiding(...secrets: string[]): (text: string) => string {
  return (text) => secrets.filter(Boolean).reduce((clean, secret) => clean.replaceAll(secret, '***'), text)
}
