import type { JsonObject } from '../../common/json.js'
import type { Analyzer, Token } from './analyzer.js'
import type { Family } from './component.js'
import { type Filter, LOWERCASE, stopFilter } from './filters.js'
import {
  keywordTokenizer,
  letterTokenizer,
  standardTokenizer,
  type Tokenizer,
  whitespaceTokenizer,
} from './tokenizers.js'

export function chain(tokenize: Tokenizer, filters: readonly Filter[]): Analyzer {
  return {
    analyze(text) {
      const tokens: Token[] = []
      let position = 0
      for (const word of tokenize(text)) {
        const term = applyFilters(word, filters)
        if (term !== undefined) tokens.push({ term, position })
        position++
      }
      return tokens
    },
    normalize(text) {
      let term = text.toWellFormed()
      for (const filter of filters) if (filter.kind === 'rewrite') term = filter.rewrite(term)
      return term
    },
  }
}

function applyFilters(word: string, filters: readonly Filter[]): string | undefined {
  let term = word
  for (const filter of filters) {
    if (filter.kind === 'rewrite') term = filter.rewrite(term)
    else if (filter.drops(term)) return undefined
  }
  return term
}

function standardAnalyzer(settings: JsonObject): Analyzer {
  const stop = settings.stopwords === undefined ? [] : [stopFilter(settings)]
  return chain(standardTokenizer(settings), [LOWERCASE, ...stop])
}

function stopAnalyzer(settings: JsonObject): Analyzer {
  return chain(letterTokenizer(), [LOWERCASE, stopFilter(settings)])
}

export const ANALYZERS: Family<Analyzer> = {
  name: 'analyzer',
  types: new Map([
    ['standard', { parameters: ['max_token_length', 'stopwords'], create: standardAnalyzer }],
    ['default', { parameters: ['max_token_length', 'stopwords'], create: standardAnalyzer }],
    ['simple', { parameters: [], create: () => chain(letterTokenizer(), [LOWERCASE]) }],
    ['whitespace', { parameters: [], create: () => chain(whitespaceTokenizer({}), []) }],
    ['keyword', { parameters: [], create: () => chain(keywordTokenizer(), []) }],
    ['stop', { parameters: ['stopwords'], create: stopAnalyzer }],
  ]),
  refused: `arabic armenian basque bengali brazilian bulgarian catalan chinese cjk classic czech danish dutch
    english estonian fingerprint finnish french galician german greek hindi hungarian icu_analyzer indonesian
    irish italian kuromoji latvian lithuanian nori norwegian pattern persian portuguese romanian russian serbian
    smartcn snowball sorani spanish swedish thai turkish`.split(/\s+/),
}
