import { illegalArgument, SortliteError } from '../../common/errors.js'
import type { Field } from '../fields/field.js'

/** One key of `index.sort.*`. */
export interface IndexSortKey {
  readonly field: string
  readonly order: 'asc' | 'desc'
  readonly mode: 'min' | 'max'
  readonly missing: '_first' | '_last'
}

/** Zips the four lists; `list` gives the one named `field`, `order`, `mode` or `missing`. */
export function readIndexSort(list: (name: string) => string[] | undefined): IndexSortKey[] {
  const fields = list('field') ?? []
  const [orders, modes, missings] = ['order', 'mode', 'missing'].map((name) => {
    const values = list(name)
    if (values && values.length !== fields.length) {
      throw illegalArgument(
        `index.sort.field:[${fields.join(', ')}] index.sort.${name}:[${values.join(', ')}], size mismatch`,
      )
    }
    return values
  })
  return fields.map((field, at) => {
    const order = orders?.[at]?.toLowerCase() ?? 'asc'
    const mode = modes?.[at]?.toLowerCase() ?? (order === 'asc' ? 'min' : 'max')
    const missing = missings?.[at] ?? '_last'
    if (order !== 'asc' && order !== 'desc') throw illegalArgument(`Illegal sort order:${orders?.[at]}`)
    if (mode !== 'min' && mode !== 'max') {
      throw illegalArgument(`Illegal index sort mode:[${mode.toUpperCase()}], must be one of [MAX, MIN]`)
    }
    if (missing !== '_first' && missing !== '_last') {
      throw illegalArgument(`Illegal missing value:[${missing}], must be one of [_last, _first]`)
    }
    return { field, order, mode, missing }
  })
}

/** `field` is what the mapping has under the key's `name`. */
export function assertIndexSortable(name: string, field: Field | undefined): void {
  if (!field) throw illegalArgument(`unknown index sort field:[${name}]`)
  if (field.name !== name) throw illegalArgument(`Cannot use alias [${name}] as an index sort field`)
  if (field.nestedPath) {
    throw illegalArgument(
      `cannot apply index sort to field [${name}] under nested object [${field.nestedPath}]`,
    )
  }
  // `_forcemerge` is what needs the order, and it refuses such a field by name.
  if (field.origin.kind === 'unindexed') return
  if (!field.hasDocValues) throw illegalArgument(`docvalues not found for index sort field:[${name}]`)
  if (field.tokenized || field.origin.kind !== 'column') throw invalidIndexSort(name)
  try {
    field.assertSortable()
  } catch (error) {
    throw error instanceof SortliteError ? invalidIndexSort(name) : error
  }
}

/** sortlite can keep an index for a sort on these types, and Elasticsearch cannot. */
const ONLY_IN_SORTLITE = ['half_float', 'scaled_float', 'wildcard']

/** Refuses what only sortlite takes, with Elasticsearch's error. */
export function assertStrictIndexSort(field: Field | undefined): void {
  if (field && ONLY_IN_SORTLITE.includes(field.type)) throw invalidIndexSort(field.name)
}

const invalidIndexSort = (name: string): SortliteError =>
  illegalArgument(`invalid index sort field:[${name}]`)
