import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'better-sqlite3'
import { expect, test } from 'vitest'
import { CITIES, type Workplace, workplace } from './terminal.js'

async function withCities(): Promise<Workplace> {
  const place = workplace()
  expect((await place.sortlite('import cities - --id id', CITIES)).code).toBe(0)
  return place
}

test('a command that only reads creates no store', async () => {
  const { folder, sortlite } = workplace()
  const commands = [
    'search i',
    'explain i',
    'export i',
    'indices',
    'mapping i',
    'get i 1',
    'delete i',
    'check',
    'compact',
    'request POST /i/_search',
    'run -',
    'push i no-url',
  ]
  for (const exit of await Promise.all(
    commands.map((command) => sortlite(command, command === 'run -' ? 'GET /i' : undefined)),
  )) {
    expect(exit).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('there is no store at [./sortlite-data]'),
    })
  }
  expect(readdirSync(folder)).toEqual([])
})

test('import sums up documents, time and mapping', async () => {
  const { code, stdout, stderr } = await workplace({ 'a.csv': 'zip;price\n01067;9,5\n' }).sortlite(
    'import i a.csv',
  )
  expect(code).toBe(0)
  expect(stdout).toMatch(/^Stored 1 document in \[i\] in [\d.]+ s\.\n/)
  expect(stdout).toMatch(/\nprice +double\nzip +keyword/)
  expect(stderr).toContain('note: [price] was read with a decimal comma')
})

test('import says exactly what it stored when a row is bad', async () => {
  const { folder, sortlite } = workplace({ 'a.csv': 'k,n\na,1\nb,x\nc,3\n' })
  expect(await sortlite('import i a.csv --type n=long')).toEqual({
    code: 1,
    stdout: expect.stringMatching(
      /^Stored 1 document .*\nThe last row stored is a.csv, line 2; nothing after it was.\n$/,
    ),
    stderr: expect.stringMatching(/^error: a.csv, line 3: field \[n\]: "x" is not a number\nhint: --rejects/),
  })
  expect(await sortlite('import j a.csv --type n=long --rejects bad.csv')).toEqual({
    code: 1,
    stdout: expect.stringMatching(/^Stored 2 documents .*\nRefused 1 row, now in bad.csv/),
    stderr: 'refused: a.csv, line 3: field [n]: "x" is not a number\n',
  })
  expect(readFileSync(join(folder, 'bad.csv'), 'utf8')).toBe('k,n\nb,x\n')
  expect((await sortlite('import k none.csv')).stdout).toBe('Nothing was stored.\n')
})

test('what export and mapping print, import reads', async () => {
  const { folder, sortlite } = await withCities()
  writeFileSync(join(folder, 'mapping.json'), (await sortlite('mapping cities')).stdout)
  const original = (await sortlite('export cities --csv')).stdout
  expect(original).toContain('_id,id,name,country,population,lat,lon\n1,1,Stockholm,SE,975904,59.33,18.07\n')
  const copy = async (format: string): Promise<string> => {
    const { stdout } = await sortlite(`export cities --format ${format}`)
    await sortlite(
      `import ${format} - --mapping mapping.json${format.endsWith('json') ? ' --id id' : ''}`,
      stdout,
    )
    return (await sortlite(`export ${format} --csv`)).stdout
  }
  const formats = ['elasticdump', 'bulk', 'ndjson', 'json', 'csv', 'tsv']
  expect(await Promise.all(formats.map(copy))).toEqual(formats.map(() => original))
})

test('text that looks like a formula comes back from CSV as it was', async () => {
  const sources = ['=1+1', "'=quoted", "'tis", '+49 30', '-33,151']
    .map((text) => `{"-v":"${text}"}\n`)
    .join('')
  const { sortlite } = workplace()
  await sortlite('import a -', sources)
  const { stderr } = await sortlite('import b -', (await sortlite('export a --csv')).stdout)
  expect(stderr).toContain("note: [-v] was read without the '")
  expect((await sortlite('export b --nl')).stdout).toBe(sources)
})

test('a nested sort of plain objects says how to import them', async () => {
  const { sortlite } = workplace()
  await sortlite('import i -', '{"offers": [{"price": 1}]}')
  expect((await sortlite('search i --sort offers.price --nested offers')).stderr).toContain(
    '--type offers=nested',
  )
})

test('import makes several points', async () => {
  const { sortlite } = workplace()
  const { stdout } = await sortlite('import i - --point from=a,b --point to=c,d', 'a,b,c,d\n1,2,3,4\n')
  expect(stdout).toMatch(/\nfrom +geo_point\nto +geo_point\n/)
})

test.for([
  ['import a.csv b.csv', /\[a.csv\] is a file, and not the name of an index/],
  ['import a.csv', /usage: sortlite import \[options\] <index> <file...>/],
  ['import i a.csv --id name --id country', /An id is one field/],
  ['import i a.csv --type id=int', /hint: the common types are keyword/],
  ['run a.csv --temporary --data x', /--data has no use with --temporary/],
] as const)('%s is refused', async ([command, message], { expect }) => {
  const { sortlite } = workplace({ 'a.csv': CITIES, 'b.csv': CITIES })
  expect(await sortlite(command)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) })
})

test('create, indices, mapping, get and delete', async () => {
  const { sortlite } = await withCities()
  expect((await sortlite('create shop --mapping {"properties":{"n":{"type":"byte"}}}')).stdout).toBe(
    'Created [shop]\n',
  )
  expect((await sortlite('mapping shop --table')).stdout).toMatch(/\nn +byte\n$/)
  expect((await sortlite('get cities 2 --source')).stdout).toContain('{"id":2,"name":"Åre"')
  expect(await sortlite('delete cities --id 2 --id 9')).toEqual({
    code: 1,
    stdout: 'Deleted 1 document from [cities]\n',
    stderr: 'error: [cities] has no document [9]\n',
  })
  expect((await sortlite('get cities 2')).code).toBe(1)
  expect((await sortlite('delete *')).code).toBe(1)
  expect((await sortlite('delete shop')).stdout).toBe('Deleted [shop]\n')
  expect(JSON.parse((await sortlite('indices')).stdout)).toMatchObject([{ index: 'cities', documents: 2 }])
})

test('request prints the answer, and fails with it', async () => {
  const { sortlite } = workplace()
  expect(JSON.parse((await sortlite('request put i/_doc/1 -', '{"n": 1.0}')).stdout).result).toBe('created')
  expect((await sortlite('request GET /i/_source/1')).stdout).toBe('{"n": 1.0}\n')
  expect(await sortlite('request GET /i/_search?sort=nn')).toEqual({
    code: 1,
    stdout: expect.stringContaining('"status":400'),
    stderr: expect.stringContaining('hint: did you mean [n]?'),
  })
})

test('run goes on after a failure, unless told to bail', async () => {
  const { folder, sortlite } = workplace({
    'a.txt': 'PUT i/_doc/1 {"n": 1}\nGET /none\nGET i/_count?filter_path=count\n',
  })
  const all = await sortlite('run a.txt --temporary')
  expect(all).toMatchObject({ code: 1, stdout: expect.stringMatching(/\n{"count":1}\n$/) })
  expect(all.stderr).toContain('1 of 3 requests failed, first on line 2')
  expect((await sortlite('run a.txt --temporary --bail')).stdout).not.toContain('"count"')
  expect(readdirSync(folder)).toEqual(['a.txt'])
})

test('check finds damage, and rebuilds what the sources still hold', async () => {
  const { folder, sortlite } = await withCities()
  const data = join(folder, 'sortlite-data')
  const file = join(data, readdirSync(data).find((name) => name.startsWith('cities')) ?? '')
  expect((await sortlite('compact')).stdout).toMatch(/^\[cities\] [\d.]+ kB -> [\d.]+ kB\n$/)

  const database = new Database(file)
  database.exec('update columns set docs = docs + 1')
  database.close()
  expect(await sortlite('check')).toMatchObject({ code: 1, stderr: expect.stringContaining('--rebuild') })
  expect(await sortlite('check --rebuild')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('was rebuilt'),
  })
  expect((await sortlite('check')).stdout).toBe('[cities] is sound\n')

  truncateSync(file, 100)
  expect(await sortlite('check --rebuild')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('is damaged'),
  })
})
