// Fuzzy words, prefixes and regular expressions against plain loops, on a dictionary that changes between searches.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { eachFuzzyTerm } from '../../src/dsl/queries/terms/fuzzy-terms.js'
import { compileRegexp } from '../../src/dsl/queries/terms/regexp.js'
import { open } from '../../src/index.js'
import { seeded } from './seeds.js'

const textOf = (letters: string[], minLength: number, maxLength: number) =>
  fc
    .array(fc.constantFrom(...letters), { minLength, maxLength, size: 'max' })
    .map((chosen) => chosen.join(''))
const word = textOf([...'abcd\ud7ff\uff41😀\u{10ffff}'], 1, 5)
const byBytes = (a: string, b: string) => Buffer.compare(Buffer.from(a), Buffer.from(b))

function distance(first: string, second: string, transpositions: boolean): number {
  const [a, b] = [[...first], [...second]]
  const table = Array.from({ length: a.length + 1 }, (_, i) =>
    Array.from({ length: b.length + 1 }, (_, j) => i + j),
  )
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const isSwap = transpositions && i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        isSwap ? table[i - 2][j - 2] + 1 : Number.POSITIVE_INFINITY,
      )
    }
  }
  return table[a.length][b.length]
}

function isClose(term: string, { value, fuzziness, prefix_length, transpositions }): boolean {
  const prefix = [...value].slice(0, prefix_length).join('')
  const rest = (text: string) => text.slice(prefix.length)
  return term.startsWith(prefix) && distance(rest(term), rest(value), transpositions) <= fuzziness
}

test('fuzzy and top_terms find what a loop over the live documents finds', () => {
  const fuzzy = fc.record({
    value: word,
    fuzziness: fc.nat(2),
    prefix_length: fc.nat(2),
    transpositions: fc.boolean(),
  })
  const write = fc.tuple(fc.nat(300).map(String), fc.option(fc.array(word, { minLength: 1, maxLength: 3 })))
  const step = fc.tuple(fc.array(write, { minLength: 1, maxLength: 120, size: 'max' }), fuzzy)
  fc.assert(
    fc.property(fc.array(step, { minLength: 6, maxLength: 6 }), (steps) => {
      const store = open()
      const properties = { text: { type: 'text', analyzer: 'whitespace' }, keyword: { type: 'keyword' } }
      store.indices.create({ index: 'words', mappings: { properties } })
      const docs = new Map<string, string[]>()
      const found = (query) =>
        store
          .search({ query, size: 400 })
          .hits.hits.map((hit) => hit._id)
          .sort()
      const having = (passes) => [...docs].flatMap(([id, words]) => (words.some(passes) ? id : [])).sort()
      for (const [writes, options] of steps) {
        const operations = writes.flatMap(([_id, words]) => {
          if (words) docs.set(_id, words)
          else docs.delete(_id)
          return words ? [{ index: { _id } }, { text: words, keyword: words }] : [{ delete: { _id } }]
        })
        store.bulk({ index: 'words', operations })
        const value = [...options.value][0]
        const firsts = [...new Set([...docs.values()].flat())]
          .filter((term) => term.startsWith(value))
          .sort(byBytes)
          .slice(0, 5)
        for (const field of ['text', 'keyword']) {
          expect(found({ fuzzy: { [field]: { ...options, max_expansions: 1000 } } })).toEqual(
            having((term) => isClose(term, options)),
          )
          expect(found({ prefix: { [field]: { value, rewrite: 'top_terms_5' } } })).toEqual(
            having((term) => firsts.includes(term)),
          )
        }
      }
      store.close()
    }),
    seeded(8),
  )
})

test('a fuzzy word looks at a small part of a large dictionary', () => {
  const letters = [...'abcdefghij']
  const terms = [1, 2, 3, 4].reduce(
    (starts) => starts.flatMap((start) => letters.map((letter) => start + letter)),
    letters,
  )
  let [at, seeks, matches] = [0, 0, 0]
  const seek = (from: string) => {
    for (seeks++; terms[at] < from; ) at++
    return terms[at]
  }
  eachFuzzyTerm(seek, { text: 'badge', maxEdits: 1, prefixLength: 0, transpositions: true }, () => matches++)
  expect(matches).toBe(1 + 5 * 9 + 4)
  expect(seeks).toBeLessThan(terms.length / 200)
})

test("a regexp matches what JavaScript's does, and ~ and & are not and and", () => {
  const { pattern } = fc.letrec((tie) => ({
    pattern: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('a', 'b', '.', '[ab]', '[^a]', '[a-c]', '\\d', '\\W', '😀', '()'),
      fc.tuple(tie('pattern'), tie('pattern')).map(([a, b]) => `${a}${b}`),
      fc.tuple(tie('pattern'), tie('pattern')).map(([a, b]) => `(${a}|${b})`),
      fc
        .tuple(tie('pattern'), fc.constantFrom('*', '+', '?', '{2}', '{1,2}', '{2,}'))
        .map(([a, count]) => `(${a})${count}`),
    ),
  }))
  const texts = fc.array(textOf([...'aabc1😀'], 0, 4), { minLength: 20, maxLength: 20 })
  fc.assert(
    fc.property(pattern, pattern, texts, (a, b, values) => {
      const inJavaScript = (source) => (value) => new RegExp(`^(?:${source})$`, 'su').test(value)
      const ours = (source) => {
        const { prefix, test } = compileRegexp(source, { flags: 0xff, maxStates: 10_000 })
        return values.filter((value) => value.startsWith(prefix) && test(value))
      }
      const [inA, inB] = [inJavaScript(a), inJavaScript(b)]
      expect(ours(a)).toEqual(values.filter(inA))
      expect(ours(`(${a})&~(${b})`)).toEqual(values.filter((value) => inA(value) && !inB(value)))
    }),
    seeded(200),
  )
})
