import { checkParams, flag } from '../actions/params.js'
import { targetIndices } from '../actions/targets.js'
import { SortliteError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import { checkIndex } from '../engine/storage/check/check.js'
import { rebuildIndex } from '../engine/storage/check/rebuild.js'
import type { Folder } from '../indices/folder.js'
import type { CheckResponse, CompactResponse, IndexCheck } from './types/maintenance.js'

export function check(folder: Folder, params: JsonObject): CheckResponse {
  checkParams(params, 'check', ['index', 'repair'])
  const repair = flag(params, 'repair')
  if (repair) folder.assertWritable()
  const catalog = problemsOf(() => folder.catalog.check())
  const indices = targetIndices(folder, params, { expandWildcards: 'all' }).map((index) =>
    checkOne(folder, index, repair),
  )
  return {
    ok: catalog.length === 0 && indices.every(({ problems }) => problems.length === 0),
    indices,
    catalog,
  }
}

function checkOne(folder: Folder, index: string, repair: boolean): IndexCheck {
  const found = problemsOf(() => checkIndex(folder.file(index)))
  if (found.length === 0 || !repair) return { index, problems: found, repaired: [] }
  const problems = problemsOf(() => {
    rebuildIndex(folder.file(index))
    return checkIndex(folder.file(index))
  })
  return { index, problems, repaired: problems.length === 0 ? found : [] }
}

/** A file too damaged to be checked has that as its problem. */
function problemsOf(find: () => string[]): string[] {
  try {
    return find()
  } catch (error) {
    if (error instanceof SortliteError) return [error.reason]
    throw error
  }
}

export function compact(folder: Folder, params: JsonObject): CompactResponse {
  checkParams(params, 'compact', ['index'])
  folder.assertWritable()
  const indices = targetIndices(folder, params, { expandWildcards: 'all' }).map((index) => {
    const file = folder.file(index)
    const before = file.bytesOnDisk()
    file.compact()
    return { index, bytes_before: before, bytes_after: file.bytesOnDisk() }
  })
  return { indices }
}
