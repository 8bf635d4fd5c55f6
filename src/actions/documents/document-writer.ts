// One write to one document, inside an open transaction.

import { illegalArgument, SortliteError } from '../../common/errors.js'
import type { Json, JsonObject } from '../../common/json.js'
import type { Int } from '../../common/values.js'
import type { DocumentRow } from '../../engine/storage/index-reader.js'
import type { IndexWriter } from '../../engine/storage/write/index-writer.js'
import { parseDocument } from '../../schema/mapping/document-parser.js'
import type { SourceFilter } from '../../search/source-filter.js'
import { checkRouting, storedMetadata } from '../indices/metadata.js'
import { autoId } from './auto-id.js'
import { type DocumentSource, readSource } from './source.js'
import { applyChange, applyUpsert, type Change } from './update.js'
import {
  checkSeqNo,
  nextVersion,
  shardError,
  UNCONDITIONAL,
  type VersionCondition,
  versionConflict,
} from './versions.js'

export const EMPTY_ID = 'if _id is specified it must not be empty'

export type Write = IndexWrite | UpdateWrite | DeleteWrite

interface CommonWrite {
  readonly routing?: string | undefined
  readonly condition?: VersionCondition
}

interface IndexWrite extends CommonWrite {
  readonly kind: 'index' | 'create'
  /** Default: a new one. */
  readonly id?: string | undefined
  /** A `RawJson` is stored as written. A function hands over a source that is parsed already. */
  readonly document: Json | (() => DocumentSource)
}

export interface UpdateWrite extends CommonWrite {
  readonly kind: 'update'
  readonly id: string
  readonly change: Change
  readonly upsert: JsonObject | undefined
  /** What the response shows of the updated source. */
  readonly shown: SourceFilter | undefined
}

interface DeleteWrite extends CommonWrite {
  readonly kind: 'delete'
  readonly id: string
}

export interface Written {
  readonly result: 'created' | 'updated' | 'deleted' | 'not_found' | 'noop'
  readonly index: string
  readonly id: string
  readonly version: Int
  /** Absent where a script declined to create a document. */
  readonly seqNo?: number
  /** The source, unless the write was a delete. */
  readonly source?: string
}

/** The part of a write that can no longer be refused. */
type Commit = () => Written

/** A refusal is returned, and leaves nothing behind. What is thrown must end the transaction. */
export function writeDocument(writer: IndexWriter, write: Write): Written | SortliteError {
  let commit: Commit
  try {
    checkRouting(writer, write)
    if (write.kind === 'delete') commit = prepareDelete(writer, write)
    else commit = write.kind === 'update' ? prepareUpdate(writer, write) : prepareIndex(writer, write)
  } catch (error) {
    if (error instanceof SortliteError && error.status < 500) return error
    throw error
  }
  return commit()
}

function prepareIndex(writer: IndexWriter, write: IndexWrite): Commit {
  const { id, document, routing } = write
  if (id === '') throw illegalArgument(EMPTY_ID)
  const source = typeof document === 'function' ? document() : readSource(document)
  if (id === undefined) return preparePut(writer, autoId(), 1, source, routing, undefined)
  const found = writer.lookup(id)
  if (found && write.kind === 'create') {
    throw versionConflict(writer, id, `document already exists (current version [${found.version}])`)
  }
  return preparePut(writer, id, versionAfter(writer, id, write, found), source, routing, found)
}

function prepareUpdate(writer: IndexWriter, write: UpdateWrite): Commit {
  const { id, change } = write
  const found = writer.lookup(id)
  if (!found) return prepareUpsert(writer, write)
  const version = versionAfter(writer, id, write, found)
  const routing = write.routing ?? storedMetadata(writer, found, '_routing')[0]
  if (!writer.mapping.source.enabled)
    throw shardError(writer, 'document_source_missing_exception', `[${id}]: document source missing`, 400)
  const source = writer.source(found)
  const address = { index: writer.name, id, version: found.version, routing }
  const after = applyChange(change, address, source)
  if (after === 'noop') return () => ({ ...address, result: after, seqNo: found.seqNo, source })
  if (after === 'delete') return prepareDelete(writer, { ...write, kind: after })
  return preparePut(writer, id, version, after, routing, found)
}

function prepareUpsert(writer: IndexWriter, { id, change, upsert, routing, condition }: UpdateWrite): Commit {
  if (!upsert) throw shardError(writer, 'document_missing_exception', `[${id}]: document missing`, 404)
  const index = writer.name
  const document = applyUpsert(change, { index, id, version: undefined, routing }, upsert)
  if (document === 'noop') return () => ({ result: document, index, id, version: -1 })
  return prepareIndex(writer, { kind: 'create', id, document, routing, condition })
}

function prepareDelete(writer: IndexWriter, write: DeleteWrite): Commit {
  const { id } = write
  const found = writer.lookup(id)
  const version = versionAfter(writer, id, write, found)
  const result = found ? 'deleted' : 'not_found'
  return () => ({ result, index: writer.name, id, version, seqNo: writer.remove(id, version, found) })
}

function preparePut(
  writer: IndexWriter,
  id: string,
  version: Int,
  { json, text }: DocumentSource,
  routing: string | undefined,
  replaces: DocumentRow | undefined,
): Commit {
  const { mapping, objects } = parseDocument(writer.mapping, id, json, routing)
  return () => {
    writer.setMapping(mapping)
    const { seqNo } = writer.put({ id, version, source: text, objects }, replaces)
    return { result: replaces ? 'updated' : 'created', index: writer.name, id, version, seqNo, source: text }
  }
}

function versionAfter(
  writer: IndexWriter,
  id: string,
  { condition = UNCONDITIONAL }: Write,
  found: DocumentRow | undefined,
): Int {
  checkSeqNo(writer, id, condition, found?.seqNo)
  return nextVersion(writer, id, condition, found?.version ?? writer.deletedVersion(id))
}
