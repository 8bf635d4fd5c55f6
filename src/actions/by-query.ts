// The calls that write what a search finds, a batch at a time. Neither is atomic, in Elasticsearch or here.
import { contentError, illegalArgument, unsupported, validationError } from '../common/errors.js'
import { doubleJson } from '../common/java-numbers.js'
import type { Json, JsonObject } from '../common/json.js'
import { optional, readDuration, readInteger, readObject, readString, refuseUnknown } from '../common/read.js'
import type { Int } from '../common/values.js'
import { writeMember } from '../indices/aliases.js'
import { RESOLVE_PARAMS } from '../indices/resolve.js'
import type { Session } from '../indices/session.js'
import { QUERY_PARAMS } from '../search/parse/query.js'
import { type AddressedWrite, applyWrites } from './documents/batch.js'
import { PRIMARY_TERM, readCondition, UNCONDITIONAL } from './documents/versions.js'
import { optionalString, readOpType } from './documents/write-requests.js'
import { checkParams, flag, requiredNames } from './params.js'
import { scanHits } from './search/scan.js'

const TASK_PARAMS = [
  'conflicts',
  'max_docs',
  'refresh',
  'timeout',
  'wait_for_active_shards',
  'wait_for_completion',
  'requests_per_second',
  'scroll',
  'slices',
]

/** The parameters of `deleteByQuery` that its search reads. */
const SEARCH_PARAMS = [
  ...RESOLVE_PARAMS,
  ...QUERY_PARAMS,
  ...['index', 'sort', 'slice'],
  ...['preference', 'request_cache', 'routing', 'search_type', 'stats', 'terminate_after', 'version'],
]

const BATCH_SIZE = 1000

type Hit = {
  _index: string
  _id: string
  _routing?: string
  _source?: Json
  _version?: Int
  _seq_no?: number
}

export function deleteByQuery(session: Session, params: JsonObject): JsonObject {
  checkParams(params, 'deleteByQuery', [...TASK_PARAMS, ...SEARCH_PARAMS, 'scroll_size', 'search_timeout'])
  requiredNames(params, 'index')
  if (params.query === undefined && params.q === undefined) throw validationError('query is missing')
  const search = Object.fromEntries(SEARCH_PARAMS.map((name) => [name, params[name]]))
  const { created, updated, ...response } = runTask(session, params, {
    search: { ...search, timeout: params.search_timeout, _source: false, seq_no_primary_term: true },
    batchSize: params.scroll_size,
    toWrite: (hit) => ({
      kind: 'delete',
      index: hit._index,
      id: hit._id,
      condition: { ...UNCONDITIONAL, ifSeqNo: hit._seq_no, ifPrimaryTerm: PRIMARY_TERM },
    }),
  })
  return response
}

export function reindex(session: Session, params: JsonObject): JsonObject {
  checkParams(params, 'reindex', [...TASK_PARAMS, 'source', 'dest', 'script', 'require_alias'], (key) =>
    contentError(`[reindex] unknown field [${key}]`),
  )
  if (params.script !== undefined) throw unsupported('[script] in [reindex]')
  const { size, remote, ...search } = readObject(params.source ?? {}, 'source')
  if (remote !== undefined) throw unsupported('[source.remote] in [reindex]; use [sortlite pull]')
  refuseUnknown(search, ['index', 'query', 'sort', 'slice', '_source', 'runtime_mappings'], (key) =>
    contentError(`[source] unknown field [${key}]`),
  )
  if (search.index === undefined)
    throw validationError('use _all if you really want to copy from all existing indexes')
  if (search._source === false) throw validationError('_source:false is not supported in this context')

  const dest = readObject(params.dest ?? {}, 'dest')
  refuseUnknown(dest, ['index', 'op_type', 'version_type', 'routing'], (key) =>
    key === 'pipeline'
      ? unsupported('[dest.pipeline] in [reindex]')
      : contentError(`[dest] unknown field [${key}]`),
  )
  const index = optionalString(dest.index, 'dest.index')
  if (!index) throw validationError('index must be specified')
  refuseSameIndex(session, requiredNames(search, 'index'), index)
  const kind = readOpType(dest.op_type) ?? 'index'
  const { versionType } = readCondition(dest)
  const keepsVersions = versionType !== 'internal'
  if (keepsVersions && kind === 'create')
    throw validationError('create operations only support internal versioning. use index instead')
  const route = readRouting(optionalString(dest.routing, 'dest.routing') ?? 'keep')
  const requireAlias = flag(params, 'require_alias')

  return runTask(session, params, {
    search: { ...search, version: keepsVersions },
    batchSize: size,
    toWrite: (hit) => ({
      kind,
      index,
      id: hit._id,
      document: hit._source ?? {},
      routing: route(hit),
      requireAlias,
      condition: keepsVersions ? { versionType, version: hit._version } : UNCONDITIONAL,
    }),
  })
}

function refuseSameIndex({ folder }: Session, sources: string[], destination: string): void {
  const found = folder.find(destination)
  const target = typeof found === 'object' ? writeMember(found)?.index : destination
  if (folder.resolve(sources).some(({ name }) => name === target)) {
    throw validationError(`reindex cannot write into an index its reading from [${target}]`)
  }
}

function readRouting(rule: string): (hit: Hit) => string | undefined {
  if (rule === 'keep') return (hit) => hit._routing
  if (rule === 'discard') return () => undefined
  if (rule.startsWith('=')) return () => rule.slice(1)
  throw validationError('routing must be unset, [keep], [discard] or [=<some new value>]')
}

interface Task {
  readonly search: JsonObject
  readonly batchSize: Json | undefined
  toWrite(hit: Hit): AddressedWrite
}

function runTask(session: Session, params: JsonObject, task: Task): JsonObject {
  const start = performance.now()
  session.folder.assertWritable()
  const { proceeds, maxDocs } = readLimits(params)
  const batchSize = optional(task.batchSize, 'size', readInteger) ?? BATCH_SIZE
  if (batchSize < 1) throw validationError('[size] cannot be [0] in a scroll context')

  const counts = { updated: 0, created: 0, deleted: 0, batches: 0, version_conflicts: 0 }
  const failures: JsonObject[] = []
  let total = 0
  let batch: AddressedWrite[] = []
  const done = (): number => counts.created + counts.updated + counts.deleted
  const flush = (): void => {
    counts.batches++
    for (const [at, outcome] of applyWrites(session, batch).entries()) {
      if ('error' in outcome) {
        const { index, error } = outcome
        if (error.status === 409) counts.version_conflicts++
        if (error.status === 409 && proceeds) continue
        failures.push({ index, id: batch[at]?.id, cause: error.toJSON(), status: error.status })
      } else if (outcome.result !== 'noop' && outcome.result !== 'not_found') counts[outcome.result]++
    }
    batch = []
  }

  for (const hit of scanHits(session, task.search)) {
    total++
    batch.push(task.toWrite(hit as Hit))
    if (batch.length < Math.min(batchSize, maxDocs - done())) continue
    flush()
    if (failures.length > 0 || done() >= maxDocs) break
  }
  if (batch.length > 0) flush()

  return {
    took: Math.round(performance.now() - start),
    timed_out: false,
    total: Math.min(total, maxDocs),
    ...counts,
    noops: 0,
    retries: { bulk: 0, search: 0 },
    throttled_millis: 0,
    requests_per_second: doubleJson(-1),
    throttled_until_millis: 0,
    failures,
  }
}

function readLimits(params: JsonObject): { proceeds: boolean; maxDocs: number } {
  // Both only tune how a cluster spreads and paces the same work.
  optional(params.scroll, 'scroll', readDuration)
  const slices = optional(params.slices, 'slices', readString) ?? '1'
  if (!/^(auto|[1-9]\d*)$/.test(slices)) {
    throw illegalArgument(`[slices] must be a positive integer or the string "auto", but was [${slices}]`)
  }
  const conflicts = optional(params.conflicts, 'conflicts', readString) ?? 'abort'
  if (conflicts !== 'abort' && conflicts !== 'proceed') {
    throw illegalArgument(`conflicts may only be "proceed" or "abort" but was [${conflicts}]`)
  }
  const maxDocs = optional(params.max_docs, 'max_docs', readInteger) ?? Number.POSITIVE_INFINITY
  if (maxDocs < 0) throw illegalArgument(`[max_docs] parameter cannot be negative, found [${maxDocs}]`)
  if (maxDocs === 0) throw illegalArgument('[max_docs] should be >= [slices]')
  return { proceeds: conflicts === 'proceed', maxDocs }
}
