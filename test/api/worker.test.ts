import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { double, open } from '../../src/index.js'
import { openWorker } from '../../src/worker.js'
import { CHECKOUT, output, testFolder } from '../support/programs.js'
import { failure, testStore } from '../support/store.js'
import { nextThread, numbered, rejection, SLOW_SORT, testWorker } from '../support/worker.js'

describe('calls', () => {
  test('a worker has every method of a store', async () => {
    const names = (store: object): unknown =>
      Object.entries(store)
        .map(([name, value]) => [name, typeof value === 'object' ? names(value) : typeof value])
        .sort()
    expect(names(await testWorker())).toEqual(names(testStore()))
  })

  test('they run in the order in which they were made, and answer as a store does', async () => {
    const [store, worker] = [testStore({ bigint: true }), await testWorker({ bigint: true })]
    const document = {
      big: 2n ** 62n + 1n,
      whole: double(4),
      day: new Date(0),
      zero: -0,
      text: '\ud800é',
      tiny: 1e-7,
      ['__proto__']: 1,
    }
    const write = { index: 'shop', id: '1', document }
    const search = { index: 'shop', sort: ['big', 'whole'], filter_path: 'hits' }
    expect(await Promise.all([worker.index(write), worker.search(search)])).toStrictEqual([
      store.index(write),
      store.search(search),
    ])
    expect(await worker.indices.getMapping()).toStrictEqual(store.indices.getMapping())
    const rounded = { ...search, sort: 'tiny', _source_excludes: 'big', fields: ['zero', 'whole'] }
    expect(await worker.search(rounded)).toStrictEqual(store.search(rounded))
    expect(await worker.check()).toStrictEqual(store.check())
    const copy = join(testFolder(), 'copy')
    await worker.snapshot(copy)
    expect(testStore({}, copy).count().count).toBe(1)
  })

  test.each([
    { index: 'nowhere' },
    { index: 'shop', sort: 'missing' },
    { index: 'shop', sort: { _script: { type: 'number', script: '1 +' } } },
    { index: 'shop', query: { bool: { must: { term: { n: { nonsense: 1 } } } } } },
    { size: Number.NaN },
    'text',
  ])('the failure of %j is the same error', async (request) => {
    const worker = await testWorker()
    await worker.bulk({ index: 'shop', operations: numbered(1) })
    const expected = failure(() => testStore({}, worker.dir).search(request as never))
    const { message, status, body, cause } = await rejection(worker.search(request as never))
    expect([message, status, body, cause?.type]).toEqual([
      expected.message,
      expected.status,
      expected.body,
      expected.cause?.type,
    ])
  })

  test('deprecations reach the listener before the answer', async () => {
    const heard: string[] = []
    const worker = await testWorker({ onDeprecation: (message) => heard.push(message) })
    await worker.indices.create({ index: 'shop', include_type_name: false } as never)
    expect(heard).toEqual([expect.stringContaining('[include_type_name]')])
  })

  test('an option other than `signal` is refused', async () => {
    const worker = await testWorker()
    expect((await rejection(worker.search({}, { ignore: [404] } as never))).reason).toContain('[ignore]')
    expect((await rejection(worker.search({}, { signal: true } as never))).reason).toContain('AbortSignal')
  })
})

describe('scan', () => {
  test('it gives every hit in order, and does not see the writes of its loop', async () => {
    const worker = await testWorker()
    await worker.bulk({ index: 'shop', operations: numbered(600) })
    const seen: unknown[] = []
    for await (const hit of worker.scan<{ n: number }>({ index: 'shop', sort: 'n:desc' })) {
      if (seen.push(hit._source?.n) === 1) await worker.delete({ index: 'shop', id: '0' })
    }
    expect(seen).toEqual(Array.from({ length: 600 }, (_, at) => 599 - at))
  })

  test('a loop that ends early frees its snapshot', async () => {
    const worker = await testWorker()
    await worker.bulk({ index: 'shop', operations: numbered(300) })
    // A store holds at most 100 snapshots at a time.
    for (let round = 0; round < 110; round++) {
      for await (const hit of worker.scan({ index: 'shop', sort: 'n', _source: false })) {
        expect(hit._id).toBe('0')
        break
      }
    }
  })

  test('an abort ends it at the next hit', async () => {
    const worker = await testWorker()
    await worker.bulk({ index: 'shop', operations: numbered(5) })
    const controller = new AbortController()
    const hits = worker.scan({ index: 'shop' }, { signal: controller.signal })
    await hits.next()
    controller.abort()
    expect((await rejection(hits.next())).type).toBe('task_cancelled_exception')
  })
})

describe('aborting', () => {
  test('a running search stops, and the store goes on', async () => {
    const worker = await testWorker()
    await worker.bulk({ index: 'shop', operations: numbered(2000) })
    const slow = worker.search({ index: 'shop', sort: SLOW_SORT }, { signal: AbortSignal.timeout(100) })
    expect((await rejection(slow)).type).toBe('task_cancelled_exception')
    expect((await worker.count({ index: 'shop' }, { signal: AbortSignal.timeout(20_000) })).count).toBe(2000)
  })

  test('a write that has not begun is not made', async () => {
    const worker = await testWorker()
    await worker.bulk({ index: 'shop', operations: numbered(2000) })
    const controller = new AbortController()
    const { signal } = controller
    const reading = new AbortController()
    const slow = rejection(worker.search({ index: 'shop', sort: SLOW_SORT }, { signal: reading.signal }))
    const queued = rejection(worker.delete({ index: 'shop', id: '1' }, { signal }))
    controller.abort()
    const late = rejection(worker.delete({ index: 'shop', id: '2' }, { signal }))
    expect([(await queued).type, (await late).type]).toEqual(Array(2).fill('task_cancelled_exception'))
    reading.abort()
    await slow
    expect((await worker.count({ index: 'shop' })).count).toBe(2000)
  })

  test('whenever the abort comes, a write is whole and resolves, or is absent and rejects', async () => {
    const worker = await testWorker()
    for (const delay of [0, 1, 5, 20]) {
      const index = `after-${delay}`
      const signal = AbortSignal.timeout(delay)
      const written = await worker.bulk({ index, operations: numbered(2000) }, { signal }).then(
        () => 2000,
        () => 0,
      )
      expect((await worker.count({ index, ignore_unavailable: true })).count).toBe(written)
      const query = { match_all: {} }
      const request = { index, query, scroll_size: 100, ignore_unavailable: true }
      const left = await worker.deleteByQuery(request, { signal: AbortSignal.timeout(delay) }).then(
        () => 0,
        () => written,
      )
      expect((await worker.count({ index, ignore_unavailable: true })).count).toBe(left)
    }
  })
})

describe('opening and closing', () => {
  test('what `open` refuses is refused', async () => {
    const file = join(testFolder(), 'file')
    writeFileSync(file, '')
    for (const args of [
      [file],
      [`${file}-not`, { readonly: true }],
      [undefined, { readonly: true }],
      [undefined, { readOnly: true }],
      [{}],
    ] as Parameters<typeof open>[]) {
      expect((await rejection(openWorker(...args))).body).toEqual(failure(() => open(...args)).body)
    }
    expect((await rejection(openWorker(undefined, { nativeBinding: {} }))).reason).toContain('must be a path')
  })

  test('`close` waits for the calls before it, refuses later ones, and removes a throw-away store', async () => {
    const worker = await openWorker()
    const written = worker.bulk({ index: 'shop', operations: numbered(100) })
    const closed = worker.close()
    expect((await rejection(worker.count())).type).toBe('store_closed_exception')
    await Promise.all([closed, worker.close()])
    expect((await written).errors).toBe(false)
    expect(existsSync(worker.dir)).toBe(false)
  })

  test('a thread that dies rejects the pending calls and the later ones, and leaves the store whole', async () => {
    const dir = testFolder()
    const thread = nextThread()
    const worker = await testWorker({}, dir)
    await worker.bulk({ index: 'shop', operations: numbered(2000) })
    const pending = [
      worker.search({ index: 'shop', sort: SLOW_SORT }),
      worker.delete({ index: 'shop', id: '1' }),
    ].map(rejection)
    await sleep(50)
    await (await thread).terminate()
    const errors = await Promise.all([...pending, rejection(worker.count())])
    expect(errors.map(({ type }) => type)).toEqual(Array(3).fill('worker_died_exception'))
    const store = testStore({}, dir)
    expect([store.count().count, store.check().ok]).toEqual([2000, true])
  })

  test('a store that is left open neither holds the process nor stays on disk', async () => {
    const program = `
      import { openWorker } from 'sortlite/worker'
      const store = await openWorker()
      store.index({ index: 'shop', document: {} }).then(() => console.log(store.dir))`
    const dir = await output(process.execPath, ['--input-type=module', '-e', program], { cwd: CHECKOUT })
    expect(dir).toContain('sortlite-')
    expect(existsSync(dir.trim())).toBe(false)
  })
})
