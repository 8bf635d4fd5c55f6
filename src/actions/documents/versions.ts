// Optimistic concurrency: what a write demands of the document that it replaces.
import { illegalArgument, SortliteError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { optional, readString } from '../../common/read.js'
import { type Int, toInt } from '../../common/values.js'
import { readLong } from '../params.js'

/** The one shard never fails over. */
export const PRIMARY_TERM = 1

export const VERSION_PARAMS = ['version', 'version_type', 'if_seq_no', 'if_primary_term'] as const

export interface VersionCondition {
  readonly versionType: 'internal' | 'external' | 'external_gte'
  readonly version?: Int
  readonly ifSeqNo?: Int
  readonly ifPrimaryTerm?: Int
}

export const UNCONDITIONAL: VersionCondition = { versionType: 'internal' }

interface IndexIdentity {
  readonly name: string
  readonly uuid: string
}

export function readCondition(params: JsonObject): VersionCondition {
  const { version, version_type: type, if_seq_no: seqNo, if_primary_term: term } = params
  if ((version ?? type ?? seqNo ?? term ?? null) === null) return UNCONDITIONAL
  const ifSeqNo = optional(seqNo ?? undefined, 'if_seq_no', readLong)
  const ifPrimaryTerm = optional(term ?? undefined, 'if_primary_term', readLong)
  if ((ifSeqNo ?? 0) < 0) throw illegalArgument(`sequence numbers must be non negative. got [${ifSeqNo}].`)
  if ((ifPrimaryTerm ?? 0) < 0)
    throw illegalArgument(`primary term must be non negative. got [${ifPrimaryTerm}]`)
  return {
    versionType: readVersionType(readString(type ?? 'internal', 'version_type')),
    version: optional(version ?? undefined, 'version', readLong),
    ifSeqNo,
    ifPrimaryTerm: ifPrimaryTerm || undefined,
  }
}

function readVersionType(name: string): VersionCondition['versionType'] {
  if (name === 'internal' || name === 'external' || name === 'external_gte') return name
  if (name === 'external_gt') return 'external'
  throw illegalArgument(`No version type match [${name}]`)
}

/** What makes a condition unfit for a write, in the words of Elasticsearch's validation. */
export function conditionProblems({
  versionType,
  version,
  ifSeqNo,
  ifPrimaryTerm,
}: VersionCondition): string[] {
  const problems: string[] = []
  const isInternal = versionType === 'internal'
  if (isInternal ? version !== undefined && version <= 0 : version === undefined || version < 0) {
    problems.push(`illegal version value [${version ?? -3}] for version type [${versionType.toUpperCase()}]`)
  }
  if (isInternal && version !== undefined) {
    problems.push(
      'internal versioning can not be used for optimistic concurrency control. ' +
        'Please use `if_seq_no` and `if_primary_term` instead',
    )
  }
  if (ifSeqNo !== undefined && (!isInternal || version !== undefined)) {
    problems.push('compare and write operations can not use versioning')
  }
  if (ifSeqNo !== undefined && ifPrimaryTerm === undefined)
    problems.push('ifSeqNo is set, but primary term is [0]')
  if (ifSeqNo === undefined && ifPrimaryTerm !== undefined) {
    problems.push(`ifSeqNo is unassigned, but primary term is [${ifPrimaryTerm}]`)
  }
  return problems
}

/** Throws unless the document is at the sequence number that the condition names, if it names one. */
export function checkSeqNo(
  index: IndexIdentity,
  id: string,
  condition: VersionCondition,
  seqNo: Int | undefined,
): void {
  const { ifSeqNo, ifPrimaryTerm } = condition
  if (ifSeqNo === undefined || (ifSeqNo === seqNo && ifPrimaryTerm === PRIMARY_TERM)) return
  const found =
    seqNo === undefined
      ? 'but no document was found'
      : `current document has seqNo [${seqNo}] and primary term [${PRIMARY_TERM}]`
  throw versionConflict(index, id, `required seqNo [${ifSeqNo}], primary term [${ifPrimaryTerm}]. ${found}`)
}

/** The version that a write gives its document. Throws where an external version is not new enough. */
export function nextVersion(
  index: IndexIdentity,
  id: string,
  condition: VersionCondition,
  current: Int | undefined,
): Int {
  const { versionType, version } = condition
  if (version === undefined) return current === undefined ? 1 : toInt(BigInt(current) + 1n)
  if (current === undefined || version > current) return version
  if (versionType === 'external_gte' && version === current) return version
  const relation = versionType === 'external' ? 'higher or equal to' : 'higher than'
  throw versionConflict(
    index,
    id,
    `current version [${current}] is ${relation} the one provided [${version}]`,
  )
}

export function versionConflict(index: IndexIdentity, id: string, explanation: string): SortliteError {
  return shardError(
    index,
    'version_conflict_engine_exception',
    `[${id}]: version conflict, ${explanation}`,
    409,
  )
}

export function shardError(
  index: IndexIdentity,
  type: string,
  reason: string,
  status: number,
): SortliteError {
  return new SortliteError(type, reason, {
    status,
    details: { index_uuid: index.uuid, shard: '0', index: index.name },
  })
}
