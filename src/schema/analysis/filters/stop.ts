import { unsupported } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { lowerCase } from '../characters.js'
import type { TokenFilter } from '../component.js'
import { readFlag, readWordList, words } from '../options.js'
import { keeping } from './filter-shapes.js'

const ENGLISH = words(`a an and are as at be but by for if in into is it no not of on or such that the their
  then there these they this to was will with`)

export function stopFilter(settings: JsonObject): TokenFilter {
  const list = (readWordList(settings, 'stopwords') ?? ['_english_']).flatMap((word) => {
    if (word === '_english_') return ENGLISH
    if (word === '_none_') return []
    if (/^_[a-z]+_$/.test(word)) throw unsupported(`the stop word list [${word}]`)
    return [word]
  })
  if (!readFlag(settings, 'remove_trailing', true)) throw unsupported('[remove_trailing: false]')
  const ignoreCase = readFlag(settings, 'ignore_case', false)
  const stopWords = new Set(ignoreCase ? list.map(lowerCase) : list)
  return keeping(({ term }) => !stopWords.has(ignoreCase ? lowerCase(term) : term))
}
