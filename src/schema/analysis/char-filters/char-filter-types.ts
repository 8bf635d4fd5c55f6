import type { CharFilter, Family } from '../component.js'
import { htmlStripCharFilter } from './html-strip.js'
import { mappingCharFilter } from './mapping.js'
import { patternReplaceCharFilter } from './pattern-replace.js'

export const CHAR_FILTERS: Family<CharFilter> = {
  kind: 'char_filter',
  types: {
    html_strip: htmlStripCharFilter,
    mapping: mappingCharFilter,
    pattern_replace: patternReplaceCharFilter,
  },
  unsupported: ['icu_normalizer', 'kuromoji_iteration_mark', 'stconvert'],
}
