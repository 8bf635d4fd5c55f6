import type { Family, Tokenizer } from '../component.js'
import { words } from '../options.js'
import {
  charGroupTokenizer,
  keywordTokenizer,
  letterTokenizer,
  lowercaseTokenizer,
  whitespaceTokenizer,
} from './character-runs.js'
import { edgeNgramTokenizer, ngramTokenizer } from './ngram.js'
import { standardTokenizer } from './standard.js'

export const TOKENIZERS: Family<Tokenizer> = {
  kind: 'tokenizer',
  types: {
    char_group: charGroupTokenizer,
    edge_ngram: edgeNgramTokenizer,
    keyword: keywordTokenizer,
    letter: letterTokenizer,
    lowercase: lowercaseTokenizer,
    ngram: ngramTokenizer,
    standard: standardTokenizer,
    whitespace: whitespaceTokenizer,
  },
  unsupported: words(`classic path_hierarchy pattern simple_pattern simple_pattern_split uax_url_email
    thai icu_tokenizer kuromoji_tokenizer nori_tokenizer smartcn_tokenizer smartcn_sentence`),
}
