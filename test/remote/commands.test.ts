import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { CHECKOUT, type Exit, run, testFolder } from '../support/programs.js'
import { testServer } from '../support/rest.js'
import { testStore } from '../support/store.js'

const BIN = join(CHECKOUT, 'bin/sortlite.js')

test('`serve` says where it listens, wants its key, and ends cleanly on a signal', async () => {
  const env = { ...process.env, SORTLITE_DATA: testFolder(), SORTLITE_API_KEY: 's3cret' }
  const server = spawn(process.execPath, [BIN, 'serve', '--port', '0'], { env })
  onTestFinished(() => void server.kill('SIGKILL'))
  const url = String(await once(server.stdout, 'data'))
    .replace('Listening on ', '')
    .trim()

  expect((await fetch(url)).status).toBe(401)
  expect((await fetch(url, { headers: { authorization: 'ApiKey s3cret' } })).status).toBe(200)
  server.kill('SIGTERM')
  expect(await once(server, 'exit')).toEqual([0, null])
})

test('`pull` and `push` say what they copied and what they did not', async () => {
  const cluster = testStore()
  for (const price of [20, 4, 300]) cluster.index({ index: 'shop', id: `p${price}`, document: { price } })
  cluster.indices.create({ index: 'small', mappings: { properties: { price: { type: 'byte' } } } })
  const url = await testServer(cluster, { key: 's3cret' })
  const env = { SORTLITE_DATA: testFolder(), SORTLITE_REMOTE_API_KEY: 's3cret' }
  const sortlite = (...args: string[]): Promise<Exit> => run(process.execPath, [BIN, ...args], { env })

  expect(await sortlite('pull', url, 'shop', '--query', '{"range": {"price": {"gt": 5}}}')).toEqual({
    code: 0,
    stdout: 'Copied 2 documents to [shop]\n',
    stderr: '',
  })
  expect((await sortlite('pull', url, 'shop', '--as', 'cheap', '-q', 'price:<5')).stdout).toBe(
    'Copied 1 document to [cheap]\n',
  )
  expect(await sortlite('push', 'shop', url)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--append'),
  })
  expect(await sortlite('push', 'shop', url, '--as', 'small', '--append')).toEqual({
    code: 1,
    stdout: 'Copied 1 document to [small]; 1 failed\n',
    stderr: expect.stringMatching(/^document \[p300\]: document_parsing_exception.*\n$/),
  })
})
