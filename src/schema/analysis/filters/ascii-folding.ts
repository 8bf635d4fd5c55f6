import folder from 'fold-to-ascii'
import type { JsonObject } from '../../../common/json.js'
import type { TokenFilter } from '../component.js'
import { readFlag } from '../options.js'
import { expanding, normalizing } from './filter-shapes.js'

const fold = (term: string): string => (/[^ -~]/.test(term) ? folder.foldMaintaining(term) : term)

export function asciiFoldingFilter(settings: JsonObject): TokenFilter {
  const folding = normalizing(fold)
  if (!readFlag(settings, 'preserve_original', false)) return folding
  const both = expanding(({ term }, emit) => {
    if (emit(fold(term)).term !== term) emit(term)
  })
  return { ...both, normalize: fold, forSynonyms: folding }
}
