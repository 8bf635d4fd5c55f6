// Small value ranges, so that ties are common; and the extremes, so that sentinels tie with real values.
import fc from 'fast-check'

const oneOf = (...values) => fc.constantFrom(...values)
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 })
const few = (arbitrary, maxLength) => fc.array(arbitrary, { maxLength })

export const VALUES = {
  long: fc.oneof(
    { weight: 9, arbitrary: fc.integer({ min: -3, max: 6 }) },
    oneOf(2n ** 63n - 1n, -(2n ** 63n), 2n ** 53n + 1n),
  ),
  integer: fc.oneof(
    { weight: 9, arbitrary: fc.integer({ min: -3, max: 6 }) },
    oneOf(2 ** 31 - 1, -(2 ** 31)),
  ),
  double: oneOf(-2.5, -0, 0, 0.1, 0.5, 1.5, 3, 1e300),
  keyword: oneOf('', 'a', 'A', 'b', 'v9', 'v10', 'å', 'z', '\uFFFD', '😀', 'a\0b'),
  date: fc.integer({ min: 1, max: 6 }).map((day) => day * 86_400_000),
}

export type FieldType = keyof typeof VALUES
export type Shape = {
  types: Record<string, FieldType>
  multi: Record<string, boolean>
  padded: boolean
  sorted: boolean
}

const ROOT_FIELDS = ['a', 'b', 'c']
const FIELDS = [...ROOT_FIELDS, 'kids.x', 'kids.toys.y']
const WORDS = ['red', 'green', 'blue', 'grey']
const TAGS = ['p', 'q', 'r']

const byField = (arbitrary) => fc.record(Object.fromEntries(FIELDS.map((field) => [field, arbitrary])))

/** `padded` fills the table's inline columns first, and `sorted` gives the index an `index.sort`. */
export const shapes: fc.Arbitrary<Shape> = fc.record({
  types: byField(oneOf(...Object.keys(VALUES))),
  multi: byField(fc.boolean()),
  padded: oneOf(false, false, false, true),
  sorted: oneOf(false, false, true),
})

export function definitionOf({ types, sorted }: Shape) {
  const tag = { type: 'keyword' }
  const toys = { type: 'nested', properties: { y: { type: types['kids.toys.y'] }, tag } }
  const properties = {
    ...Object.fromEntries(ROOT_FIELDS.map((field) => [field, { type: types[field] }])),
    tag,
    n: { type: 'long' },
    words: { type: 'text', fielddata: true },
    spot: { type: 'geo_point' },
    kids: {
      type: 'nested',
      properties: { x: { type: types['kids.x'] }, tag, spot: { type: 'geo_point' }, toys },
    },
  }
  const analysis = {
    filter: { alike: { type: 'synonym', synonyms: ['grey, blue'] } },
    analyzer: { colours: { tokenizer: 'standard', filter: ['alike'] } },
  }
  return { mappings: { properties }, settings: { analysis, ...(sorted && { sort: { field: ROOT_FIELDS } }) } }
}

const points = fc.oneof(
  fc.record({ lat: oneOf(-90, -45, 0, 10, 89.5, 90), lon: oneOf(-180, -179.5, 0, 20, 179.5, 180) }),
  fc.record({ lat: fc.nat(1700).map((at) => at / 10 - 85), lon: fc.nat(3600).map((at) => at / 10 - 180) }),
)

export function documents({ types, multi }: Shape) {
  const valuesOf = (field) => maybe(multi[field] ? few(VALUES[types[field]], 3) : VALUES[types[field]])
  const tag = oneOf(...TAGS)
  const toy = fc.record({ y: valuesOf('kids.toys.y'), tag })
  const kid = fc.record({ x: valuesOf('kids.x'), tag, spot: maybe(points), toys: few(toy, 2) })
  return fc.record({
    ...Object.fromEntries(ROOT_FIELDS.map((field) => [field, valuesOf(field)])),
    tag,
    n: fc.integer({ min: 0, max: 400 }),
    words: maybe(few(oneOf(...WORDS), 5).map((words) => words.join(' '))),
    spot: maybe(multi.a ? few(points, 2) : points),
    kids: few(kid, 3),
  })
}

const tagged = (path) => oneOf(...TAGS).map((tag) => ({ term: { [`${path}.tag`]: tag } }))

export function filters({ types }: Shape) {
  const onField = (make) => oneOf(...ROOT_FIELDS).chain((field) => make(field, VALUES[types[field]]))
  const leaf = fc.oneof(
    oneOf(...TAGS).map((tag) => ({ term: { tag } })),
    onField((field, values) => few(values, 3).map((list) => ({ terms: { [field]: list } }))),
    onField((field, values) =>
      fc
        .tuple(oneOf('gt', 'gte', 'lt', 'lte'), values)
        .map(([bound, value]) => ({ range: { [field]: { [bound]: value } } })),
    ),
    fc.nat(400).map((from) => ({ range: { n: { gte: from, lt: from + 12 } } })),
    oneOf(...ROOT_FIELDS).map((field) => ({ exists: { field } })),
    fc
      .subarray(WORDS, { minLength: 1, maxLength: 3 })
      .map((words) => ({ match: { words: words.join(' ') } })),
    oneOf('red blue', 'red red', 'blue gre', 'gre').map((words) => ({ match_phrase_prefix: { words } })),
    oneOf('red', 'grey blue').map((query) => ({ combined_fields: { query, fields: ['words^2'] } })),
    tagged('kids').map((query) => ({ nested: { path: 'kids', query } })),
    tagged('kids.toys').map((query) => ({ nested: { path: 'kids.toys', query } })),
  )
  const bool = fc.record({
    must: few(leaf, 1),
    filter: few(leaf, 1),
    should: few(leaf, 2),
    must_not: few(leaf, 1),
  })
  return fc.oneof(
    { weight: 2, arbitrary: fc.constant({ match_all: {} }) },
    leaf,
    bool.map((bool) => ({ bool })),
  )
}

/** Queries whose scores have plans of their own. */
export function scoredQueries(shape: Shape) {
  const words = fc
    .record({
      query: oneOf('red', 'red blue', 'grey red red', 'red green blue'),
      minimum_should_match: oneOf(1, 1, 2, 3),
    })
    .map((options) => ({ match: { words: options } }))
  const functions = oneOf(
    { field_value_factor: { field: 'n', modifier: 'log1p' } },
    { script_score: { script: "_score + doc['n'].value % 5" } },
    { random_score: {} },
  )
  return fc.oneof(
    words,
    oneOf('gren', 'bed gray').map((query) => ({ match: { words: { query, fuzziness: 1 } } })),
    oneOf('red gre', 'blue red').map((query) => ({ match_phrase_prefix: { words: { query, slop: 1 } } })),
    fc.constant({
      multi_match: { query: 'red p', fields: ['words', 'tag^2'], type: 'cross_fields', analyzer: 'standard' },
    }),
    fc.constant({ match: { words: { query: 'red grey', analyzer: 'colours' } } }),
    fc.constant({ combined_fields: { query: 'red green', fields: ['words^1.5'] } }),
    fc.constant({ distance_feature: { field: 'spot', origin: '10,20', pivot: '900km' } }),
    fc.constant({
      terms_set: { words: { terms: WORDS, minimum_should_match_script: "doc['n'].value % 4" } },
    }),
    fc.record({ must: words, filter: filters(shape) }).map((bool) => ({ bool })),
    fc
      .record({
        should: fc.constant([{ term: { words: { value: 'red', boost: 3 } } }, { term: { words: 'blue' } }]),
        filter: filters(shape),
      })
      .map((bool) => ({ bool })),
    fc
      .tuple(filters(shape), functions)
      .map(([query, scoring]) => ({ function_score: { query, ...scoring } })),
  )
}

function nestedOptions(field: string) {
  const kids = fc.record({
    path: fc.constant('kids'),
    filter: maybe(tagged('kids')),
    max_children: maybe(oneOf(1, 2)),
  })
  const toys = fc.record({ path: fc.constant('kids.toys'), filter: maybe(tagged('kids.toys')) })
  if (field === 'kids.toys.y')
    return fc.oneof(
      toys,
      fc.tuple(kids, toys).map(([outer, nested]) => ({ ...outer, nested })),
    )
  return field.startsWith('kids.') ? kids : fc.constant(undefined)
}

const order = oneOf('asc', 'desc')

function fieldKey(field: string, type: FieldType) {
  const averages =
    type === 'keyword' ? [] : field.startsWith('kids.') ? ['sum', 'avg'] : ['sum', 'avg', 'median']
  const extensions =
    type === 'keyword'
      ? [
          fc.record({
            collation: fc.record({
              locale: oneOf('en', 'sv'),
              numeric: fc.boolean(),
              sensitivity: oneOf('base', 'variant'),
            }),
          }),
          fc.record({ ranking: fc.uniqueArray(VALUES.keyword, { minLength: 1, maxLength: 4 }) }),
        ]
      : []
  const options = fc.record({
    order,
    mode: maybe(oneOf('min', 'max', ...averages)),
    missing: fc.oneof(oneOf(undefined, '_first', '_last'), VALUES[type]),
    nested: nestedOptions(field),
  })
  return fc
    .tuple(options, fc.oneof(fc.constant({}), ...extensions))
    .map(([plain, extension]) => ({ [field]: { ...plain, ...extension } }))
}

const geoKeys = oneOf('spot', 'spot', 'kids.spot').chain((field) =>
  fc
    .record({
      [field]: fc.array(points, { minLength: 1, maxLength: 2 }),
      order: oneOf('asc', 'asc', 'desc'),
      mode: maybe(oneOf('min', 'max')),
      unit: oneOf('m', 'km'),
      missing: oneOf(undefined, undefined, '_first', 5000),
      nested: nestedOptions(field),
    })
    .map((_geo_distance) => ({ _geo_distance })),
)

/** Each script beside what it computes. */
export const SCRIPTS = new Map([
  ["doc['n'].value % 7", ({ n }) => n % 7],
  ["doc['n'].value > 300 ? -doc['n'].value / 50 : 0", ({ n }) => (n > 300 ? Math.trunc(-n / 50) : 0)],
  [
    "doc['tag'].value == 'q' ? 1 : params._source.kids.size()",
    ({ tag, kids }) => (tag === 'q' ? 1 : kids.length),
  ],
])

const scriptKeys = fc
  .record({ type: oneOf('number', 'long'), script: oneOf(...SCRIPTS.keys()), order })
  .map((_script) => ({ _script }))

/** Sorts that the model can compute. `extra` adds keys that only the general plan can vouch for. */
export function sorts({ types }: Shape, ...extra) {
  const fields = fc.oneof(...FIELDS.map((field) => fieldKey(field, types[field])), fieldKey('n', 'long'))
  const key = fc.oneof(
    { weight: 6, arbitrary: fields },
    scriptKeys,
    order.map((_doc) => ({ _doc })),
    ...extra,
  )
  return fc.array(key, { minLength: 1, maxLength: 3 })
}

export const UNMODELLED_KEYS = [
  { weight: 2, arbitrary: geoKeys },
  { weight: 2, arbitrary: oneOf({ _score: 'desc' }, { _score: 'desc' }, { _score: 'asc' }) },
  fc.record({ order, mode: oneOf('min', 'max') }).map((words) => ({ words })),
  fc.constant({ _script: { type: 'number', script: 'Math.random()' } }),
]

/** Creates the index, with its inline columns used up if the shape says so. */
export function createIndex(store, index: string, shape: Shape) {
  store.indices.create({ index, ...definitionOf(shape) })
  if (!shape.padded) return
  const pad = Object.fromEntries(Array.from({ length: 100 }, (_, at) => [`pad${at}`, at]))
  store.index({ index, id: 'pad', document: { ...pad, kids: [pad] } })
  store.delete({ index, id: 'pad' })
}
