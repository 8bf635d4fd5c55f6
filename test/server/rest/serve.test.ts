import { once } from 'node:events'
import { type IncomingMessage, request } from 'node:http'
import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { deflateSync, gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { serve } from '../../../src/server/http/serve.js'
import { type Sent, send, testServer } from '../../support/rest.js'
import { testStore } from '../../support/store.js'

const statusOf = async (url: string, sent?: Sent): Promise<number> => (await send(url, sent)).status

describe('who may call', () => {
  test('it listens on loopback, and any other address needs a key', async () => {
    const store = testStore()
    expect(await testServer(store)).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/)
    await expect(serve(store, { host: '0.0.0.0', port: 0 })).rejects.toThrow('a key is needed')
    await expect(serve(store, { port: 0, key: '' })).rejects.toThrow('the key must be')
  })

  test('a misspelt option does not start a server without its key', async () => {
    await expect(serve(testStore(), { port: 0, apiKey: 'secret' } as never)).rejects.toThrow(
      'unknown option [apiKey]',
    )
  })

  test.each([
    [{ host: 'localhost:9200' }, 200],
    [{ host: '[::1]:9200' }, 200],
    [{ host: 'shop.example' }, 403],
    [{ host: '127.0.0.1.shop.example' }, 403],
    [{ host: 'localhost:9200', origin: 'http://localhost:9200' }, 200],
    [{ host: 'localhost:9200', origin: 'http://localhost:3000' }, 403],
    [{ origin: 'null' }, 403],
    [{ 'sec-fetch-site': 'none' }, 200],
    [{ 'sec-fetch-site': 'cross-site' }, 403],
  ])('%j gives %i', async (headers, status) => {
    expect(await statusOf(await testServer(testStore()), { headers })).toBe(status)
  })

  const base64 = (text: string): string => Buffer.from(text).toString('base64')

  test.each([
    ['ApiKey s3cret', 200],
    [`ApiKey ${base64('id:s3cret')}`, 200],
    ['bearer s3cret', 200],
    [`Basic ${base64('anyone:s3cret')}`, 200],
    [`Basic ${base64('s3cret:')}`, 401],
    ['ApiKey s3cre', 401],
    ['s3cret', 401],
  ])('with a key, %s gives %i', async (authorization, status) => {
    const url = await testServer(testStore(), { key: 's3cret' })
    expect(await statusOf(url, { headers: { authorization } })).toBe(status)
  })

  test('a request without the key changes nothing', async () => {
    const store = testStore()
    const { status, headers } = await send(`${await testServer(store, { key: 's3cret' })}/shop`, {
      method: 'PUT',
    })
    expect([status, headers['www-authenticate']]).toEqual([401, expect.stringContaining('Basic')])
    expect(store.indices.exists({ index: 'shop' })).toBe(false)
  })
})

describe('bodies', () => {
  const put = async (sent: Sent): Promise<number> =>
    statusOf(`${await testServer(testStore(), { maxBodyBytes: 1000 })}/shop/_doc/1`, {
      method: 'PUT',
      ...sent,
    })

  test.each([
    ['application/json; charset=utf-8', 201],
    ['application/vnd.elasticsearch+json; compatible-with=9', 201],
    ['text/plain', 201],
    ['application/x-www-form-urlencoded', 406],
    ['application/yaml', 406],
  ])('%s gives %i', async (type, status) => {
    expect(await put({ body: '{}', headers: { 'content-type': type } })).toBe(status)
  })

  const large = JSON.stringify({ text: 'a'.repeat(100_000) })

  test.each([
    ['gzip', gzipSync('{}'), 'gzip', 201],
    ['deflate', deflateSync('{}'), 'deflate', 201],
    ['a byte-order mark', Buffer.from('\ufeff{}'), 'identity', 201],
    ['broken gzip', gzipSync('{}').subarray(0, 12), 'gzip', 400],
    ['another encoding', Buffer.from('{}'), 'br', 400],
    ['invalid UTF-8', Buffer.from('{"a":"\xe9"}', 'latin1'), 'identity', 400],
    ['too much', Buffer.from(large), 'identity', 413],
    ['too much once unpacked', gzipSync(large), 'gzip', 413],
  ])('%s', async (_, body, encoding, status) => {
    expect(await put({ body, headers: { 'content-encoding': encoding } })).toBe(status)
  })

  test('a declared length over the limit is refused', async () => {
    const url = await testServer(testStore(), { maxBodyBytes: 1000 })
    expect((await fetch(`${url}/shop/_doc`, { method: 'POST', body: large })).status).toBe(413)
  })

  test('a GET may have one', async () => {
    const { body } = await send(`${await testServer(testStore())}/_search`, { body: '{"size":-1}' })
    expect(body).toContain('[size] parameter cannot be negative')
  })
})

test('a URL that is not percent-encoded gets a reason', async () => {
  const { hostname, port } = new URL(await testServer(testStore()))
  const socket = connect(Number(port), hostname).end('GET /_search?q=é HTTP/1.1\r\nhost: localhost\r\n\r\n')
  expect(await text(socket)).toMatch(/^HTTP\/1.1 400 .*percent-encode/s)
})

describe('start and end', () => {
  test('a port in use is a clear error', async () => {
    const store = testStore()
    const port = Number(new URL(await testServer(store)).port)
    await expect(serve(store, { port })).rejects.toThrow('the port is in use')
  })

  test('`close` finishes the request under way', async () => {
    const store = testStore()
    const server = await serve(store, { port: 0 })
    const headers = { 'content-type': 'application/json', expect: '100-continue' }
    const writing = request(`${server.url}/shop/_doc/1`, { method: 'PUT', headers })
    await once(writing, 'continue')

    const closed = server.close()
    const [response] = (await once(writing.end('{}'), 'response')) as [IncomingMessage]
    response.resume()
    await closed
    expect([response.statusCode, response.headers.connection]).toEqual([201, 'close'])
    expect(store.count({ index: 'shop' }).count).toBe(1)
  })
})
