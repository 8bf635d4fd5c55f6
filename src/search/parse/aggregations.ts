import type { JsonObject } from '../../common/json.js'
import { isObject } from '../../common/json.js'
import { optional, readBoolean } from '../../common/read.js'
import type { AggregationParser } from '../../dsl/aggregations/aggregation.js'
import { parseAggregations } from '../../dsl/aggregations/parse.js'
import type { AggregationTree } from '../../dsl/aggregations/tree.js'
import type { ParseContext } from '../../dsl/resolved/context.js'
import { unknownKey } from './members.js'

export interface AggregationsRequest {
  readonly tree: AggregationTree
  /** Whether each name in the response starts with its type, as in `sterms#brands`. */
  readonly typedKeys: boolean
}

export const AGGREGATION_PARAMS = ['aggs', 'aggregations']

/**
 * The parsers of `top_hits` and `top_metrics`, by name. These kinds sort and fetch as a search does, so they are
 * built on the later stages and handed to this one.
 */
export type DocumentKinds = readonly [string, AggregationParser][]

export function parseAggregationsRequest(
  params: JsonObject,
  context: ParseContext,
  documentKinds: DocumentKinds,
): AggregationsRequest | undefined {
  if (params.aggs === undefined && params.aggregations === undefined) return undefined
  // Of the two spellings, Elasticsearch keeps the later.
  const name = Object.keys(params).findLast(
    (key) => AGGREGATION_PARAMS.includes(key) && params[key] !== undefined,
  )
  if (name === undefined) return undefined
  const json = params[name] ?? null
  if (!isObject(json)) throw unknownKey(name, json)
  const tree = parseAggregations(json, context, documentKinds)
  if (tree.nodes.length === 0) return undefined
  return { tree, typedKeys: optional(params.typed_keys, 'typed_keys', readBoolean) ?? false }
}
