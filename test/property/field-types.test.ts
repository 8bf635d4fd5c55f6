// The types that are encoded or computed: every plan against a plain model, after rewrites and deletes.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { testStore } from '../support/store.js'
import { enginePage } from './engine.js'
import { seeded } from './seeds.js'

const index = 'things'
const oneOf = (...values) => fc.constantFrom(...values)
const listOf = (value) => [value ?? []].flat()
const some = (arbitrary) => fc.oneof(fc.constant(undefined), arbitrary, fc.array(arbitrary, { maxLength: 3 }))

/** Each in ascending order, so that the model compares places in a list. */
const VERSIONS = ['0.9', '1.2', '1.10.0-3', '1.10.0-rc.2', '1.10.0-rc.11', '1.10.0', '10', '', 'v1']
const WORDS = ['', '10', '9', 'A', 'a', 'a b', 'a b c', 'å', '😀']
const NUMBERS = [0, 1, 2, 3, 4]

const wordCount = (text) => text.split(' ').filter(Boolean).length

/** Each field's possible values, and those that it has in a source. */
const FIELDS = {
  version: [VERSIONS, (source) => listOf(source.version)],
  wild: [WORDS, (source) => listOf(source.wild)],
  'wild.count': [NUMBERS, (source) => listOf(source.wild).map(wordCount)],
  constant: [WORDS, () => ['a']],
  labels: [WORDS, ({ labels }) => [...listOf(labels.early), ...listOf(labels.late)]],
  'labels.early': [WORDS, ({ labels }) => listOf(labels.early)],
  'labels.late': [WORDS, ({ labels }) => listOf(labels.late)],
  loose: [NUMBERS, (source) => listOf(source.loose)],
  mirrored: [NUMBERS, (source) => listOf(source.loose).map((number) => 4 - number)],
  label: [WORDS, ({ labels }) => listOf(labels.late)],
}

const mappings = {
  dynamic: false,
  properties: {
    version: { type: 'version' },
    wild: { type: 'wildcard', fields: { count: { type: 'token_count', analyzer: 'whitespace' } } },
    constant: { type: 'constant_keyword', value: 'a' },
    labels: { type: 'flattened' },
    span: { type: 'integer_range' },
    shape: { type: 'geo_shape' },
    features: { type: 'rank_features' },
    typed: { type: 'search_as_you_type', index_options: 'docs' },
  },
  runtime: {
    loose: { type: 'long' },
    mirrored: { type: 'long', script: "for (long n : doc['loose']) emit(4 - n)" },
    label: { type: 'keyword', script: "for (String s : doc['labels.late']) emit(s)" },
  },
}

const spans = fc.tuple(fc.nat(6), fc.nat(3)).map(([gte, length]) => ({ gte, lte: gte + length }))

const documents = fc.record({
  version: some(oneOf(...VERSIONS)),
  wild: some(oneOf(...WORDS)),
  labels: fc.record({ early: some(oneOf(...WORDS)), late: some(oneOf(...WORDS)) }),
  loose: some(oneOf(...NUMBERS)),
  span: some(spans),
  shape: oneOf(undefined, 'POINT (1 2)'),
  features: oneOf(undefined, { a: 2.5 }),
  typed: some(oneOf(...WORDS)),
})

const RELATIONS = {
  intersects: (own, asked) => own.gte <= asked.lte && own.lte >= asked.gte,
  within: (own, asked) => own.gte >= asked.gte && own.lte <= asked.lte,
  contains: (own, asked) => own.gte <= asked.gte && own.lte >= asked.lte,
}

const placesOf = (field, source) => FIELDS[field][1](source).map((value) => FIELDS[field][0].indexOf(value))

/** Each a query beside its test of a source. */
const filters = fc.oneof(
  fc.constant([{ match_all: {} }, () => true]),
  fc.constant([{ exists: { field: 'shape' } }, (source) => source.shape !== undefined]),
  fc
    .tuple(spans, oneOf(...Object.keys(RELATIONS)))
    .map(([asked, relation]) => [
      { range: { span: { ...asked, relation } } },
      (source) => listOf(source.span).some((own) => RELATIONS[relation](own, asked)),
    ]),
  {
    weight: 4,
    arbitrary: oneOf(...Object.keys(FIELDS)).chain((field) => {
      const [values] = FIELDS[field]
      const place = fc.nat(values.length - 1)
      const has = (fits) => (source) => placesOf(field, source).some(fits)
      return fc
        .tuple(place, place)
        .chain(([a, b]) =>
          oneOf(
            [{ exists: { field } }, has(() => true)],
            [{ term: { [field]: values[a] } }, has((at) => at === a)],
            [{ terms: { [field]: [values[a], values[b]] } }, has((at) => at === a || at === b)],
            [{ range: { [field]: { gt: values[a], lte: values[b] } } }, has((at) => at > a && at <= b)],
            [{ script: { script: `doc['${field}'].size() > 0` } }, has(() => true)],
          ),
        )
    }),
  },
)

const keys = fc.record({
  field: oneOf(...Object.keys(FIELDS)),
  order: oneOf('asc', 'desc'),
  mode: oneOf('min', 'max'),
  missing: oneOf('_first', '_last'),
})

function expectedIds(sources, accepts, sort) {
  const rank = (source, { field, order, mode, missing }) => {
    const places = placesOf(field, source)
    if (places.length === 0) return missing === '_first' ? -100 : 100
    return Math[mode](...places) * (order === 'asc' ? 1 : -1)
  }
  const compare = ([, a], [, b]) => sort.reduce((order, key) => order || rank(a, key) - rank(b, key), 0)
  return [...sources]
    .filter(([, source]) => accepts(source))
    .sort(compare)
    .map(([id]) => id)
}

/** `labels.early` gets a column of its own, and `labels.late` comes when there is no more room. */
function load(store, seed: number) {
  store.indices.create({ index, mappings })
  const labels = Object.fromEntries(
    Array.from({ length: 40 }, (_, at) => [at === 0 ? 'early' : `k${at}`, 'a']),
  )
  store.index({ index, id: '0', document: { labels } })
  const sources = new Map()
  const operations = fc.sample(documents, { seed, numRuns: 200, unbiased: true }).flatMap((source, at) => {
    const [id, deleted] = [String(at % 7 === 0 ? at >> 1 : at), at % 11 === 5 && String(at >> 2)]
    sources.delete(id)
    sources.set(id, source).delete(deleted)
    return [{ index: { _id: id } }, source, ...(deleted ? [{ delete: { _id: deleted } }] : [])]
  })
  expect(store.bulk({ index, operations }).errors).toBe(false)
  return sources
}

test('every plan gives the order of the model, cursors walk it, and check agrees', () => {
  const searches = fc.tuple(filters, filters, fc.array(keys, { minLength: 1, maxLength: 2 }))
  const property = fc.property(fc.nat(), (seed) => {
    const store = testStore()
    const sources = load(store, seed)
    for (const [[wanted, isWanted], [unwanted, isUnwanted], sortKeys] of fc.sample(searches, {
      seed,
      numRuns: 40,
      unbiased: true,
    })) {
      const isNegated = sortKeys[0].mode === 'min' && !unwanted.match_all
      const query = isNegated ? { bool: { filter: wanted, must_not: unwanted } } : wanted
      const ids = expectedIds(
        sources,
        (source) => isWanted(source) && !(isNegated && isUnwanted(source)),
        sortKeys,
      )
      const sort = sortKeys.map(({ field, ...options }) => ({ [field]: options }))
      const shown = JSON.stringify({ query, sort })
      for (const plan of ['general', 'index', 'scan'])
        expect(enginePage(store, index, { query, sort, size: 25, plan }).ids, `${plan} ${shown}`).toEqual(
          ids.slice(0, 25),
        )

      const first = store.search({ index, query, sort, size: 20, cursor: true })
      if (!first.cursor?.next) continue
      const second = store.search({ index, query, sort, size: 20, cursor: first.cursor.next })
      expect(
        second.hits.hits.map((hit) => hit._id),
        shown,
      ).toEqual(ids.slice(20, 40))
    }
    expect(store.check()).toMatchObject({ ok: true })
  })
  fc.assert(property, seeded(3))
})
