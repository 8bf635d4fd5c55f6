import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import type { FilterContext, TokenFilter } from '../component.js'
import { readFlag, readWhole, readWordList } from '../options.js'
import { expanding, UNCHANGED } from './filter-shapes.js'
import { wordSet } from './word-set.js'

/** Adds the listed words that a term contains: `dampfschiff` also gives `dampf` and `schiff`. */
export function dictionaryDecompounderFilter(settings: JsonObject, { name }: FilterContext): TokenFilter {
  const list = readWordList(settings, 'word_list')
  if (!list)
    throw illegalArgument(`word_list must be provided for [${name}], either as a path to a file, or directly`)
  const isListed = wordSet(list, readFlag(settings, 'word_list_case', false))
  const minWord = readWhole(settings, 'min_word_size', 5)
  const shortest = Math.max(1, readWhole(settings, 'min_subword_size', 2))
  const longestListed = list.reduce((most, word) => Math.max(most, word.length), 0)
  const longest = Math.min(readWhole(settings, 'max_subword_size', 15), longestListed)
  const onlyLongest = readFlag(settings, 'only_longest_match', false)
  const decompounding = expanding(({ term }, emit) => {
    emit(term)
    for (let start = 0; term.length >= minWord && start < term.length; start++) {
      const parts: string[] = []
      for (let end = start + shortest; end <= Math.min(term.length, start + longest); end++)
        if (isListed(term.slice(start, end))) parts.push(term.slice(start, end))
      for (const part of onlyLongest ? parts.slice(-1) : parts) emit(part)
    }
  })
  return { ...decompounding, forSynonyms: UNCHANGED }
}
