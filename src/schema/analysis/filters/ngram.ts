import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { codePointOffsets } from '../characters.js'
import type { FilterContext, TokenFilter } from '../component.js'
import { forEachGram, type GramSizes, readGramSizes } from '../grams.js'
import { readFlag, readText } from '../options.js'
import { expanding } from './filter-shapes.js'

export function ngramFilter(settings: JsonObject, { limits }: FilterContext): TokenFilter {
  const sizes = readGramSizes(settings, limits.maxNgramDiff)
  return gramFilter(sizes, 'all', readFlag(settings, 'preserve_original', false))
}

export function edgeNgramFilter(settings: JsonObject): TokenFilter {
  const side = readText(settings, 'side') ?? 'front'
  if (side !== 'front' && side !== 'back') throw illegalArgument(`invalid side: ${side}`)
  // Named without a definition, the filter gives first letters only.
  const sizes = settings.type === undefined ? { min: 1, max: 1 } : readGramSizes(settings)
  return gramFilter(sizes, side, readFlag(settings, 'preserve_original', false))
}

/** Each n-gram keeps the position and the offsets of its whole token. */
export function gramFilter(
  sizes: GramSizes,
  side: 'all' | 'front' | 'back',
  preserveOriginal: boolean,
): TokenFilter {
  const grams = expanding(({ term }, emit) => {
    const offsets = codePointOffsets(term)
    const length = offsets.length - 1
    if (side === 'back')
      for (let size = sizes.min; size <= Math.min(sizes.max, length); size++)
        emit(term.slice(offsets[length - size]))
    else forEachGram(term, sizes, side === 'front', (start, end) => emit(term.slice(start, end)))
    if (preserveOriginal && (length < sizes.min || length > sizes.max)) emit(term)
  })
  return { ...grams, forSynonyms: 'refused' }
}
