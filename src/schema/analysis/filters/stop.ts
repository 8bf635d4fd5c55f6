import type { JsonObject } from '../../../common/json.js'
import type { TokenFilter } from '../component.js'
import { expandStopLists } from '../languages/stop-lists.js'
import { readFlag, readWordList } from '../options.js'
import { keeping, perValue } from './filter-shapes.js'
import { wordSet } from './word-set.js'

export function stopFilter(settings: JsonObject): TokenFilter {
  const list = expandStopLists(readWordList(settings, 'stopwords') ?? ['_english_'])
  const isStopWord = wordSet(list, readFlag(settings, 'ignore_case', false))
  if (readFlag(settings, 'remove_trailing', true)) return keeping(({ term }) => !isStopWord(term))
  // A stop word that ends the text may be the start of a word that is still being typed.
  return perValue(({ tokens, textLength }) =>
    keeping((token) => {
      if (!isStopWord(token.term)) return true
      token.keyword = token === tokens.at(-1) && token.endOffset === textLength
      return token.keyword
    }),
  )
}
