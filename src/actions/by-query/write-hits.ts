// What the calls that write by query share. They write a batch at a time, so none is atomic, as in Elasticsearch.
import { illegalArgument, validationError } from '../../common/errors.js'
import { doubleJson } from '../../common/java-numbers.js'
import type { Json, JsonObject } from '../../common/json.js'
import { optional, readDuration, readInteger, readString } from '../../common/read.js'
import type { Session } from '../../indices/session.js'
import { isTimeout } from '../../search/failures.js'
import { tookSince } from '../../search/response.js'
import { type AddressedWrite, applyWrites } from '../documents/batch.js'
import { scanHits } from '../search/scan.js'
import type { SourceHit } from './source-hit.js'

/** The parameters that all of these calls take. */
export const COMMON_PARAMS = [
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

const BATCH_SIZE = 1000

interface Job {
  /** The parameters of the scan that finds the documents. */
  readonly search: JsonObject
  readonly batchSize: Json | undefined
  toWrite(hit: SourceHit): AddressedWrite | 'noop'
}

type Counts = Record<'updated' | 'created' | 'deleted' | 'batches' | 'version_conflicts' | 'noops', number>

/** Makes a write of each hit of a search, and answers with the counts. The first batch with a failure is the last. */
export function writeHits(session: Session, params: JsonObject, job: Job): JsonObject {
  const started = performance.now()
  session.folder.assertWritable()
  const { proceeds, maxDocs } = readLimits(params)
  const batchSize = optional(job.batchSize, 'size', readInteger) ?? BATCH_SIZE
  if (batchSize < 1) throw validationError('[size] cannot be [0] in a scroll context')

  const counts: Counts = { updated: 0, created: 0, deleted: 0, batches: 0, version_conflicts: 0, noops: 0 }
  const failures: JsonObject[] = []
  let total = 0
  let timedOut = false
  let batch: (AddressedWrite | 'noop')[] = []
  const written = (): number => counts.created + counts.updated + counts.deleted
  const flush = (): void => {
    const refused = writeBatch(session, batch, counts)
    for (const failure of refused) if (!proceeds || failure.status !== 409) failures.push(failure)
    batch = []
  }

  try {
    for (const hit of scanHits(session, job.search)) {
      total++
      batch.push(job.toWrite(hit as SourceHit))
      if (batch.length < Math.min(batchSize, maxDocs - written())) continue
      flush()
      if (failures.length > 0 || written() >= maxDocs) break
    }
  } catch (error) {
    if (!isTimeout(error)) throw error
    timedOut = true
  }
  if (batch.length > 0) flush()

  return {
    took: tookSince(started),
    timed_out: timedOut,
    total: Math.min(total, maxDocs),
    ...counts,
    retries: { bulk: 0, search: 0 },
    throttled_millis: 0,
    requests_per_second: doubleJson(-1),
    throttled_until_millis: 0,
    failures,
  }
}

/** Adds to the counts, and returns the writes that failed. */
function writeBatch(
  session: Session,
  batch: readonly (AddressedWrite | 'noop')[],
  counts: Counts,
): JsonObject[] {
  const writes = batch.filter((write) => write !== 'noop')
  counts.batches++
  counts.noops += batch.length - writes.length
  return applyWrites(session, writes).flatMap((outcome, at) => {
    if ('error' in outcome) {
      const { index, error } = outcome
      if (error.status === 409) counts.version_conflicts++
      return [{ index, id: writes[at]?.id, cause: error.toJSON(), status: error.status }]
    }
    if (outcome.result !== 'noop' && outcome.result !== 'not_found') counts[outcome.result]++
    return []
  })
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
