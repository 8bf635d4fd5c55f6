import { illegalArgument, parsingError } from '../../common/errors.js'
import { floatJson } from '../../common/java-numbers.js'
import type { Json, JsonObject } from '../../common/json.js'
import { optional, readBoolean, readInteger, refuseUnknown, tokenName } from '../../common/read.js'
import type { AggregationParser, AggregationScope, Passes } from '../../dsl/aggregations/aggregation.js'
import { batchScorer, forIndex, together } from '../../dsl/aggregations/passes.js'
import type { ResolveContext } from '../../dsl/resolved/context.js'
import { parseSort } from '../../dsl/sort/sort.js'
import { HIT_PARAMS, parseHitOptions } from '../parse/hit-options.js'
import { refuseFeature, unlessByRelevance } from '../parse/members.js'
import { hitsJson } from '../response.js'
import { findTopDocuments, readDocuments, resolveKeys } from './top-documents.js'

const OPTIONS = [...HIT_PARAMS, 'from', 'size', 'sort', 'track_scores', 'explain']

export const parseTopHits: AggregationParser = (body, context) => {
  const { name } = context
  refuseUnknown(body, OPTIONS, (key, value) =>
    parsingError(`Unknown key for a ${tokenName(value)} in [${name}]: [${key}].`),
  )
  refuseFeature('explain', body.explain ?? false)
  const readCount = (least: number) => (value: Json, key: string) => {
    const count = readInteger(value, key)
    if (count >= least) return count
    throw illegalArgument(
      `[${key}] must be greater than ${least > 0 ? '' : 'or equal to '}0. Found [${count}] in [${name}]`,
    )
  }
  const from = optional(body.from, 'from', readCount(0)) ?? 0
  const size = optional(body.size, 'size', readCount(1)) ?? 3
  const sort = unlessByRelevance(body.sort === undefined ? [] : parseSort(body.sort, context))
  const trackScores = (optional(body.track_scores, 'track_scores', readBoolean) ?? false) && sort.length > 0
  const hit = parseHitOptions(body, context)
  return {
    buckets: 'none',
    resolve(scope) {
      scope.perIndex((index) => checkWindow(name, from + size, index))
      const keys = resolveKeys(sort, scope)
      return {
        *run(owners) {
          const [lists, totals] = yield* together([
            findTopDocuments(
              { keys, size: from + size, trackScores, rescores: sort.length === 0 },
              owners,
              scope,
            ),
            findTotals(owners, trackScores, scope),
          ])
          const pages = lists.map((list) => list.slice(from))
          let totalAsInt = false
          const hits = yield* readDocuments(pages.flat(), (index, documents) => {
            totalAsInt = index.totalAsInt
            const found = index.fetch(
              { path: scope.nestedPath, keys: forIndex(keys, index), hit },
              documents,
              scope.budget,
            )
            if (!trackScores) return found
            return found.map(
              (one, at): JsonObject => ({ ...one, _score: floatJson(Number(documents[at]?.keys.at(-1))) }),
            )
          })
          return (owner) => {
            const best = sort.length === 0 ? lists[owner]?.[0]?.keys[0] : totals.maxScores[owner]
            const maxScore = typeof best === 'number' && best >= 0 ? best : undefined
            const page = (pages[owner] ?? [])
              .filter((document) => hits.has(document))
              .map((document) => hits.get(document) as JsonObject)
            const format = { totalUpTo: Number.POSITIVE_INFINITY, totalAsInt }
            const json = { hits: hitsJson(page, { total: totals.counts[owner] as number, maxScore }, format) }
            return { shape: 'metric', type: 'top_hits', json }
          }
        },
      }
    },
  }
}

function checkWindow(name: string, window: number, { settings }: ResolveContext): void {
  const limit = settings.maxInnerResultWindow
  if (window <= limit) return
  throw illegalArgument(
    `Top hits result window is too large, the top hits aggregator [${name}]'s from + size must be less than or equal to: [${limit}] but was [${window}]. This limit can be set by changing the [index.max_inner_result_window] index level setting.`,
  )
}

/** Each owner's number of rows, and its best score, which is -1 if there is none. */
function* findTotals(
  owners: number,
  trackScores: boolean,
  { budget }: AggregationScope,
): Passes<Record<'counts' | 'maxScores', Float64Array>> {
  const counts = budget.numbers(owners)
  const maxScores = budget.numbers(owners, -1)
  yield (index) => {
    const score = trackScores ? batchScorer(index) : undefined
    return (batch) => {
      for (let at = 0; at < batch.owners.length; at++) (counts[batch.owners[at] as number] as number)++
      score?.(batch).forEach((value, at) => {
        const owner = batch.owners[at] as number
        maxScores[owner] = Math.max(maxScores[owner] as number, value)
      })
    }
  }
  return { counts, maxScores }
}
