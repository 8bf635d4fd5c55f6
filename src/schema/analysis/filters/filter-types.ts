import { lowerCase, trim, upperCase } from '../characters.js'
import type { Family, FilterContext, TokenFilter } from '../component.js'
import { words } from '../options.js'
import { asciiFoldingFilter } from './ascii-folding.js'
import { normalizing } from './filter-shapes.js'
import { edgeNgramFilter, ngramFilter } from './ngram.js'
import { shingleFilter } from './shingle.js'
import { stopFilter } from './stop.js'

export const FILTERS: Family<TokenFilter, FilterContext> = {
  kind: 'filter',
  types: {
    asciifolding: asciiFoldingFilter,
    edge_ngram: edgeNgramFilter,
    lowercase: () => normalizing(lowerCase),
    ngram: ngramFilter,
    shingle: shingleFilter,
    stop: stopFilter,
    trim: () => normalizing(trim),
    uppercase: () => normalizing(upperCase),
  },
  unsupported:
    words(`apostrophe arabic_normalization bengali_normalization cjk_bigram cjk_width classic common_grams condition decimal_digit
    delimited_payload dictionary_decompounder elision fingerprint flatten_graph german_normalization
    hindi_normalization hunspell hyphenation_decompounder icu_folding icu_normalizer icu_transform
    indic_normalization keep keep_types keyword_marker keyword_repeat kstem length limit min_hash multiplexer
    pattern_capture pattern_replace persian_normalization phonetic porter_stem predicate_token_filter
    remove_duplicates reverse scandinavian_folding scandinavian_normalization serbian_normalization
    snowball sorani_normalization stemmer stemmer_override synonym synonym_graph truncate unique word_delimiter
    word_delimiter_graph`),
}
