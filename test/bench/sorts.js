// What is measured. `atLeast` is the goal at 1,000,000 documents, as a multiple of the peer's speed.
// Lucene is given the same body, and for a script the name of a `program` in `Programs.java`.
import { FACET_ROWS } from './facets.js'

const NO_CLIFF = 1 / 3

const PARIS = { lat: 48.8566, lon: 2.3522 }
const DEEP_DATE = Date.UTC(2020, 0, 1)
const SCRIPT = `double boost = Math.log(doc['population'].value + 1) * params.f;
return doc['rating'].size() == 0 ? boost : boost + doc['rating'].value;`

const NOW = Date.UTC(2025, 0, 1)
const WEIGHTS = { DE: 3, FR: 2.5, US: 1.5, BR: 2 }

const GERMAN = { term: { country: 'DE' } }
const WELL_RATED = { range: { rating: { gte: 4 } } }
const RECENT = { range: { updated: { gte: Date.UTC(2024, 0, 1) } } }
const BLUE_OFFERS = { path: 'offers', filter: { term: { 'offers.color': 'blue' } } }
const BLUE_PRICES = `[o.price for o in offers if o.color = 'blue']`

const byPopulation = [{ population: 'desc' }]

function nearest(id, title, lat, lon, atLeast) {
  const [a, b] = [`radians(location.lat - ${lat})`, `radians(location.lon - ${lon})`]
  const order = `pow(sin(${a} / 2), 2) + cos(radians(${lat})) * cos(radians(location.lat)) * pow(sin(${b} / 2), 2)`
  return {
    id,
    title,
    atLeast,
    body: { sort: [{ _geo_distance: { location: { lat, lon } } }] },
    sql: { order },
  }
}

function mode(id, title, key, order) {
  return { id, title, atLeast: 1, peer: 'duckdb', body: { sort: [key] }, sql: { order: `${order} desc` } }
}

const priceMode = (name, order) =>
  mode(name, `mode: ${name}`, { prices: { order: 'desc', mode: name } }, order)

function filtered(id, title, filter, where, more = {}) {
  const body = { query: { bool: { filter } }, sort: byPopulation, ...more }
  return { id, title, atLeast: 1, body, sql: where && { where, order: 'population desc' } }
}

function script(id, title, source, params, order) {
  const body = { sort: [{ _script: { type: 'number', order: 'desc', script: { source, params } } }] }
  return { id, title, atLeast: 2, program: id, body, sql: order && { order } }
}

function scored(id, title, functionScore) {
  return { id, title, atLeast: 1, program: id, body: { query: { function_score: functionScore } } }
}

function match(id, title, words, sort) {
  return { id, title, atLeast: sort ? 1 : 0.5, body: { query: { match: { 'name.text': words } }, sort } }
}

function fuzzy(id, title, query) {
  return { ...match(id, title, { query, fuzziness: 'AUTO' }), atLeast: NO_CLIFF }
}

/** A search asks for no total unless its row says so. */
const withoutTotal = (row) => ({ ...row, body: { track_total_hits: false, ...row.body } })

export const SORTS = [
  {
    id: 'long',
    title: 'long, descending',
    atLeast: 5,
    body: { sort: byPopulation },
    sql: { order: 'population desc' },
  },
  {
    id: 'after',
    title: 'date, deep search_after',
    atLeast: 5,
    body: { sort: ['updated'], search_after: [DEEP_DATE] },
    sql: { where: `epoch_ms(updated) > ${DEEP_DATE}`, order: 'updated' },
  },
  { id: 'keyword', title: 'keyword', atLeast: 20, body: { sort: ['name'] }, sql: { order: 'name' } },
  {
    id: 'two',
    title: 'keyword, then long',
    atLeast: 20,
    body: { sort: ['country', ...byPopulation] },
    sql: { order: 'country, population desc' },
  },
  {
    id: 'missing',
    title: 'missing: _first',
    atLeast: 20,
    body: { sort: [{ rating: { missing: '_first' } }] },
    sql: { order: 'rating nulls first' },
  },
  {
    id: 'max',
    title: 'ascending, mode: max',
    atLeast: 20,
    body: { sort: [{ prices: { mode: 'max' } }] },
    sql: { order: 'list_max(prices)' },
  },
  {
    id: 'nested',
    title: 'nested, with a filter',
    atLeast: 20,
    body: {
      sort: [{ 'offers.price': { nested: BLUE_OFFERS } }],
    },
    sql: { order: `list_min(${BLUE_PRICES})` },
  },
  nearest('geo', 'geo distance, nearest first', PARIS.lat, PARIS.lon, 10),
  filtered('term', 'term filter (5%), then long', { term: { country: 'DE' } }, `country = 'DE'`),
  {
    id: 'term-date',
    title: 'term filter (5%), then date',
    atLeast: 1,
    body: { query: { bool: { filter: { term: { country: 'DE' } } } }, sort: [{ updated: 'desc' }] },
    sql: { where: `country = 'DE'`, order: 'updated desc' },
  },
  filtered(
    'two-filters',
    'a country and a rating range',
    [GERMAN, WELL_RATED],
    `country = 'DE' and rating >= 4`,
  ),
  filtered('three-filters', 'the same and a date range', [GERMAN, WELL_RATED, RECENT]),
  filtered('disjoint', 'a country and a box that share no document', [
    { term: { country: 'US' } },
    { geo_bounding_box: { location: { top: 55, bottom: 42, left: -5, right: 20 } } },
  ]),
  filtered('total', 'two filters, with the default total', [GERMAN, WELL_RATED], undefined, {
    track_total_hits: undefined,
  }),
  filtered(
    'exact-total',
    'two wide ranges, with an exact total',
    [{ range: { rating: { gte: 2 } } }, { range: { updated: { gte: DEEP_DATE } } }],
    undefined,
    { track_total_hits: true },
  ),
  {
    id: 'should',
    title: '`should` of two terms, by score and a field',
    atLeast: 1,
    body: {
      query: { bool: { should: [GERMAN, { term: { country: 'FR' } }] } },
      sort: ['_score', ...byPopulation],
    },
  },
  {
    id: 'farthest',
    title: 'geo distance, farthest first',
    atLeast: 1,
    body: { sort: [{ _geo_distance: { location: PARIS, order: 'desc' } }] },
  },

  script(
    'script',
    'script on two numbers',
    SCRIPT,
    { f: 1.5 },
    'ln(population + 1) * 1.5 + coalesce(rating, 0) desc',
  ),
  script(
    'script-map',
    'script that looks a keyword up in `params`',
    `params.weights.getOrDefault(doc['country'].value, 1) * doc['population'].value`,
    { weights: WEIGHTS },
  ),
  script(
    'script-if',
    'script with `if` on a keyword and a number',
    `long people = doc['population'].value;
    if (doc['country'].value == params.home && people > 10000) { return people * 10 }
    return people`,
    { home: 'DE' },
  ),
  script(
    'script-date',
    'script on a date',
    `doc['population'].value / (1 + (params.now - doc['updated'].value.toInstant().toEpochMilli()) / 86400000.0)`,
    { now: NOW },
  ),
  scored('functions', '`function_score` with a filter and a field factor', {
    functions: [
      { filter: GERMAN, weight: 2 },
      { field_value_factor: { field: 'population', modifier: 'log1p' } },
    ],
  }),
  scored('decay', '`function_score` with a decay', {
    exp: { population: { origin: 50_000.5, scale: 100_000 } },
  }),
  scored('random', '`random_score` with a seed', { random_score: { seed: 7, field: 'population' } }),

  filtered('rare', 'rare filter', { term: { country: 'IS' } }, `country = 'IS'`),
  filtered('far', 'filter at the far end', { range: { population: { lte: 499 } } }, 'population < 500'),
  {
    id: 'far-other',
    title: 'a country, nearest to a far point',
    atLeast: 1,
    body: {
      query: { bool: { filter: { term: { country: 'MX' } } } },
      sort: [{ _geo_distance: { location: PARIS } }],
    },
  },
  {
    id: 'four',
    title: 'four values, descending',
    atLeast: NO_CLIFF,
    body: { sort: [{ tier: 'desc' }] },
    sql: { order: 'tier desc' },
  },
  {
    id: 'tie',
    title: 'huge tie on the first key',
    atLeast: NO_CLIFF,
    body: { sort: ['tier', ...byPopulation] },
    sql: { order: 'tier, population desc' },
  },
  {
    id: 'sparse',
    title: 'field that 99% lack',
    atLeast: NO_CLIFF,
    body: { sort: [{ depth: 'desc' }] },
    sql: { order: 'depth desc' },
  },
  priceMode('avg', 'floor(list_avg(prices) + 0.5)'),
  priceMode('median', 'floor(list_median(prices) + 0.5)'),
  priceMode('sum', 'list_sum(prices)'),
  mode(
    'nested-sum',
    'mode: sum, nested with a filter',
    { 'offers.price': { order: 'desc', mode: 'sum', nested: BLUE_OFFERS } },
    `list_sum(${BLUE_PRICES})`,
  ),
  nearest('ocean', 'geo, mid-ocean', -40, -130, NO_CLIFF),
  nearest('pole', 'geo, at a pole', -90, 0, NO_CLIFF),
  nearest('date-line', 'geo, on the date line', -17, 180, NO_CLIFF),
  match('match', 'match one word, by score', 'san'),
  match('match-two', 'match two words, by score', 'san pedro'),
  match('match-three', 'match three words, by score', 'santa maria del'),
  fuzzy('fuzzy-short', 'fuzzy word, one edit', 'pedor'),
  fuzzy('fuzzy', 'fuzzy word, two edits', 'santaigo'),
  fuzzy('fuzzy-two', 'two fuzzy words, one common', 'sna fransisco'),
  match('match-field', 'match, by a field', 'san', byPopulation),
  {
    id: 'alias',
    title: '10 indices behind an alias',
    atLeast: NO_CLIFF,
    index: 'parts',
    body: { sort: byPopulation },
    sql: { order: 'population desc' },
  },
  {
    id: 'large',
    title: 'size: 10000',
    atLeast: NO_CLIFF,
    body: { sort: byPopulation, size: 10_000 },
    sql: { order: 'population desc', size: 10_000 },
  },

  ...FACET_ROWS,

  {
    id: 'ranking',
    title: 'ranking',
    peer: 'duckdb',
    body: { sort: [{ country: { ranking: ['IS', 'NO', 'SE'] } }] },
    sql: { order: `list_position(['IS', 'NO', 'SE'], country)` },
  },
  {
    id: 'collation',
    title: 'collation',
    atLeast: 10,
    peer: 'memory',
    body: { sort: [{ name: { collation: { locale: 'sv' } } }] },
  },
].map(withoutTotal)
