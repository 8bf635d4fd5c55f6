import fc from 'fast-check'
import { afterAll, describe, expect, test } from 'vitest'
import { open, SortliteError } from '../../src/index.js'

const store = open()
afterAll(() => store.close())

const BODY =
  'Foxes live in many places. The red fox is the largest of them, e.g. in Europe. Dogs are not foxes! A quick fox hunts a quick hare at night.'

store.indices.create({
  index: 'books',
  mappings: {
    properties: {
      title: { type: 'text', copy_to: 'all', fields: { english: { type: 'text', analyzer: 'english' } } },
      body: { type: 'text', analyzer: 'english', term_vector: 'with_positions_offsets' },
      all: { type: 'text' },
      notes: { type: 'text' },
      tags: { type: 'keyword' },
      shelf: { type: 'keyword' },
      year: { type: 'long' },
      name: { type: 'alias', path: 'title' },
      reviews: { type: 'nested', properties: { text: { type: 'text' } } },
    },
  },
})
store.index({
  index: 'books',
  document: {
    title: 'The quick brown foxes & <b>dogs</b>',
    body: BODY,
    notes: [' one red ', 'hen two', 'no', 'red hen'],
    tags: ['red fox', 'wild'],
    shelf: 'top',
    year: 1999,
    reviews: [{ text: 'Dull' }, { text: 'A fine book' }],
  },
})

const search = (body) => store.search({ index: 'books', ...body })
const highlight = (query, options) => search({ query, highlight: options }).hits.hits[0].highlight
const marked = (field: string, query, options = {}) =>
  highlight(query, { fields: { [field]: options } })?.[field]
const title = (query, options = {}) =>
  marked('title', query, { pre_tags: ['['], post_tags: [']'], ...options })?.[0].split(' &')[0]

describe('what is marked', () => {
  test.each([
    [{ match: { title: 'QUICK brown' } }, 'The [quick] [brown] foxes'],
    [{ match_phrase: { title: 'quick brown' } }, 'The [quick brown] foxes'],
    [{ match_phrase: { title: { query: 'quick foxes', slop: 1 } } }, 'The [quick brown foxes]'],
    [{ match_phrase_prefix: { title: 'brown fo' } }, 'The quick [brown foxes]'],
    [{ prefix: { title: 'qu' } }, 'The [quick] brown foxes'],
    [{ wildcard: { title: '*o*n' } }, 'The quick [brown] foxes'],
    [{ regexp: { title: 'fox(es)?' } }, 'The quick brown [foxes]'],
    [{ match: { title: { query: 'quikc', fuzziness: 'AUTO' } } }, 'The [quick] brown foxes'],
    [{ bool: { filter: { terms: { title: ['the', 'foxes'] } } } }, '[The] quick brown [foxes]'],
    [{ function_score: { query: { term: { title: 'the' } }, weight: 2 } }, '[The] quick brown foxes'],
    [{ bool: { should: [{ term: { year: 1999 } }, { match_phrase: { title: 'brown quick' } }] } }, undefined],
    [{ match_all: {} }, undefined],
  ])('%j', (query, expected) => {
    expect(title(query)).toBe(expected)
  })

  test('a part of the query that the document does not match marks nothing', () => {
    const query = { multi_match: { query: 'quick hare', fields: ['title', 'body'], operator: 'and' } }
    expect(title(query)).toBeUndefined()
    expect(title(query, { require_field_match: false })).toBe('The [quick] brown foxes')
  })

  test("plain marks a phrase's words one by one, and only within the phrase", () => {
    const query = { match_phrase: { body: 'quick hare' } }
    expect(marked('body', query, { type: 'plain' })).toEqual([
      'A quick fox hunts a <em>quick</em> <em>hare</em> at night.',
    ])
    expect(marked('body', query, { type: 'fvh' })).toEqual([
      'A quick fox hunts a <em>quick hare</em> at night.',
    ])
  })

  test('highlight_query and matched_fields', () => {
    expect(title({ match: { title: 'quick' } }, { highlight_query: { match: { title: 'brown' } } })).toBe(
      'The quick [brown] foxes',
    )
    expect(title({ match: { 'title.english': 'fox' } }, { matched_fields: ['title.english'] })).toBe(
      'The quick brown [foxes]',
    )
  })

  test('a pattern finds text and keyword fields, copies and aliases', () => {
    const query = { query_string: { query: 'all:brown title:brown tags:"red fox" year:1999' } }
    const found = highlight(query, { fields: { '*': {}, unknown: {} } })
    expect(Object.keys(found)).toEqual(['all', 'name', 'tags', 'title'])
    expect(found.tags).toEqual(['<em>red fox</em>'])
  })
})

describe('fragments', () => {
  const fox = { match: { body: 'fox' } }

  test('a fragment is as many whole sentences as fit', () => {
    expect(marked('body', fox)).toEqual([
      '<em>Foxes</em> live in many places. The red <em>fox</em> is the largest of them, e.g. in Europe. Dogs are not <em>foxes</em>!',
      'A quick <em>fox</em> hunts a quick hare at night.',
    ])
  })

  test('a long sentence is cut between words', () => {
    expect(marked('body', { match: { body: 'largest' } }, { fragment_size: 30 })).toEqual([
      'The red fox is the <em>largest</em> of them',
    ])
  })

  test("the best are kept, in the text's order or by score", () => {
    const query = { match: { body: 'fox hare' } }
    const options = { fragment_size: 0, number_of_fragments: 2, pre_tags: [''], post_tags: [''] }
    const best = ['Dogs are not foxes!', 'A quick fox hunts a quick hare at night.']
    expect(marked('body', query, options)).toEqual(best)
    expect(marked('body', query, { ...options, order: 'score' })).toEqual(best.toReversed())
  })

  test('no fragment or phrase spans two values', () => {
    expect(marked('notes', { match_phrase: { notes: 'red hen' } })).toEqual(['<em>red hen</em>'])
    expect(marked('notes', { match: { notes: 'red' } }, { number_of_fragments: 0 })).toEqual([
      ' one <em>red</em> ',
      '<em>red</em> hen',
    ])
  })

  test('no_match_size gives the start of a field without matches', () => {
    expect(marked('body', { match_all: {} }, { no_match_size: 15 })).toEqual(['Foxes live in many'])
  })

  test('the html encoder escapes the text and not the tags', () => {
    expect(
      highlight(
        { match: { title: 'dogs' } },
        { encoder: 'html', tags_schema: 'styled', fields: [{ title: {} }] },
      ),
    ).toEqual({
      title: ['The quick brown foxes &amp; &lt;b&gt;<em class="hlt1">dogs</em>&lt;&#x2F;b&gt;'],
    })
  })
})

describe('other lists of hits', () => {
  const options = { highlight: { fields: { 'reviews.text': {}, notes: {} } } }

  test('the inner hits of a nested query', () => {
    const query = {
      nested: { path: 'reviews', query: { match: { 'reviews.text': 'fine' } }, inner_hits: options },
    }
    const [hit] = search({ query, ...options }).hits.hits
    expect(hit.inner_hits.reviews.hits.hits[0].highlight).toEqual({
      'reviews.text': ['A <em>fine</em> book'],
    })
    expect(hit.highlight).toEqual({ 'reviews.text': ['A <em>fine</em> book'] })
  })

  test('collapsed groups and top_hits', () => {
    const { hits, aggregations } = search({
      query: { match: { notes: 'two' } },
      collapse: { field: 'shelf', inner_hits: { name: 'group', ...options } },
      aggs: { best: { top_hits: options } },
    })
    expect(hits.hits[0].inner_hits.group.hits.hits[0].highlight).toEqual({ notes: ['hen <em>two</em>'] })
    expect(aggregations.best.hits.hits[0].highlight).toEqual({ notes: ['hen <em>two</em>'] })
  })
})

describe('limits and mistakes', () => {
  test('a long value needs max_analyzed_offset', () => {
    store.indices.create({ index: 'long', settings: { 'highlight.max_analyzed_offset': 10 } })
    store.index({ index: 'long', document: { t: 'a fox and then a fox' } })
    const run = (options) =>
      store.search({ index: 'long', query: { match: { t: 'fox' } }, highlight: { fields: { t: options } } })
        .hits.hits[0].highlight.t
    expect(() => run({})).toThrow('exceeds the [index.highlight.max_analyzed_offset] limit [10]')
    expect(run({ max_analyzed_offset: -1 })).toEqual(['a <em>fox</em> and then a fox'])
  })

  test.each([
    [{ fragment_sise: 1 }, '[highlight_field] unknown field [fragment_sise]'],
    [{ pre_tags: ['['] }, 'pre_tags are set but post_tags are not set'],
    [{ type: 'fast' }, 'unknown highlighter type [fast]'],
    [{ type: 'fvh' }, 'should be indexed with term vector'],
    [{ boundary_scanner: 'chars' }, 'Invalid boundary scanner type'],
    [{ max_analyzed_offset: 0 }, 'not equal to zero'],
  ])('%j', (options, reason) => {
    expect(() => marked('title', { match_all: {} }, options)).toThrow(reason)
  })

  test('any options give pieces of the text with paired tags, or a clear error', () => {
    const name = fc.constantFrom(
      'fragment_size',
      'number_of_fragments',
      'no_match_size',
      'order',
      'type',
      'boundary_scanner',
      'require_field_match',
      'max_analyzed_offset',
      'matched_fields',
    )
    const value = fc.oneof(
      fc.integer({ min: -1, max: 40 }),
      fc.constantFrom('score', 'word', 'plain', 'fvh', 'title', true, false, null, [], {}),
    )
    const query = { query_string: { query: 'fox "quick hare"~2 e* "europe dogs"', default_field: 'body' } }
    fc.assert(
      fc.property(fc.dictionary(name, value, { maxKeys: 3 }), (options) => {
        try {
          for (const fragment of marked('body', query, options))
            expect(BODY).toContain(fragment.replace(/<em>([^<]+)<\/em>/g, '$1'))
        } catch (error) {
          if (!(error instanceof SortliteError)) throw error
        }
      }),
      { seed: 15, numRuns: 300 },
    )
  })
})
