import { expect, test } from 'vitest'
import { workplace } from './terminal.js'

const TEAS = [
  { maker: 'oak', stock: 5, price: 0.5, sold: '2024-01-05', packs: [{ size: 'tin' }, { size: 'tin' }] },
  { maker: 'oak', stock: 7, price: 0.7, sold: '2024-05-05', packs: [{ size: 'tin' }, { size: 'bag' }] },
  { maker: 'e\u001blm', stock: 5, sold: '2024-03-09' },
]
const properties = {
  maker: { type: 'text', fields: { raw: { type: 'keyword' } } },
  price: { type: 'float' },
  packs: { type: 'nested' },
}

test('--facet counts the matches by values, numbers and dates', async () => {
  const { sortlite } = workplace({
    'teas.json': JSON.stringify(TEAS),
    'mapping.json': JSON.stringify({ mappings: { properties } }),
  })
  await sortlite('import teas teas.json --mapping mapping.json')
  const [table, json, csv, mistake] = await Promise.all([
    sortlite(
      'search teas --table -n 1 -f stock --facet maker --facet stock --facet price --facet sold --facet packs.size',
    ),
    sortlite('search teas -q stock:5 --facet maker --facet _index'),
    sortlite('search teas --csv -f stock --facet stock'),
    sortlite('search teas --facet makr'),
  ])

  const [, makers, stocks, prices, months, sizes] = table.stdout.split('\n\n')
  const rows = (facet) =>
    facet
      .trim()
      .split('\n')
      .slice(2)
      .map((line) => line.replace(/ *█+$/, '').replace(/ {2,}/, ': '))
  expect(makers).toBe(
    `maker      count\n---------  -----\noak            2  ${'█'.repeat(30)}\ne\\u001blm      1  ${'█'.repeat(15)}`,
  )
  expect(rows(stocks)).toEqual(['5: 2', '6: 0', '7: 1'])
  expect([rows(prices)[0], ...rows(prices).slice(-2)]).toEqual([
    '0.5 to <0.52: 1',
    '0.7 to <0.72: 1',
    '(missing): 1',
  ])
  expect(rows(months)).toEqual(['2024-01: 1', '2024-02: 0', '2024-03: 1', '2024-04: 0', '2024-05: 1'])
  expect(rows(sizes)).toEqual(['tin: 2', 'bag: 1'])

  expect(JSON.parse(json.stdout).aggregations).toMatchObject({
    maker: { buckets: { length: 2 } },
    _index: { buckets: [{ key: 'teas' }] },
  })
  expect([csv.stdout, rows(csv.stderr)]).toEqual(['stock\n5\n7\n5\n', ['5: 2', '6: 0', '7: 1']])
  expect(mistake).toMatchObject({
    code: 1,
    stderr: 'error: --facet: there is no field [makr]\nhint: did you mean maker?\n',
  })
})
