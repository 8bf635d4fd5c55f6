import { runUntil, TIMED_OUT } from '../../common/deadline.js'
import { illegalArgument, unsupported } from '../../common/errors.js'
import type { Json, JsonObject } from '../../common/json.js'
import { readList, readString } from '../../common/read.js'
import type { Session } from '../../indices/session.js'
import { targetShards } from '../../search/contexts/targets.js'
import { compareDocuments } from '../../search/explain/compare.js'
import { type Explained, explainDocuments } from '../../search/explain/documents.js'
import type { Explanation, IndexExplanation } from '../../search/explain/explanation.js'
import { explainPlan } from '../../search/explain/plan.js'
import { searchWarnings } from '../../search/explain/warnings.js'
import { attemptIndex, checkFailures, type Failure, timeoutFailure } from '../../search/failures.js'
import { parseSearch } from '../../search/pipeline/parse-search.js'
import { type IndexSearch, resolveSearch } from '../../search/resolve/index-search.js'
import { startTask } from '../../search/resolve/task.js'
import { terminateEarly } from '../../search/run/terminate-after.js'

const MAX_IDS = 100

/** Runs a search to show how it is sorted: each index's plan and, with `ids`, why those documents are where they are. */
export function explainSort(session: Session, params: JsonObject): Explanation<Json> {
  const { ids: given, ...search } = params
  const ids = [...new Set(readList(given ?? []).map((id) => readString(id, 'ids')))]
  if (ids.length > MAX_IDS) throw illegalArgument(`[ids] may name at most [${MAX_IDS}] documents`)
  const request = parseSearch(search, session)
  if (request.rescorers.length > 0) throw unsupported('[rescore] in [explainSort]')
  const task = startTask(session, request, targetShards(session.folder, request))

  const searches: IndexSearch[] = []
  const indices: IndexExplanation[] = []
  const documents: Explained[] = []
  const failures: Failure[] = []
  for (const shard of task.shards) {
    const explain = (): void =>
      shard.read((reader) => {
        const resolved = resolveSearch(task, request, shard, reader)
        const search = terminateEarly(reader, resolved, request, request.size) ?? resolved
        const plan = explainPlan(reader, search, request)
        documents.push(...explainDocuments(reader, search, ids))
        indices.push(plan)
        searches.push(search)
      })
    const outcome = attemptIndex(shard.name, failures, () => runUntil(task.deadline, explain))
    if (outcome === TIMED_OUT) failures.push(timeoutFailure(shard.name))
  }
  checkFailures(task.shards.length, failures, request.allowsPartial)

  const warnings = [
    ...failures.map(
      ({ index, error }) => `[${index}] fails, so none of its documents is a hit: ${error.reason}`,
    ),
    ...searchWarnings(searches, request),
    ...documents.flatMap((document) => document.warnings),
    ...ids
      .filter((id) => !documents.some(({ explanation }) => explanation._id === id))
      .map((id) => `No document has the id [${id}].`),
  ]
  return ids.length === 0 ? { indices, warnings } : { indices, ...compareDocuments(documents), warnings }
}
