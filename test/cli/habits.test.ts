import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { hintAtNoHits } from '../../src/cli/no-hits.js'
import { StoreSearcher } from '../../src/cli/searcher.js'
import { imported } from '../files/importing.js'
import { CITIES, workplace } from './terminal.js'

test('import says what the index had, and can try first and replace', async () => {
  const { folder, sortlite } = workplace({ 'c.csv': CITIES })
  expect((await sortlite('import c c.csv --dry-run')).stdout).toContain('would store 3 documents')
  expect(existsSync(join(folder, 'sortlite-data'))).toBe(false)
  await sortlite('import c c.csv')
  expect((await sortlite('import c c.csv')).stdout).toContain('It had 3 documents already, and now has 6')
  expect((await sortlite('import c c.csv --replace')).stdout).toContain('the place of the 6 documents')
  expect((await sortlite('count c -q country:SE')).stdout).toBe('2\n')
})

test('export and search sort, limit, reverse and write to a file, by the heading of a column', async () => {
  const { folder, sortlite } = workplace({ 'a.csv': 'k,No.\nB,9\na,10\nC,11\n' })
  await sortlite('import a a.csv')
  await sortlite('export a --sort k --ignore-case --limit 2 -f k -o out.csv')
  expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toBe('k\na\nB\n')
  expect((await sortlite('search a -q No.:>9 --sort No. --reverse --limit 20000 -f k --csv')).stdout).toBe(
    'k\nC\na\n',
  )
  expect(await sortlite('search a -q k:b --csv')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('-q k:B'),
  })
})

test('a query without hits gets the spelling that was likely meant', async () => {
  const { store } = await imported('city,price,unit cost\nBoston,20,1\nNew York,5,2\nÅre,1,3\n')
  const hints = {
    'price>10': "'price:>10'",
    'price >= 10 and city = Boston': "'price:>=10 AND city:Boston'",
    "city='new york'": `'city:"New York"'`,
    'price != 5': "'NOT price:5'",
    'unit cost:2': String.raw`'unit\ cost:2'`,
    'City:Boston': 'city:Boston',
    'city:boston': 'city:Boston',
    'city:åre': "'city:Åre'",
    'city:york': 'city.text:york',
    'city:Paris': undefined,
    'city: Paris': undefined,
    'price:>100': undefined,
    '"price>10"': undefined,
  }
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true)
  const given = {}
  for (const query of Object.keys(hints)) {
    write.mockClear()
    await hintAtNoHits({ query: [query] }, new StoreSearcher(store, 'i'))
    given[query] = /^hint: try -q (.*?); /.exec(String(write.mock.calls[0]?.[0]))?.[1]
  }
  write.mockRestore()
  expect(given).toEqual(hints)
})
