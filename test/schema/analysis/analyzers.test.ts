import { describe, expect, it } from 'vitest'
import type { JsonObject } from '../../../src/common/json.js'
import type { Analyzer } from '../../../src/schema/analysis/analyzer.js'
import { checkAnalysis, createAnalysis } from '../../../src/schema/analysis/registry.js'

function analyzer(definition: JsonObject, others: JsonObject = {}): Analyzer {
  const found = createAnalysis({ ...others, analyzer: { mine: definition } }).analyzer('mine')
  if (!found) throw new Error('the analyzer was not registered')
  return found
}

function terms(definition: JsonObject, text: string, others?: JsonObject): string[] {
  return analyzer(definition, others)
    .analyze(text)
    .map((token) => token.term)
}

const STANDARD = { type: 'standard' }

describe('the standard analyzer', () => {
  it.each([
    ["The 2 QUICK Brown-Foxes, don't.", ['the', '2', 'quick', 'brown', 'foxes', "don't"]],
    [
      '3.14 1,000.5 v1.2 1.a a.1 12:30 a:b',
      ['3.14', '1,000.5', 'v1.2', '1', 'a', 'a', '1', '12', '30', 'a:b'],
    ],
    ['snake_case __init__ ___ _1', ['snake_case', '__init__', '_1']],
    ['ann@example.com U.S.A. a..b', ['ann', 'example.com', 'u.s.a', 'a', 'b']],
    ['東京タワーへ行く abcカナ', ['東', '京', 'タワー', 'へ', '行', 'く', 'abc', 'カナ']],
    ['서울 특별시 ภาษาไทย', ['서울', '특별시', 'ภาษาไทย']],
    ['צה"ל ג\' a"b', ['צה"ל', "ג'", 'a', 'b']],
    ['cafe\u0301 l’été soft\u00adhyphen', ['cafe\u0301', 'l’été', 'soft\u00adhyphen']],
    ['a😀😀 👍🏽 👩‍👩‍👧 🇸🇪🇩🇪 #️⃣ ★ ™ $ #', ['a', '😀', '😀', '👍🏽', '👩‍👩‍👧', '🇸🇪', '🇩🇪', '#️⃣', '★', '™']],
    ['İSTANBUL ΟΔΟΣ οδος 𐐀', ['istanbul', 'οδοσ', 'οδος', '𐐨']],
    ['a\0b \ud800c', ['a', 'b', 'c']],
    ['', []],
  ])('splits %j', (text, expected) => {
    expect(terms(STANDARD, text)).toEqual(expected)
  })

  it('cuts a long word into several', () => {
    expect(terms({ ...STANDARD, max_token_length: '5' }, 'jumped abcd.e')).toEqual([
      'jumpe',
      'd',
      'abcd',
      'e',
    ])
    expect(terms(STANDARD, 'a'.repeat(600)).map((term) => term.length)).toEqual([255, 255, 90])
  })

  it('gets through long runs of anything', () => {
    const longest = { ...STANDARD, max_token_length: 1_000_000 }
    for (const filler of ['_', '\u0301', '.', '_\u0301'])
      expect(terms(longest, `${filler.repeat(200_000)} a`)).toEqual(['a'])
  })

  it('leaves a gap for a stop word', () => {
    expect(analyzer({ ...STANDARD, stopwords: '_english_' }).analyze('The end of it all')).toMatchObject([
      { term: 'end', position: 1 },
      { term: 'all', position: 4 },
    ])
  })
})

describe('the other analyzers', () => {
  const text = "The 2 Foxes don't\u00a0nap"

  it.each([
    ['simple', ['the', 'foxes', 'don', 't', 'nap']],
    ['stop', ['foxes', 'don', 't', 'nap']],
    ['whitespace', ['The', '2', 'Foxes', "don't\u00a0nap"]],
    ['keyword', [text]],
  ])('%s', (type, expected) => {
    expect(terms({ type }, text)).toEqual(expected)
  })

  it('knows a default, and a default for searches only where one is defined', () => {
    const plain = createAnalysis({})
    expect(plain.analyzer('default')?.analyze('A-b')).toHaveLength(2)
    expect(plain.analyzer('default_search')).toBeUndefined()
    expect(plain.analyzer('constructor')).toBeUndefined()
    const own = createAnalysis({ analyzer: { default: { type: 'keyword' } } })
    expect(own.analyzer('default')?.analyze('A-b')).toHaveLength(1)
  })
})

describe('custom analyzers and normalizers', () => {
  it('applies filters in order', () => {
    const filter = { few: { type: 'stop', stopwords: ['LE'], ignore_case: 'true' } }
    const definition = { tokenizer: 'whitespace', filter: ['few', 'asciifolding', 'uppercase'] }
    expect(terms(definition, 'Le Cœur Straße łódź', { filter })).toEqual(['COEUR', 'STRASSE', 'LODZ'])
    expect(analyzer(definition, { filter }).normalize('le é')).toBe('LE E')
  })

  it('changes case letter by letter', () => {
    expect(terms({ tokenizer: 'keyword', filter: 'trim, uppercase' }, '\t straße ᾳ\u00a0 ')).toEqual([
      'STRAßE ᾼ\u00a0',
    ])
  })

  it('makes n-grams', () => {
    const tokenizer = {
      edges: { type: 'edge_ngram', min_gram: 2, max_gram: 4, token_chars: ['letter'] },
      pairs: { type: 'ngram' },
    }
    expect(terms({ tokenizer: 'edges' }, 'a Quick1fox', { tokenizer })).toEqual([
      'Qu',
      'Qui',
      'Quic',
      'fo',
      'fox',
    ])
    expect(terms({ tokenizer: 'pairs' }, 'a😀c', { tokenizer })).toEqual(['a', 'a😀', '😀', '😀c', 'c'])
  })

  it('has a built-in lowercase normalizer', () => {
    const analysis = createAnalysis({ normalizer: { folded: { filter: ['lowercase', 'asciifolding'] } } })
    expect(analysis.normalizer('lowercase')?.normalize('Ä B')).toBe('ä b')
    expect(analysis.normalizer('folded')?.normalize('Ä B')).toBe('a b')
    expect(analysis.normalizer('standard')).toBeUndefined()
  })

  it.each<[JsonObject, string]>([
    [{ analyzer: { a: {} } }, 'analyzer [a] must specify either an analyzer type, or a tokenizer'],
    [{ analyzer: { a: { type: 'x' } } }, 'Unknown analyzer type [x] for [a]'],
    [{ analyzer: { a: { tokenizer: 'x' } } }, 'Custom Analyzer [a] failed to find tokenizer under name [x]'],
    [{ analyzer: { a: { tokenizer: 'letter', filter: ['x'] } } }, 'failed to find filter under name [x]'],
    [{ analyzer: { a: { type: 'standard', max_token_length: 0 } } }, '[max_token_length] must be between'],
    [{ normalizer: { n: { filter: ['stop'] } } }, 'Custom normalizer [n] may not use filter [stop]'],
    [{ tokenizer: { t: { type: 'ngram', max_gram: 5 } } }, '[index.max_ngram_diff]'],
  ])('refuses %j', (settings, reason) => {
    expect(() => checkAnalysis(settings, { maxNgramDiff: 1, maxShingleDiff: 3 })).toThrow(reason)
  })
})

describe('a valid part that sortlite lacks', () => {
  const limits = { maxNgramDiff: 1, maxShingleDiff: 3 }

  it.each<[JsonObject, string]>([
    [{ type: 'kuromoji' }, 'the [kuromoji] analyzer'],
    [{ tokenizer: 'icu_tokenizer' }, 'the [icu_tokenizer] tokenizer'],
    [{ tokenizer: 'letter', filter: ['icu_folding'] }, 'the [icu_folding] filter'],
    [{ tokenizer: 'letter', char_filter: 'icu_normalizer' }, 'the [icu_normalizer] character filter'],
    [{ type: 'stop', stopwords_path: 'stop.txt' }, '[stopwords_path]'],
  ])('is accepted in %j, and refused by name at use', (definition, part) => {
    checkAnalysis({ analyzer: { mine: definition } }, limits)
    expect(analyzer(definition).unsupported).toBe(part)
    expect(() => terms(definition, 'a')).toThrow(`sortlite does not support ${part}`)
    expect(() => analyzer(definition).normalize('a')).toThrow(part)
  })

  it('hides no mistake in a later part', () => {
    const settings = { analyzer: { a: { tokenizer: 'icu_tokenizer', filter: ['lowercas'] } } }
    expect(() => checkAnalysis(settings, limits)).toThrow('failed to find filter under name [lowercas]')
  })
})
