import type { Json } from '../../common/json.js'
import type { ParseContext } from '../resolved/context.js'
import { SCORE_KEY } from '../resolved/sort-key.js'
import { FLOAT, typedKey } from './key-types.js'
import { KeyOptions, type OptionNames } from './options.js'
import type { SortSpec } from './sort-spec.js'

const OPTIONS: OptionNames = { label: '_score', current: ['order'], lenient: ['reverse'] }

/** `_score`, the only key that descends by default. */
export function parseScoreKey(json: Json, context: ParseContext): SortSpec {
  const name = '_score'
  const order = new KeyOptions(json, OPTIONS, context).order('desc', context)
  return {
    kind: 'score',
    name,
    order,
    resolve: () => ({
      ...typedKey(name, order, FLOAT),
      ...SCORE_KEY,
      order,
      sortType: 'SCORE',
      readsScore: true,
    }),
  }
}
