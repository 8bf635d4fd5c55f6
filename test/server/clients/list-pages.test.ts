// Two kits for list pages, with their default queries, against a real `sortlite serve`.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import ElasticsearchAPIConnector from '@elastic/search-ui-elasticsearch-connector'
import Searchkit from '@searchkit/api'
import { beforeAll, expect, test } from 'vitest'
import { BIN } from '../../cli/terminal.js'
import { send } from '../../support/rest.js'

const TEAS = [
  { name: 'Green Sencha', maker: 'Oak', price: 9 },
  { name: 'Jasmine Green', maker: 'Oak', price: 4 },
  { name: 'Green Matcha', maker: 'Elm', price: 30 },
  { name: 'Black Assam', maker: 'Oak', price: 6 },
  { name: 'Green Gunpowder', maker: 'Oak', price: 55 },
]

let host = ''

beforeAll(async () => {
  const data = mkdtempSync(join(tmpdir(), 'sortlite-test-'))
  const server = spawn(process.execPath, [BIN, 'serve', '--port', '0', '--data', data], {
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  const [line] = await once(createInterface(server.stdout), 'line')
  host = line.replace('Listening on ', '')
  const body = TEAS.map((tea) => `{"index":{}}\n${JSON.stringify(tea)}\n`).join('')
  expect((await send(`${host}/teas/_bulk`, { method: 'POST', body })).body).toContain('"errors":false')
  return async () => {
    server.kill()
    await once(server, 'close')
    rmSync(data, { recursive: true })
  }
})

test.each(['gre', 'grean'])('Searchkit serves the page for "%s"', async (query) => {
  const client = Searchkit({
    connection: { host },
    search_settings: {
      search_attributes: ['name', 'maker'],
      result_attributes: ['name', 'price'],
      highlight_attributes: ['name'],
      facet_attributes: [
        { attribute: 'maker', field: 'maker.keyword', type: 'string' },
        { attribute: 'price', field: 'price', type: 'numeric' },
      ],
      sorting: { default: { field: '_score', order: 'desc' }, _cheap: { field: 'price', order: 'asc' } },
    },
  })
  const params = {
    query,
    numericFilters: ['price<=50'],
    facets: ['maker', 'price'],
    highlightPreTag: '<em>',
    highlightPostTag: '</em>',
  }
  const { results } = await client.handleRequest([
    { indexName: 'teas_cheap', params: { ...params, facetFilters: [['maker:Oak']] } },
    // A facet's own filter is left out of a second search, which counts its other values.
    { indexName: 'teas_cheap', params: { ...params, facets: 'maker', hitsPerPage: 0 } },
  ])
  const [page, makers] = results
  expect(page.hits.map((hit) => [hit._highlightResult.name.value, hit.price])).toEqual([
    ['Jasmine <em>Green</em>', 4],
    ['<em>Green</em> Sencha', 9],
  ])
  expect(page).toMatchObject({
    nbHits: 2,
    facets: { price: { 4: 1, 9: 1 } },
    facets_stats: { price: { min: 4, max: 9 } },
  })
  expect(makers.facets.maker).toEqual({ Oak: 2, Elm: 1 })
})

test.each(['gre', 'green'])('Search UI serves the page for "%s"', async (searchTerm) => {
  const connector = new ElasticsearchAPIConnector({ host, index: 'teas' })
  const ranges = [
    { to: 10, name: 'cheap' },
    { from: 10, name: 'dear' },
  ]
  const page = await connector.onSearch(
    {
      searchTerm,
      current: 1,
      resultsPerPage: 2,
      filters: [{ field: 'maker.keyword', values: ['Oak'], type: 'any' }],
      sortList: [{ field: 'price', direction: 'desc' }],
    },
    {
      search_fields: { name: { weight: 2 }, maker: {} },
      result_fields: { name: { snippet: { size: 100 } }, price: { raw: {} } },
      facets: { 'maker.keyword': { type: 'value' }, price: { type: 'range', ranges } },
      disjunctiveFacets: ['maker.keyword'],
    },
  )
  expect(page.results.map(({ name, price }) => [name.snippet, price.raw])).toEqual([
    [['<em>Green</em> Gunpowder'], 55],
    [['<em>Green</em> Sencha'], 9],
  ])
  const counts = (field) =>
    page.facets[field][0].data.map(({ value, count }) => `${value.name ?? value} ${count}`)
  expect([page.totalResults, counts('maker.keyword'), counts('price')]).toEqual([
    3,
    ['Oak 3', 'Elm 1'],
    ['cheap 2', 'dear 1'],
  ])
})
