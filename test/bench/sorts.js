// What is measured. `atLeast` is the goal at 1,000,000 documents, as a multiple of the peer's speed.
// `Driver.java` has the same sorts under the same ids, but for those that Lucene lacks.
const NO_CLIFF = 1 / 3

const PARIS = { lat: 48.8566, lon: 2.3522 }
const DEEP_DATE = Date.UTC(2020, 0, 1)
const SCRIPT = `double boost = Math.log(doc['population'].value + 1) * params.f;
return doc['rating'].size() == 0 ? boost : boost + doc['rating'].value;`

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

function mode(name, order) {
  const body = { sort: [{ prices: { order: 'desc', mode: name } }] }
  return {
    id: name,
    title: `mode: ${name}`,
    atLeast: NO_CLIFF,
    peer: 'duckdb',
    body,
    sql: { order: `${order} desc` },
  }
}

function filtered(id, title, filter, where, atLeast = NO_CLIFF) {
  const body = { query: { bool: { filter } }, sort: byPopulation }
  return { id, title, atLeast, body, sql: { where, order: 'population desc' } }
}

function match(id, title, words, sort) {
  return { id, title, atLeast: NO_CLIFF, body: { query: { match: { 'name.text': words } }, sort } }
}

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
      sort: [
        { 'offers.price': { nested: { path: 'offers', filter: { term: { 'offers.color': 'blue' } } } } },
      ],
    },
    sql: { order: `list_min([o.price for o in offers if o.color = 'blue'])` },
  },
  nearest('geo', 'geo distance, nearest first', PARIS.lat, PARIS.lon, 10),
  filtered('term', 'term filter (5%), then long', { term: { country: 'DE' } }, `country = 'DE'`, 1),
  {
    id: 'term-date',
    title: 'term filter (5%), then date',
    atLeast: 1,
    body: { query: { bool: { filter: { term: { country: 'DE' } } } }, sort: [{ updated: 'desc' }] },
    sql: { where: `country = 'DE'`, order: 'updated desc' },
  },
  {
    id: 'script',
    title: 'script on two fields',
    atLeast: 0.5,
    body: {
      sort: [{ _script: { type: 'number', order: 'desc', script: { source: SCRIPT, params: { f: 1.5 } } } }],
    },
    sql: { order: 'ln(population + 1) * 1.5 + coalesce(rating, 0) desc' },
  },

  filtered('rare', 'rare filter', { term: { country: 'IS' } }, `country = 'IS'`),
  filtered('far', 'filter at the far end', { range: { population: { lt: 500 } } }, 'population < 500'),
  {
    id: 'far-other',
    title: 'filter at the far end, on another field',
    atLeast: NO_CLIFF,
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
  mode('avg', 'floor(list_avg(prices) + 0.5)'),
  mode('median', 'floor(list_median(prices) + 0.5)'),
  mode('sum', 'list_sum(prices)'),
  nearest('ocean', 'geo, mid-ocean', -40, -130, NO_CLIFF),
  nearest('pole', 'geo, at a pole', -90, 0, NO_CLIFF),
  nearest('date-line', 'geo, on the date line', -17, 180, NO_CLIFF),
  match('match', 'match one word, by score', 'san'),
  match('match-two', 'match two words, by score', 'san pedro'),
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
]
