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
import { parseScript } from '../../dsl/scripts/script.js'
import { type WriteScript, writeScript } from '../../dsl/scripts/write-script.js'
import type { Session } from '../../indices/session.js'
import { parseSourceFilter, type SourceFilter } from '../../search/source-filter.js'
import type { AddressedWrite } from './batch.js'
import { EMPTY_ID, type UpdateWrite, type Write } from './document-writer.js'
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

/**
 * Returns the update, or what is wrong with it in the words of Elasticsearch's validation. Without a session,
 * as in an imported file, a script is refused.
 */
export function readUpdate(
  body: JsonObject,
  session?: Session,
  defaultFilter?: SourceFilter,
): Pick<UpdateWrite, 'kind' | 'change' | 'upsert' | 'shown'> | string {
  const flag = (name: string): boolean | undefined => optional(body[name], name, readBoolean)
  const doc = optional(body.doc, 'doc', readObject)
  const compile = optional(body.script, 'script', (json) => readScript(json, session))
  const upsert = optional(body.upsert, 'upsert', readObject)
  const runsOnUpsert = flag('scripted_upsert') ?? false
  const common = { kind: 'update', shown: parseSourceFilter(body) ?? defaultFilter } as const
  if (doc && compile) return "can't provide both script and doc"
  if (doc) {
    const change = { kind: 'doc', doc, detectNoop: flag('detect_noop') ?? true } as const
    return { ...common, change, upsert: flag('doc_as_upsert') ? doc : upsert }
  }
  if (!compile) return 'script or doc is missing'
  if (flag('doc_as_upsert')) return 'doc must be specified if doc_as_upsert is enabled'
  return { ...common, change: { kind: 'script', compile, runsOnUpsert }, upsert }
}

function readScript(json: Json, session: Session | undefined): () => WriteScript {
  if (!session) throw unsupported('[script] in an imported update; send it with [bulk]')
  const script = parseScript(json, session)
  return () => writeScript(script, 'update', session.folder)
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
    problems.push(write.kind === 'update' || write.kind === 'delete' ? 'id is missing' : EMPTY_ID)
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
