// The filters that keep some tokens as they are and remove the others.
import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import type { TokenFilter } from '../component.js'
import { readFlag, readNames, readText, readWhole, readWordList } from '../options.js'
import { keeping, perValue } from './filter-shapes.js'
import { wordSet } from './word-set.js'

export function lengthFilter(settings: JsonObject): TokenFilter {
  const min = readWhole(settings, 'min', 0)
  const max = readWhole(settings, 'max', Number.POSITIVE_INFINITY)
  if (min < 0) throw illegalArgument('minimum length must be greater than or equal to zero')
  if (min > max) throw illegalArgument('maximum length must not be greater than minimum length')
  return keeping(({ term }) => term.length >= min && term.length <= max)
}

export function limitFilter(settings: JsonObject): TokenFilter {
  const count = readWhole(settings, 'max_token_count', 1)
  if (count < 1) throw illegalArgument('maxTokenCount must be greater than zero')
  return { apply: (stream) => ({ ...stream, tokens: stream.tokens.slice(0, count) }) }
}

export function keepFilter(settings: JsonObject): TokenFilter {
  const list = readWordList(settings, 'keep_words')
  if (!list) throw illegalArgument('keep requires either `keep_words` or `keep_words_path` to be configured')
  const isKept = wordSet(list, readFlag(settings, 'keep_words_case', false))
  return keeping(({ term }) => isKept(term))
}

export function keepTypesFilter(settings: JsonObject): TokenFilter {
  const types = readNames(settings, 'types')
  if (!types) throw illegalArgument('keep_types requires `types` to be configured')
  const mode = readText(settings, 'mode')?.toLowerCase() ?? 'include'
  if (mode !== 'include' && mode !== 'exclude')
    throw illegalArgument(
      `\`keep_types\` tokenfilter mode can only be [include] or [exclude] but was [${mode}].`,
    )
  return keeping(({ type }) => types.includes(type) === (mode === 'include'))
}

export function uniqueFilter(settings: JsonObject): TokenFilter {
  return withoutRepeats(readFlag(settings, 'only_on_same_position', false))
}

export function withoutRepeats(onlyOnSamePosition: boolean): TokenFilter {
  return perValue(() => {
    const seen = new Set<string>()
    return keeping(({ term, increment }) => {
      if (onlyOnSamePosition && increment > 0) seen.clear()
      return seen.size < seen.add(term).size
    })
  })
}
