import { trim, upperCase } from '../characters.js'
import type { Family, FilterContext, TokenFilter } from '../component.js'
import { RENAMED_GRAMS } from '../grams.js'
import { normalizeArabic, normalizePersian } from '../languages/arabic.js'
import { normalizeGerman } from '../languages/german.js'
import { normalizeBengali, normalizeHindi, normalizeIndic } from '../languages/indic.js'
import { foldScandinavian, normalizeScandinavian } from '../languages/nordic.js'
import { words } from '../options.js'
import { asciiFoldingFilter } from './ascii-folding.js'
import { conditionFilter, multiplexerFilter, predicateFilter } from './branching.js'
import { cjkBigramFilter, cjkWidthFilter } from './cjk.js'
import { commonGramsFilter } from './common-grams.js'
import { dictionaryDecompounderFilter } from './decompounder.js'
import { elisionFilter } from './elision.js'
import { normalizing, stemming } from './filter-shapes.js'
import { fingerprintFilter } from './fingerprint.js'
import { flattenGraphFilter } from './flatten-graph.js'
import { keywordMarkerFilter, keywordRepeatFilter, stemmerOverrideFilter } from './keywords.js'
import { lowercaseFilter } from './lowercase.js'
import { minHashFilter } from './min-hash.js'
import { edgeNgramFilter, ngramFilter } from './ngram.js'
import { patternCaptureFilter, patternReplaceFilter } from './patterns.js'
import {
  keepFilter,
  keepTypesFilter,
  lengthFilter,
  limitFilter,
  uniqueFilter,
  withoutRepeats,
} from './selection.js'
import { shingleFilter } from './shingle.js'
import { namedStemmer, snowballFilter, stemmerFilter } from './stemmer.js'
import { stopFilter } from './stop.js'
import { synonymFilter } from './synonyms/synonym.js'
import { synonymGraphFilter } from './synonyms/synonym-graph.js'
import {
  apostropheFilter,
  decimalDigitFilter,
  delimitedPayloadFilter,
  reverseFilter,
  truncateFilter,
} from './term-edits.js'
import { wordDelimiterFilter } from './word-delimiter/word-delimiter.js'
import { wordDelimiterGraphFilter } from './word-delimiter/word-delimiter-graph.js'

export const FILTERS: Family<TokenFilter, FilterContext> = {
  kind: 'filter',
  types: {
    apostrophe: apostropheFilter,
    arabic_normalization: () => normalizing(normalizeArabic),
    arabic_stem: () => namedStemmer('arabic'),
    asciifolding: asciiFoldingFilter,
    bengali_normalization: () => ({ ...stemming(normalizeBengali), normalize: normalizeBengali }),
    cjk_bigram: cjkBigramFilter,
    cjk_width: cjkWidthFilter,
    common_grams: commonGramsFilter,
    condition: conditionFilter,
    czech_stem: () => namedStemmer('czech'),
    decimal_digit: decimalDigitFilter,
    delimited_payload: delimitedPayloadFilter,
    dictionary_decompounder: dictionaryDecompounderFilter,
    dutch_stem: () => namedStemmer('dutch'),
    edge_ngram: edgeNgramFilter,
    elision: elisionFilter,
    fingerprint: fingerprintFilter,
    flatten_graph: flattenGraphFilter,
    french_stem: () => namedStemmer('french'),
    german_normalization: () => normalizing(normalizeGerman),
    hindi_normalization: () => ({ ...stemming(normalizeHindi), normalize: normalizeHindi }),
    indic_normalization: () => normalizing(normalizeIndic),
    keep: keepFilter,
    keep_types: keepTypesFilter,
    keyword_marker: keywordMarkerFilter,
    keyword_repeat: keywordRepeatFilter,
    kstem: () => namedStemmer('kstem'),
    length: lengthFilter,
    limit: limitFilter,
    lowercase: lowercaseFilter,
    min_hash: minHashFilter,
    multiplexer: multiplexerFilter,
    ngram: ngramFilter,
    pattern_capture: patternCaptureFilter,
    pattern_replace: patternReplaceFilter,
    persian_normalization: () => normalizing(normalizePersian),
    porter_stem: () => namedStemmer('porter'),
    predicate_token_filter: predicateFilter,
    remove_duplicates: () => withoutRepeats(true),
    reverse: reverseFilter,
    russian_stem: () => namedStemmer('russian'),
    scandinavian_folding: () => normalizing(foldScandinavian),
    scandinavian_normalization: () => normalizing(normalizeScandinavian),
    shingle: shingleFilter,
    snowball: snowballFilter,
    stemmer: stemmerFilter,
    stemmer_override: stemmerOverrideFilter,
    stop: stopFilter,
    synonym: synonymFilter,
    synonym_graph: synonymGraphFilter,
    trim: () => normalizing(trim),
    truncate: truncateFilter,
    unique: uniqueFilter,
    uppercase: () => normalizing(upperCase),
    word_delimiter: wordDelimiterFilter,
    word_delimiter_graph: wordDelimiterGraphFilter,
  },
  unsupported: words(`brazilian_stem classic german_stem hunspell hyphenation_decompounder persian_stem
    serbian_normalization sorani_normalization type_as_payload
    icu_collation icu_folding icu_normalizer icu_transform phonetic polish_stem polish_stop
    kuromoji_baseform kuromoji_completion kuromoji_number kuromoji_part_of_speech kuromoji_readingform
    kuromoji_stemmer ja_stop hiragana_uppercase katakana_uppercase
    nori_number nori_part_of_speech nori_readingform smartcn_stop smartcn_word
    pinyin stconvert sudachi_baseform sudachi_ja_stop sudachi_normalizedform sudachi_part_of_speech
    sudachi_readingform sudachi_split english_morphology russian_morphology`),
  renamed: RENAMED_GRAMS,
}
