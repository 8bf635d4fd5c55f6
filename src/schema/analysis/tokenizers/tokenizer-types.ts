import type { Family, Tokenizer } from '../component.js'
import { RENAMED_GRAMS } from '../grams.js'
import { words } from '../options.js'
import {
  charGroupTokenizer,
  keywordTokenizer,
  letterTokenizer,
  lowercaseTokenizer,
  whitespaceTokenizer,
} from './character-runs.js'
import { edgeNgramTokenizer, ngramTokenizer } from './ngram.js'
import { pathHierarchyTokenizer } from './path-hierarchy.js'
import { patternTokenizer, simplePatternSplitTokenizer, simplePatternTokenizer } from './pattern.js'
import { standardTokenizer } from './standard.js'
import { urlEmailTokenizer } from './url-email.js'

export const TOKENIZERS: Family<Tokenizer> = {
  kind: 'tokenizer',
  types: {
    char_group: charGroupTokenizer,
    edge_ngram: edgeNgramTokenizer,
    keyword: keywordTokenizer,
    letter: letterTokenizer,
    lowercase: lowercaseTokenizer,
    ngram: ngramTokenizer,
    path_hierarchy: pathHierarchyTokenizer,
    PathHierarchy: pathHierarchyTokenizer,
    pattern: patternTokenizer,
    simple_pattern: simplePatternTokenizer,
    simple_pattern_split: simplePatternSplitTokenizer,
    standard: standardTokenizer,
    uax_url_email: urlEmailTokenizer,
    whitespace: whitespaceTokenizer,
  },
  unsupported:
    words(`classic thai icu_tokenizer kuromoji_tokenizer nori_tokenizer smartcn_tokenizer smartcn_sentence
    ik_max_word ik_smart pinyin pinyin_first_letter stconvert sudachi_tokenizer vi_tokenizer`),
  renamed: RENAMED_GRAMS,
}
