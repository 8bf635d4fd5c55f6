// The values of any field in the current document, whether a column holds them or they are computed.
import { unsupported } from '../../common/errors.js'
import type { Value } from '../../common/values.js'
import type { Field, KeyOrigin } from '../../schema/fields/field.js'
import type { ResolveContext } from '../resolved/context.js'
import type { DocCursor, PerDocument, ValueCursor } from '../resolved/doc-cursor.js'
import { runtimeValues } from './runtime-values.js'

/** Stands in while a script is only checked. */
export const noDocument = (): DocCursor => ({
  values: () => ({ size: () => 0, get: () => 0 }),
  source: () => '{}',
  score: () => 0,
  doc: () => 0,
  random: () => 0,
})

/** Use this in place of `cursor.values(field)`, which knows only the fields that are not `computed`. */
export function openValues(field: Field, cursor: DocCursor, context: ResolveContext): ValueCursor {
  const { origin } = field
  switch (origin.kind) {
    case 'column':
      return cursor.values(field)
    case 'index-name':
    case 'constant': {
      const values = constantValues(field, context) ?? []
      return listCursor(() => values)
    }
    case 'key':
      return origin.hasColumn ? cursor.values(field) : listCursor(keyValues(field, origin, cursor))
    case 'runtime':
      return listCursor(
        runtimeValues(field, origin, cursor, context, (other) => openValues(other, cursor, context)),
      )
    case 'unindexed':
      throw unsupported(`${origin.missing}, used by the field [${field.name}]`)
  }
}

/** Each document's values as a list: ascending, and text without repeats. */
export function fieldValues(field: Field, context: ResolveContext): PerDocument<readonly Value[]> {
  return (cursor) => {
    const values = openValues(field, cursor, context)
    return () => {
      const list: Value[] = []
      for (let at = 0, size = values.size(); at < size; at++) list.push(values.get(at))
      return list
    }
  }
}

/** Throws a runtime field's compile error while a request is resolved, so that it does not depend on the documents. */
export function checkComputable(field: Field, context: ResolveContext): void {
  if (field.origin.kind === 'runtime') openValues(field, noDocument(), context)
}

/** The values that every document of the index has, or `undefined` where documents may differ. */
export function constantValues({ origin }: Field, { index }: ResolveContext): readonly Value[] | undefined {
  if (origin.kind === 'index-name') return [index.name]
  if (origin.kind !== 'constant') return undefined
  return origin.value === undefined ? [] : [origin.value]
}

function listCursor(list: () => readonly Value[]): ValueCursor {
  return { size: () => list().length, get: (at) => list()[at] as Value }
}

/** Picks one key's values out of the entries of all keys, once for each document. */
function keyValues(field: Field, { entries, prefix }: KeyOrigin, cursor: DocCursor): () => readonly Value[] {
  const all = cursor.values(entries)
  const read = field.storage === 'text' ? String : Number
  let values: Value[] = []
  let doc = -1
  return () => {
    if (cursor.doc() === doc) return values
    values = []
    for (let at = 0, size = all.size(); at < size; at++) {
      const entry = all.get(at) as string
      if (entry.startsWith(prefix)) values.push(read(entry.slice(prefix.length)))
    }
    doc = cursor.doc()
    return values
  }
}
