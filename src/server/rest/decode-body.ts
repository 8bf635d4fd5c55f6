import { isUtf8 } from 'node:buffer'
import { unzipSync } from 'node:zlib'
import { contentError, illegalArgument, SortliteError, unsupported } from '../../common/errors.js'

export function bodyTooLarge(limit: number): SortliteError {
  const reason = `the request body is larger than the limit of [${limit}] bytes`
  return new SortliteError('content_too_long_exception', reason, { status: 413 })
}

/** The text of a request body. `limit` holds after decompression too. */
export function decodeBody(sent: Buffer, contentEncoding: string | undefined, limit: number): string {
  const bytes = sent.length > 0 ? decompress(sent, contentEncoding?.toLowerCase() ?? 'identity', limit) : sent
  if (bytes.length > limit) throw bodyTooLarge(limit)
  if (!isUtf8(bytes)) throw contentError('Invalid UTF-8 in the request body')
  const text = bytes.toString()
  return text.startsWith('\ufeff') ? text.slice(1) : text
}

function decompress(bytes: Buffer, encoding: string, limit: number): Buffer {
  if (encoding === 'identity') return bytes
  if (encoding !== 'gzip' && encoding !== 'deflate') throw unsupported(`the content encoding [${encoding}]`)
  try {
    return unzipSync(bytes, { maxOutputLength: limit })
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw bodyTooLarge(limit)
    throw illegalArgument(`the request body is not valid [${encoding}]`)
  }
}
