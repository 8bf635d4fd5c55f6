// Reads and validates writes, for the calls on one document and for the lines of a bulk alike.
import { contentError, illegalArgument, unsupported } from '../../common/errors.js'
import { type Json, type JsonObject, RawJson } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import {
  optional,
  readBoolean,
  readInteger,
  readObject,
  readString,
  refuseUnknown,
} from '../../common/read.js'
import { parseSourceFilter, type SourceFilter } from '../../search/source-filter.js'
import type { AddressedWrite } from './batch.js'
import type { UpdateWrite, Write } from './document-writer.js'
import { conditionProblems, UNCONDITIONAL } from './versions.js'

const MAX_ID_BYTES = 512

/** The members of an update's body. */
export const UPDATE_MEMBERS = [
  'doc',
  'upsert',
  'doc_as_upsert',
  'detect_noop',
  '_source',
  'script',
  'scripted_upsert',
  'if_seq_no',
  'if_primary_term',
] as const

export function optionalString(value: Json | undefined, name: string): string | undefined {
  return value === undefined || value === null ? undefined : readString(value, name)
}

export function readOpType(value: Json | undefined): 'index' | 'create' | undefined {
  const name = optionalString(value, 'op_type')?.toLowerCase()
  if (name === undefined || name === 'index' || name === 'create') return name
  throw illegalArgument(`opType must be 'create' or 'index', found: [${value}]`)
}

export function readUpdateBody(json: Json): JsonObject {
  const body = readObject(json instanceof RawJson ? parseJson(json.text) : json, 'UpdateRequest')
  refuseUnknown(body, UPDATE_MEMBERS, (key) => contentError(`[UpdateRequest] unknown field [${key}]`))
  return body
}

/** `undefined` where the body has no `doc`. `shown` is the filter to fall back on. */
export function readUpdate(
  body: JsonObject,
  shown?: SourceFilter,
): Pick<UpdateWrite, 'kind' | 'doc' | 'upsert' | 'detectNoop' | 'shown'> | undefined {
  if (body.script !== undefined || optional(body.scripted_upsert, 'scripted_upsert', readBoolean)) {
    throw unsupported('[script] in an update; send the changed fields as [doc]')
  }
  const doc = optional(body.doc, 'doc', readObject)
  const upsert = optional(body.upsert, 'upsert', readObject)
  return (
    doc && {
      kind: 'update',
      doc,
      upsert: optional(body.doc_as_upsert, 'doc_as_upsert', readBoolean) ? doc : upsert,
      detectNoop: optional(body.detect_noop, 'detect_noop', readBoolean) ?? true,
      shown: parseSourceFilter(body) ?? shown,
    }
  )
}

/** An update reads and writes in one transaction, so it never has to retry. */
export function checkRetries({ retry_on_conflict: retries, if_seq_no: seqNo }: JsonObject): string[] {
  const retrying = (optional(retries ?? undefined, 'retry_on_conflict', readInteger) ?? 0) > 0
  return retrying && (seqNo ?? null) !== null ? ['compare and write operations can not be retried'] : []
}

/** What makes a write invalid whatever its index holds, in the words of Elasticsearch's validation. */
export function writeProblems(write: AddressedWrite): string[] {
  const { id } = write
  const problems = write.condition && write.condition !== UNCONDITIONAL ? versioningProblems(write) : []
  if (write.index === '') problems.push('index is missing')
  if (id === '')
    problems.push(
      write.kind === 'update' || write.kind === 'delete'
        ? 'id is missing'
        : 'if _id is specified it must not be empty',
    )
  if (
    id !== undefined &&
    write.kind !== 'delete' &&
    id.length * 3 > MAX_ID_BYTES &&
    Buffer.byteLength(id) > MAX_ID_BYTES
  ) {
    problems.push(
      `id [${id}] is too long, must be no longer than ${MAX_ID_BYTES} bytes but was: ${Buffer.byteLength(id)}`,
    )
  }
  return problems
}

function versioningProblems(write: Write): string[] {
  const { condition = UNCONDITIONAL } = write
  const isVersioned = condition.versionType !== 'internal' || condition.version !== undefined
  const isCompared = condition.ifSeqNo !== undefined || condition.ifPrimaryTerm !== undefined
  if (write.kind === 'create' || (write.kind === 'index' && write.id === undefined)) {
    if (condition.versionType !== 'internal')
      return ['create operations only support internal versioning. use index instead']
    if (isVersioned) return ['create operations do not support explicit versions. use index instead']
    if (isCompared) return ['create operations do not support compare and set. use index instead']
  }
  if (write.kind === 'update') {
    if (isVersioned) return conditionProblems({ versionType: 'internal', version: 1 })
    if (isCompared && write.upsert) return ["upsert requests don't support `if_seq_no` and `if_primary_term`"]
  }
  return conditionProblems(condition)
}
