// Tests the installed package, not the source: on Node 24, with better-sqlite3 13 and the official client 9.
import { readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { describe, expect, onTestFinished, test } from 'vitest'
import { type CaseRequest, caseFiles, runCaseWith } from '../../support/cases.js'
import { output } from '../../support/programs.js'
import { numbered, SLOW_SORT } from '../../support/worker.js'
import { compileWithEstypes } from '../estypes.js'

const app = process.env.SORTLITE_APP ?? ''
const require = createRequire(join(app, 'app.js'))
const { open, serve } = require('sortlite')
const { openWorker } = require('sortlite/worker')
const { clientOptions } = require('sortlite/elasticsearch')
const { Client } = require('@elastic/elasticsearch')

function closed<Resource extends { close(): unknown }>(resource: Resource): Resource {
  onTestFinished(async () => void (await resource.close()))
  return resource
}

/** The response is taken as a stream, so that the client neither rounds a number nor throws for a status. */
function through(client: typeof Client) {
  return async ({ method, url, body }: CaseRequest) => {
    const [path, ...query] = url.split('?')
    const request = { method, path, querystring: query.join('?'), body }
    const response = await client.transport.request(request, {
      asStream: true,
      meta: true,
      ignore: ERROR_STATUSES,
    })
    return { status: response.statusCode, body: method === 'HEAD' ? '' : await text(response.body) }
  }
}

const ERROR_STATUSES = Array.from({ length: 200 }, (_, offset) => 400 + offset)

const CLIENTS = {
  'in process': async () => new Client(clientOptions(closed(open()))),
  'over HTTP': async () => closed(new Client({ node: closed(await serve(closed(open()), { port: 0 })).url })),
}

test('these are the versions under test', () => {
  const major = (name: string) =>
    JSON.parse(readFileSync(join(app, 'node_modules', name, 'package.json'), 'utf8')).version.split('.')[0]
  expect([
    process.versions.node.split('.')[0],
    major('better-sqlite3'),
    major('@elastic/elasticsearch'),
  ]).toEqual(['24', '13', '9'])
})

describe.each(Object.entries(CLIENTS))('the client %s', (_, connect) => {
  describe.each(caseFiles())('%s', (_, cases) => {
    for (const conformance of cases)
      test(conformance.name, async () => runCaseWith(through(await connect()), conformance))
  })

  test('its typed calls and its helpers work', async () => {
    const client = await connect()
    const datasource = [{ price: 20 }, { price: 4 }, { price: 9 }]
    await client.indices.create({ index: 'shop', mappings: { properties: { price: { type: 'long' } } } })
    await client.helpers.bulk({
      datasource,
      onDocument: () => ({ index: { _index: 'shop' } }),
      refreshOnCompletion: true,
    })
    const scrolled = await Array.fromAsync(
      client.helpers.scrollDocuments({ index: 'shop', sort: 'price', size: 2 }),
    )
    expect(scrolled).toEqual([{ price: 4 }, { price: 9 }, { price: 20 }])
    const { id } = await client.openPointInTime({ index: 'shop', keep_alive: '1m' })
    const first = await client.search({ pit: { id }, sort: [{ price: 'desc' }], size: 1 })
    const next = await client.search({
      pit: { id },
      sort: [{ price: 'desc' }],
      search_after: first.hits.hits[0].sort,
    })
    expect(next.hits.hits.map(({ _source }) => _source.price)).toEqual([9, 4])
    expect((await client.closePointInTime({ id })).num_freed).toBe(1)
  })
})

test('a worker searches, is aborted, and can be left running at exit', async () => {
  const store = closed(await openWorker())
  await store.bulk({ index: 'shop', operations: numbered(2000) })
  const slow = store.search({ sort: SLOW_SORT }, { signal: AbortSignal.timeout(100) })
  await expect(slow).rejects.toMatchObject({ type: 'task_cancelled_exception' })
  expect((await store.search({ sort: 'n:desc', size: 1 })).hits.hits[0].sort).toEqual([1999])

  const program = `
    require('sortlite/worker').openWorker(${JSON.stringify(store.dir)}).then((store) => {
      store.search({ sort: ${JSON.stringify(SLOW_SORT)} })
      setTimeout(() => process.exit(), 200)
    })`
  expect(await output(process.execPath, ['-e', program], { cwd: app })).toBe('')
})

test('the CLI imports and sorts', async () => {
  const sortlite = (...args: string[]) =>
    output(join(app, 'node_modules/.bin/sortlite'), [...args, '--data', 'data'], { cwd: app })
  writeFileSync(join(app, 'shop.csv'), 'name,price\nlamp,20\ncup,4\n')
  await sortlite('import', 'shop', 'shop.csv')
  expect(JSON.parse(await sortlite('search', 'shop', '--sort', 'price')).hits.hits[0]._source.name).toBe(
    'cup',
  )
})

test("values typed with this client's `estypes` are accepted", async () => {
  expect(await compileWithEstypes(app)).toBe('')
})
