import { SortliteError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { stringifyJson } from '../../common/json-writer.js'
import { optional } from '../../common/read.js'
import { readNames, readResolveOptions } from '../../indices/resolve.js'
import type { Session } from '../../indices/session.js'

/**
 * A text that changes with every write to the indices that a search names, by any process, and whenever the name
 * comes to stand for other indices. It reads one row of each.
 */
export function writeState({ folder }: Session, params: JsonObject): string {
  return orReason(() => {
    const indices = folder.resolve(
      optional(params.index, 'index', readNames) ?? [],
      readResolveOptions(params),
    )
    return stringifyJson(
      indices.map(({ name, aliasFilters }) => [
        name,
        aliasFilters ?? null,
        orReason(() =>
          folder
            .file(name)
            .read(({ uuid, state }) => `${uuid} ${state.revision} ${state.nextSeqNo} ${state.nextDoc}`),
        ),
      ]),
    )
  })
}

/** Failing is a state like any other: the search is worth running again only when the failure changes. */
function orReason(read: () => string): string {
  try {
    return read()
  } catch (error) {
    if (error instanceof SortliteError) return error.reason
    throw error
  }
}
