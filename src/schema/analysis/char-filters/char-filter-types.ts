import type { CharFilter, Family } from '../component.js'
import { words } from '../options.js'

export const CHAR_FILTERS: Family<CharFilter> = {
  kind: 'char_filter',
  types: {},
  unsupported: words('html_strip mapping pattern_replace icu_normalizer kuromoji_iteration_mark'),
}
