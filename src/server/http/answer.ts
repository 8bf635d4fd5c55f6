import type { IncomingMessage } from 'node:http'
import { isJsonType } from '../rest/bodies.js'
import { bodyTooLarge, decodeBody } from '../rest/decode-body.js'
import { requestTo } from '../rest/dispatch.js'
import { errorResponse, plainErrorResponse, type RestResponse, withHeaders } from '../rest/response.js'
import type { Send } from '../rest/send.js'
import { checkHost, checkOrigin, type Guard } from './guards.js'

interface Policy {
  /** Elsewhere than on loopback the server goes by names that it cannot know, and has a key instead. */
  readonly loopback: boolean
  readonly checkKey: Guard | undefined
  readonly maxBodyBytes: number
}

/** Checks the caller, reads the body and runs the request. Never rejects. */
export async function answer(
  send: Send,
  request: IncomingMessage,
  policy: Policy,
  hangUp: AbortSignal,
): Promise<RestResponse> {
  const { method = 'GET', url = '/', headers } = request
  try {
    if (policy.loopback) checkHost(headers)
    checkOrigin(headers)
    policy.checkKey?.(headers)

    const bytes = await receive(request, policy.maxBodyBytes)
    const type = headers['content-type'] ?? ''
    if (bytes.length > 0 && !isJsonType(type)) {
      return plainErrorResponse(406, `Content-Type header [${type}] is not supported`)
    }
    const body = decodeBody(bytes, headers['content-encoding'], policy.maxBodyBytes)
    return await send(requestTo(method, url, body), hangUp)
  } catch (error) {
    const response = errorResponse(error)
    if (response.status !== 401) return response
    return withHeaders(response, { 'www-authenticate': 'Basic realm="sortlite", charset="UTF-8", ApiKey' })
  }
}

/** Past the limit the rest is read and dropped: a client that is cut off would not see the refusal. */
function receive(request: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (Number(request.headers['content-length']) > limit) return reject(bodyTooLarge(limit))
    const chunks: Buffer[] = []
    let length = 0
    request.on('data', (chunk: Buffer) => {
      length += chunk.length
      if (length <= limit) chunks.push(chunk)
      else reject(bodyTooLarge(limit))
    })
    request.on('end', () => resolve(Buffer.concat(chunks)))
    request.on('error', reject)
  })
}
