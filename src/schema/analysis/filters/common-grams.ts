import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import type { FilterContext, TokenFilter } from '../component.js'
import { expandStopLists } from '../languages/stop-lists.js'
import { readFlag, readWordList } from '../options.js'
import { createToken, type StreamToken } from '../token-stream.js'
import { wordSet } from './word-set.js'

/** Adds a bigram wherever one of two neighbours is a common word: `the fox` gives `the`, `the_fox`, `fox`. */
export function commonGramsFilter(settings: JsonObject, { name }: FilterContext): TokenFilter {
  const list = settings.type === undefined ? [] : readWordList(settings, 'common_words')
  if (!list)
    throw illegalArgument(
      `missing or empty [common_words] or [common_words_path] configuration for common_grams token filter [${name}]`,
    )
  const isCommon = wordSet(expandStopLists(list), readFlag(settings, 'ignore_case', false))
  const forQueries = readFlag(settings, 'query_mode', false)
  return {
    apply(stream) {
      const tokens = stream.tokens.flatMap((token, at): StreamToken[] => {
        const next = stream.tokens[at + 1]
        if (!next || !(isCommon(token.term) || isCommon(next.term))) return [token]
        const gram = createToken(`${token.term}_${next.term}`, token.startOffset, next.endOffset, 'gram')
        // A query needs a word only where no bigram starts.
        return forQueries ? [gram] : [token, { ...gram, increment: 0, positionLength: 2 }]
      })
      if (forQueries && tokens.at(-2)?.type === 'gram') tokens.pop()
      return { ...stream, tokens }
    },
    forSynonyms: 'refused',
  }
}
