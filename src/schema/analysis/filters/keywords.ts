// The filters that mark tokens as keywords, which stemmers leave alone.
import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { javaTrim } from '../characters.js'
import type { TokenFilter } from '../component.js'
import { readFlag, readText, readWordList } from '../options.js'
import type { StreamToken } from '../token-stream.js'
import { UserPattern } from '../user-pattern.js'
import { expanding, perValue } from './filter-shapes.js'
import { wordSet } from './word-set.js'

function marking(marks: (token: StreamToken) => boolean): TokenFilter {
  return {
    apply(stream) {
      for (const token of stream.tokens) token.keyword ||= marks(token)
      return stream
    },
  }
}

export function keywordMarkerFilter(settings: JsonObject): TokenFilter {
  const source = readText(settings, 'keywords_pattern')
  const list = readWordList(settings, 'keywords')
  if (source !== undefined) {
    if (list)
      throw illegalArgument('cannot specify both `keywords_pattern` and `keywords` or `keywords_path`')
    const pattern = new UserPattern(source)
    return perValue(({ textLength }) => {
      const budget = pattern.budget(textLength)
      return marking(({ term }) => pattern.matchesWhole(term, budget))
    })
  }
  if (!list)
    throw illegalArgument(
      'keyword filter requires either `keywords`, `keywords_path`, or `keywords_pattern` to be configured',
    )
  const isKeyword = wordSet(list, readFlag(settings, 'ignore_case', false))
  return marking(({ term }) => isKeyword(term))
}

/** Gives each token twice, once as a keyword, so that a stemmer yields both the word and its stem. */
export function keywordRepeatFilter(): TokenFilter {
  const repeating = expanding(({ term }, emit) => {
    emit(term).keyword = true
    emit(term).keyword = false
  })
  return { ...repeating, forSynonyms: 'refused' }
}

/** Stems by rules such as `ran, running => run`. Of two rules for a word the first wins. */
export function stemmerOverrideFilter(settings: JsonObject): TokenFilter {
  const rules = readWordList(settings, 'rules')
  if (!rules)
    throw illegalArgument('stemmer override filter requires either `rules` or `rules_path` to be configured')
  const stems = new Map<string, string>()
  for (const rule of rules) {
    const [left = '', stem, extra] = rule.split('=>').map(javaTrim)
    const forms = left.split(',').map(javaTrim)
    if (!stem || stem.includes(',') || extra !== undefined || forms.includes(''))
      throw illegalArgument(`Invalid Keyword override Rule:${rule}`)
    for (const form of forms) if (!stems.has(form)) stems.set(form, stem)
  }
  return marking((token) => {
    const stem = stems.get(token.term)
    token.term = stem ?? token.term
    return stem !== undefined
  })
}
