// The rows that measure aggregations. Lucene answers them with the collectors of `Facets.java`.
const COUNTRIES = { countries: { terms: { field: 'country' } } }
const MONTHS = { months: { date_histogram: { field: 'updated', calendar_interval: 'month' } } }
const POPULATION = { population: { stats: { field: 'population' } } }

const FACETS = [
  ['terms', 'a keyword', COUNTRIES],
  ['date_histogram', 'months', MONTHS],
  ['stats', 'a long', POPULATION],
]

/** Together they match about 9% of the places. */
const filter = [{ range: { rating: { gte: 4 } } }, { range: { updated: { gte: Date.UTC(2020, 0, 1) } } }]
const query = { bool: { filter } }
const hits = { query, sort: [{ population: 'desc' }], track_total_hits: true }

const row = (id, title, body) => ({ id, title, atLeast: 1, body })

export const FACET_ROWS = [
  ...FACETS.map(([kind, of, aggs]) => row(kind, `\`${kind}\` of ${of}`, { size: 0, aggs })),
  ...FACETS.map(([kind, , aggs]) =>
    row(`filtered-${kind}`, `\`${kind}\` under two filters`, { size: 0, query, aggs }),
  ),
  row('page-hits', 'the same filters, a sort and an exact total', hits),
  {
    ...row('page', 'a list page: all of that, with the three facets', {
      ...hits,
      aggs: { ...COUNTRIES, ...MONTHS, ...POPULATION },
    }),
    parts: ['page-hits', ...FACETS.map(([kind]) => `filtered-${kind}`)],
  },
]

/** The numbers by which the engines' answers are compared. */
export function facetNumbers(aggregations = {}) {
  return Object.values(aggregations).flatMap(
    ({ buckets, count, min, max, sum }) =>
      buckets?.map(({ doc_count }) => doc_count) ?? [count, min, max, sum],
  )
}
