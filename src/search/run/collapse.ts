import { illegalArgument } from '../../common/errors.js'
import { onColumns } from '../../dsl/queries/clauses/on-columns.js'
import { bool, type Clause } from '../../dsl/resolved/clause.js'
import type { ResolveContext } from '../../dsl/resolved/context.js'
import type { PerDocument } from '../../dsl/resolved/doc-cursor.js'
import type { KeyValue, RankedDoc } from '../../dsl/resolved/sort-key.js'
import { openValues } from '../../dsl/scripts/field-values.js'
import { docsOf } from '../../engine/plan/general.js'
import { readDocs } from '../../engine/plan/read-docs.js'
import { findTopDocs, type TopDocsRequest } from '../../engine/plan/top-docs.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { Field } from '../../schema/fields/field.js'

/** The best document of a group. Those without a value form the group `null`. */
interface GroupRow extends RankedDoc {
  readonly group: KeyValue
}

const MAX_BATCH = 32_768

/**
 * The first `size` groups. Each round asks for more documents than the last and leaves out the groups found
 * so far, so neither one huge group nor many large ones make for many rounds.
 */
export function findGroups(
  reader: IndexReader,
  page: TopDocsRequest,
  field: Field,
  context: ResolveContext,
): GroupRow[] {
  const groups = new Map<KeyValue, GroupRow>()
  for (let size = page.size * 4; ; size = Math.max(page.size, Math.min(size * 4, MAX_BATCH))) {
    const { rows } = findTopDocs(reader, {
      ...page,
      query: without(page.query, field, [...groups.keys()], context),
      size,
    })
    const values = readDocs(reader, groupOf(field, context), docsOf(rows))
    for (const [at, { doc, keys }] of rows.entries()) {
      const group = values[at] ?? null
      if (!groups.has(group)) groups.set(group, { doc, keys, group })
      if (groups.size === page.size) break
    }
    if (groups.size === page.size || rows.length < size) return [...groups.values()]
  }
}

function without(query: Clause, field: Field, groups: readonly KeyValue[], context: ResolveContext): Clause {
  if (groups.length === 0) return query
  const values = groups.filter((group) => group !== null)
  // A `Map` holds 0 and -0 as one key.
  if (field.storage === 'real' && values.includes(0)) values.push(-0)
  return bool({
    must: [query],
    filter: groups.includes(null) ? [onColumns({ kind: 'exists', field }, context)] : [],
    mustNot: values.length > 0 ? [onColumns({ kind: 'values', field, values }, context)] : [],
  })
}

function groupOf(field: Field, context: ResolveContext): PerDocument<KeyValue> {
  return (cursor) => {
    const values = openValues(field, cursor, context)
    return () => {
      if (values.size() <= 1) return values.size() === 0 ? null : values.get(0)
      throw illegalArgument(`failed to extract doc:${cursor.doc()}, the grouping field must be single valued`)
    }
  }
}
