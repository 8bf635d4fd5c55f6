import folder from 'fold-to-ascii'
import { unsupported } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { optional, readBoolean } from '../../common/read.js'
import { lowerCase, trim, upperCase } from './characters.js'
import { type ComponentType, type Family, readNames } from './component.js'

export type Filter =
  /** Works letter by letter, so it also applies to keywords, prefixes and wildcards. */
  | { readonly kind: 'rewrite'; readonly rewrite: (term: string) => string }
  | { readonly kind: 'drop'; readonly drops: (term: string) => boolean }

export const LOWERCASE: Filter = { kind: 'rewrite', rewrite: lowerCase }

const ENGLISH_STOP_WORDS =
  `a an and are as at be but by for if in into is it no not of on or such that the their
  then there these they this to was will with`.split(/\s+/)

export function stopFilter(settings: JsonObject): Filter {
  const words = readNames(settings.stopwords ?? '_english_', 'stopwords').flatMap((word) => {
    if (word === '_english_') return ENGLISH_STOP_WORDS
    if (word === '_none_') return []
    if (/^_[a-z]+_$/.test(word)) throw unsupported(`the stop word list [${word}]`)
    return [word]
  })
  refuseUnless(settings, 'remove_trailing', true)
  const ignoreCase = optional(settings.ignore_case, 'ignore_case', readBoolean)
  const stopWords = new Set(ignoreCase ? words.map(lowerCase) : words)
  return { kind: 'drop', drops: (term) => stopWords.has(ignoreCase ? lowerCase(term) : term) }
}

function asciiFoldingFilter(settings: JsonObject): Filter {
  refuseUnless(settings, 'preserve_original', false)
  return { kind: 'rewrite', rewrite: (term) => folder.foldMaintaining(term) }
}

function refuseUnless(settings: JsonObject, name: string, supported: boolean): void {
  if (optional(settings[name], name, readBoolean) === !supported)
    throw unsupported(`[${name}: ${!supported}]`)
}

export const FILTERS: Family<Filter> = {
  name: 'filter',
  types: new Map<string, ComponentType<Filter>>([
    ['lowercase', { parameters: [], create: () => LOWERCASE }],
    ['uppercase', { parameters: [], create: () => ({ kind: 'rewrite', rewrite: upperCase }) }],
    ['trim', { parameters: [], create: () => ({ kind: 'rewrite', rewrite: trim }) }],
    ['asciifolding', { parameters: ['preserve_original'], create: asciiFoldingFilter }],
    ['stop', { parameters: ['stopwords', 'ignore_case', 'remove_trailing'], create: stopFilter }],
  ]),
  refused: `apostrophe arabic_normalization cjk_bigram cjk_width classic common_grams condition decimal_digit
    delimited_payload dictionary_decompounder edge_ngram elision fingerprint flatten_graph german_normalization
    hindi_normalization hunspell hyphenation_decompounder icu_folding icu_normalizer icu_transform
    indic_normalization keep keep_types keyword_marker keyword_repeat kstem length limit min_hash multiplexer
    ngram pattern_capture pattern_replace persian_normalization phonetic porter_stem predicate_token_filter
    remove_duplicates reverse scandinavian_folding scandinavian_normalization serbian_normalization shingle
    snowball sorani_normalization stemmer stemmer_override synonym synonym_graph truncate unique word_delimiter
    word_delimiter_graph`.split(/\s+/),
}
