import { contentError, illegalArgument } from '../../common/errors.js'
import type { Json, JsonObject } from '../../common/json.js'
import { readBoolean, readInteger, readList, readObject, readString } from '../../common/read.js'
import type { ParseContext } from '../../dsl/resolved/context.js'
import { parseSort } from '../../dsl/sort/sort.js'
import type { SortSpec } from '../../dsl/sort/sort-spec.js'
import { HIT_PARAMS, type HitOptions, parseHitOptions } from './hit-options.js'
import { membersOf, refuseFeature, unlessByRelevance } from './members.js'

/** The hits to show within a hit: a group's under `collapse`, or the objects that a `nested` query matched. */
export interface InnerHits {
  readonly name: string | undefined
  readonly from: number
  readonly size: number
  readonly sort: readonly SortSpec[]
  readonly trackScores: boolean
  readonly hit: HitOptions
  readonly collapse: Collapse | undefined
}

export interface Collapse {
  readonly field: string
  readonly innerHits: readonly (InnerHits & { readonly name: string })[]
}

const REFUSED = ['explain']
const MEMBERS = ['name', 'from', 'size', 'sort', 'track_scores', 'ignore_unmapped', 'collapse']

export function parseInnerHits(options: JsonObject, context: ParseContext): InnerHits {
  const read = membersOf(options, 'inner_hits', [...MEMBERS, ...HIT_PARAMS, ...REFUSED])
  for (const key of REFUSED) refuseFeature(key, options[key] ?? false)
  // Elasticsearch takes this from the `nested` query around it, whatever is said here.
  read('ignore_unmapped', readBoolean)
  return {
    name: read('name', readString),
    from: read('from', readCount) ?? 0,
    size: read('size', readCount) ?? 3,
    sort: unlessByRelevance(read('sort', (sort) => parseSort(sort, context)) ?? []),
    trackScores: read('track_scores', readBoolean) ?? false,
    hit: parseHitOptions(options, context),
    collapse: read('collapse', parseInnerCollapse),
  }
}

function readCount(value: Json, name: string): number {
  const count = readInteger(value, name)
  if (count < 0) throw illegalArgument(`illegal ${name} value, at least 0 or higher`)
  return count
}

export function parseCollapse(json: Json, context: ParseContext): Collapse {
  const options = readObject(json, 'collapse')
  const read = membersOf(options, 'collapse', ['field', 'inner_hits', 'max_concurrent_group_searches'])
  read('max_concurrent_group_searches', (value, name) => {
    if (readInteger(value, name) < 1) throw illegalArgument('maxConcurrentGroupRequests` must be positive')
  })
  const innerHits = read('inner_hits', (list) => readList(list).map((item) => parseNamed(item, context)))
  const field = read('field', readString)
  if (!field)
    throw contentError('[collapse] requires a [field]', illegalArgument('field name is null or empty'))
  return { field, innerHits: innerHits ?? [] }
}

function parseNamed(json: Json, context: ParseContext): InnerHits & { readonly name: string } {
  const innerHits = parseInnerHits(readObject(json, 'inner_hits'), context)
  const { name } = innerHits
  if (name !== undefined) return { ...innerHits, name }
  throw illegalArgument('inner_hits must have a [name]; set the [name] field in the inner_hits definition')
}

/** A second level of collapsing has a field and nothing else. */
function parseInnerCollapse(json: Json): Collapse {
  const { field, ...others } = readObject(json, 'collapse')
  if (typeof field !== 'string' || Object.keys(others).length > 0) {
    throw illegalArgument('Invalid token in the inner collapse')
  }
  return { field, innerHits: [] }
}
