import { SortliteError } from '../common/errors.js'
import { type Json, type JsonObject, setMember } from '../common/json.js'
import type { IndexReader } from '../engine/storage/index-reader.js'
import type { Folder } from '../indices/folder.js'
import { type ResolveOptions, readResolveOptions } from '../indices/resolve.js'
import type { Mapping } from '../schema/mapping/mapping.js'
import { names } from './params.js'

/** The indices that a request's `index` and its options stand for. */
export function targetIndices(folder: Folder, params: JsonObject, defaults?: ResolveOptions): string[] {
  return folder.resolve(names(params, 'index'), readResolveOptions(params, defaults)).map(({ name }) => name)
}

/**
 * An answer with a member per index. An index that only a wildcard led to is left out if it is damaged or has
 * just been deleted, so that the others can still be listed; `_cat/indices` and `check` report a damaged one.
 */
export function describeIndices(
  folder: Folder,
  params: JsonObject,
  describe: (reader: IndexReader) => Json | undefined,
): JsonObject {
  const named = new Set(names(params, 'index'))
  const answer: JsonObject = {}
  for (const index of targetIndices(folder, params)) {
    try {
      setMember(answer, index, folder.file(index).read(describe))
    } catch (error) {
      const isUnreadable = error instanceof SortliteError && error.status !== 400
      if (!isUnreadable || named.has(index)) throw error
    }
  }
  return answer
}

/** Changes the mapping or the settings of several indices, and of none if one of them refuses. */
export function changeMappings(
  folder: Folder,
  indices: readonly string[],
  change: (mapping: Mapping, index: string) => Mapping,
): void {
  folder.assertWritable()
  if (indices.length > 1) for (const index of indices) change(folder.mapping(index), index)
  for (const index of indices)
    folder.file(index).write((writer) => writer.updateMapping(change(writer.mapping, index)))
}

/** A write found no index that it may use, and may not create one. */
export function indexRefused(index: string, why: string): SortliteError {
  const details = { index_uuid: '_na_', index }
  return new SortliteError('index_not_found_exception', `no such index [${index}] and ${why}`, {
    status: 404,
    details,
  })
}
