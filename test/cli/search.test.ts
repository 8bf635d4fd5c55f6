import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { open } from '../../src/index.js'
import { serve } from '../../src/server/http/serve.js'
import { run } from '../support/programs.js'
import { testStore } from '../support/store.js'
import { BIN, workplace } from './terminal.js'

const { folder, sortlite } = workplace(
  { 'body.json': '\ufeff{"sort": "stock"}' },
  mkdtempSync(join(tmpdir(), 'sortlite-test-')),
)
const data = join(folder, 'sortlite-data')
afterAll(() => rmSync(folder, { recursive: true, force: true }))

beforeAll(() => {
  const store = open(data)
  store.indices.create({
    index: 'shop',
    mappings: {
      properties: {
        name: { type: 'keyword' },
        stock: { type: 'integer' },
        at: { type: 'geo_point' },
        offers: { type: 'nested' },
      },
    },
  })
  const documents = {
    a: {
      name: 'Åsa',
      stock: -3,
      prices: [1, 9],
      sold: '2024-01-31',
      at: '59,18',
      offers: [
        { color: 'red', price: 5 },
        { color: 'blue', price: 1 },
      ],
    },
    b: {
      name: '東京',
      stock: 10,
      prices: 4,
      sold: '2023-05-01T09:30:00Z',
      at: '35,139',
      offers: [{ color: 'red', price: 3 }],
      note: 'big city',
    },
    c: { name: '=zed\u001b', prices: 9007199254740993n },
  }
  for (const [id, document] of Object.entries(documents)) store.index({ index: 'shop', id, document })
  store.bulk({
    index: 'many',
    operations: Array.from({ length: 10_500 }, (_, n) => [{ index: {} }, { n }]).flat(),
  })
  store.close()
})

async function ids(flags: string, stdin?: string): Promise<string> {
  const { stdout, stderr } = await sortlite(`search shop ${flags} --csv -f _id`, stdin)
  return stderr + stdout.split('\n').slice(1).join('')
}

test.concurrent.for([
  ['--sort stock:desc', 'bac'],
  ['--sort stock --missing first', 'cab'],
  ['--missing 0 --sort stock', 'acb'],
  ['--sort prices --mode max --size 2', 'ba'],
  ['--sort sold --missing 0 --desc --sort name', 'abc'],
  ['--near 35,140', 'bac'],
  ['--near at=35,140:desc --missing last', 'abc'],
  ['--script doc.prices.value*params.f --params {"f":-1}', 'cba'],
  ['--script doc.stock.empty?null:doc.stock.value --script-type long --missing first', 'cab'],
  ['--sort offers.price --nested offers', 'abc'],
  ['--sort offers.price --nested-filter offers.color:red', 'bac'],
  ['--sort name --collation sv,base --desc', 'bac'],
  ['--sort name --collation', 'cab'],
  ['--sort _id --ranking c,a', 'cab'],
  ['--sort _id:desc --allow-id-sort', 'cba'],
  ['-q city', 'b'],
  ['-q {"exists":{"field":"stock"}} -q stock:<0', 'a'],
  ['--sort stock --after -3', 'bc'],
  ['--sort prices --before [9007199254740993] --size 1', 'b'],
  ['--sort stock --from 2', 'c'],
  ['--body @body.json --sort name', 'abc'],
] as const)('search %s', async ([flags, order], { expect }) => {
  expect(await ids(flags)).toBe(order)
})

test('a body on standard input', async () => {
  expect(await ids('--body -', '{"sort": {"stock": "desc"}, "size": 1}')).toBe('b')
})

test('cursors', async () => {
  const token = /Next page: --cursor (\S+)/.exec(await ids('--sort stock -n 2 --cursor'))?.[1]
  expect(await ids(`--sort stock -n 2 --cursor ${token}`)).toMatch(/^Previous page: .*\nc$/s)
})

describe('output', () => {
  test("into a pipe is Elasticsearch's response, with every digit", async () => {
    const { stdout } = await sortlite('search shop --sort prices:desc --size 1')
    expect(JSON.parse(stdout).hits.total).toEqual({ value: 3, relation: 'eq' })
    expect(stdout).toContain('"sort":[9007199254740993]')
  })

  test('as a table', async () => {
    const { stdout, stderr } = await sortlite(
      'search shop --sort sold:desc --sort stock -f name,prices --table',
    )
    expect(stdout.split('\n')).toEqual([
      'sold ↓                  stock ↑  name                  prices',
      '--------------------  ---------  ----------  ----------------',
      '2024-01-31                   -3  Åsa                    [1,9]',
      '2023-05-01T09:30:00Z         10  東京                       4',
      '(missing)             (missing)  =zed\\u001b  9007199254740993',
      '',
    ])
    expect(stderr).toBe('3 hits\n')
  })

  test('as CSV and TSV, where a formula is text and a number is untouched', async () => {
    const flags = 'search shop --sort stock -f name,stock,prices'
    expect((await sortlite(`${flags} --csv`)).stdout).toBe(
      'name,stock,prices\nÅsa,-3,"[1,9]"\n東京,10,4\n\'=zed\u001b,,9007199254740993\n',
    )
    expect((await sortlite(`${flags} --tsv`)).stdout).toContain('\nÅsa\t-3\t[1,9]\n')
  })

  test('as CSV of one column, where a missing value still makes a row', async () => {
    expect((await sortlite('search shop --sort stock -f stock --csv')).stdout).toBe('stock\n-3\n10\n""\n')
  })

  test('as NDJSON', async () => {
    expect((await sortlite('search shop --sort stock -n 1 -f name --nl')).stdout).toBe(
      '{"_index":"shop","_id":"a","_score":null,"_source":{"name":"Åsa"},"sort":[-3]}\n',
    )
  })

  test('--all goes past the result window', async () => {
    const { hits } = JSON.parse((await sortlite('search many --sort n:desc --all')).stdout).hits
    expect(hits.map((hit: { sort: number[] }) => hit.sort[0])).toEqual(
      Array.from({ length: 10_500 }, (_, n) => 10_499 - n),
    )
    expect(JSON.parse((await sortlite('search many -q n:<0 --all')).stdout).hits.hits).toEqual([])
  })

  test('a closed pipe is quiet', async () => {
    const script = '("$0" "$1" search many --all --nl --data "$2"; echo "code $?" >&2) | head -1'
    const { stdout, stderr } = await run('sh', ['-c', script, process.execPath, BIN, data])
    expect(stdout.split('\n')).toHaveLength(2)
    expect(stderr).toBe('code 0\n')
  })
})

test.concurrent.for([
  ['shop --sort stok', /No mapping found for \[stok\].*\nhint: did you mean \[stock\]\?/],
  ['shop --sort stock:down', /hint: write stock:asc or stock:desc/],
  ['shop --sort name.keyword', /hint: \[name\] sorts by its own name/],
  ['shop --sort note', /Fielddata is disabled.*\nhint: sort by \[note.keyword\]/],
  ['shop --sort offers.price', /hint: add --nested offers/],
  ['shop --sort at', /hint: sort by distance with --near/],
  ['shop --sort _id', /hint: pass --allow-id-sort/],
  ['shop --script 1+', /compile error.*\n {2}1\+\n.*HERE/],
  ['shop --sort name --collation sv --strict', /unknown field \[collation\]/],
  ['shop --mode avg', /--mode needs a --sort/],
  ['shop --sort name --unit km', /--unit must follow a --near/],
  ['shop --csv --json', /cannot be used with/],
  ['shop --all --size 5', /cannot be used with/],
  ['shop --user a:b', /--user has no use without --url/],
  ['shop --body body.json', /not valid JSON.*\nhint: a file is given as @body.json/],
  ['shop --near Paris', /hint: a point is LAT,LON/],
  ['shop --sort sold --missing 2024-01-01', /hint: .*milliseconds/],
  ['many --size 10001', /hint: --all streams/],
  ['many --near 1,2', /needs a geo_point field/],
  ['shap', /no such index \[shap\].*\nhint: did you mean \[shop\]\?/],
] as const)('search %s fails', async ([flags, message], { expect }) => {
  expect(await sortlite(`search ${flags}`)).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  })
})

test('an older spelling and a failed index are warnings', async () => {
  expect(await ids('--body {"sort":{"stock":{"reverse":true}}}')).toMatch(/^warning: .*\[reverse\].*\nbac$/)
  const { code, stderr } = await sortlite('search shop,many --sort stock')
  expect(code).toBe(0)
  expect(stderr).toMatch(/the hits of \[many\] are left out.*\nhint: .*--unmapped-type/)
})

test.concurrent.for([
  ['stok:1', /^warning: the mapping has no field \[stok\]; did you mean \[stock\]\?\n$/],
  ['name.keyword:Åsa', /did you mean \[name\]\?/],
  ['(offers.color:red)', /^warning: \[offers.color\] is nested/],
  ['+sold:"2023-05-01T09:30:00Z"', /^b$/],
  ['_id:a', /^a$/],
] as const)('-q %s warns only of a field that cannot match', async ([query, output], { expect }) => {
  expect(await ids(`-q ${query}`)).toMatch(output)
})

test('--url sends the same request to a cluster', async () => {
  const server = await serve(testStore({ readonly: true }, data), { port: 0 })
  onTestFinished(() => server.close())
  for (const flags of ['--near 35,140 --sort sold --table', '--sort stock:desc --all --csv', '--sort stok']) {
    expect(await sortlite(`search shop ${flags} --url ${server.url}`)).toEqual(
      await sortlite(`search shop ${flags}`),
    )
  }
})

test('explain shows the plan, and why one hit is before another', async () => {
  expect((await sortlite('explain many --sort n')).stdout).toMatch(
    /Plan: +walk\nWhy: .*SQL: +select.*SQLite: SEARCH/s,
  )
  expect((await sortlite("explain many --script doc['n'].value%7")).stdout).toMatch(
    /\(scan\): .*\n {2}SKIP 0 of \d+ blocks/,
  )
  const { stdout } = await sortlite('explain shop --sort prices --mode max --id a --id b')
  expect(stdout).toContain('values: 1, 9')
  expect(stdout).toContain('[b] is before [a] by [prices]')
  expect((await sortlite('explain shop --sort prices --id none')).code).toBe(1)
})
