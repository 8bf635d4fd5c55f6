import { illegalArgument } from '../../common/errors.js'
import { hashText } from '../../common/hashing.js'
import type { Clause } from '../../dsl/resolved/clause.js'
import type { ResolveContext } from '../../dsl/resolved/context.js'
import { openValues } from '../../dsl/scripts/field-values.js'
import type { Slice } from '../parse/paging.js'

const DEFAULT_MAX_SLICES = 1024

/** The documents of one slice. With a `field`, equal values share a slice, and a document without one is in none. */
export function sliceClause(
  { id, max, field: name }: Slice,
  inPointInTime: boolean,
  context: ResolveContext,
): Clause {
  const limit = Number(context.settings.get('max_slices_per_scroll') ?? DEFAULT_MAX_SLICES)
  if (max > limit) {
    throw illegalArgument(
      `The number of slices [${max}] is too large. It must be less than [${limit}]. This limit can be set by changing the [index.max_slices_per_scroll] index level setting.`,
    )
  }
  if (name === '_id' && inPointInTime)
    throw illegalArgument('cannot slice on [_id] when using [point-in-time]')
  if (name === undefined && inPointInTime) return { kind: 'slice', id, max }

  // Each slice of a scroll has its own snapshot, and only a document's id is the same in all of them.
  const field = context.mapping.field(name ?? '_id')
  if (!field) throw illegalArgument(`field ${name} not found`)
  const isNumeric = field.numeric && field.hasDocValues
  if (!isNumeric && field.name !== '_id') throw illegalArgument(`cannot load numeric doc values on ${name}`)
  return {
    kind: 'script',
    accepts: (cursor) => {
      const values = openValues(field, cursor, context)
      return () => values.size() > 0 && hash(String(values.get(0))) % max === id
    },
  }
}

/** Folding the halves spreads even round numbers such as whole days. */
function hash(text: string): number {
  const state = hashText(text)
  return (state ^ (state >>> 16)) >>> 0
}
