import type { Json } from '../../common/json.js'
import { relativePath, valuesAt } from '../../common/source-paths.js'
import type { Field } from '../../schema/fields/field.js'
import type { Mapping } from '../../schema/mapping/mapping.js'

/** Finds the values of a source that `ignore_above` or `ignore_malformed` kept out of the field. */
export function ignoredValuesFinder(mapping: Mapping, field: Field, base: string): (source: Json) => Json[] {
  if (field.origin.kind === 'constant') return () => []
  const fetch = field.fetcher()
  const paths = mapping.sourcePaths(field).map((path) => relativePath(path, base))
  const ignored = (value: Json): Json[] => {
    if (Array.isArray(value) && !field.isOneValue(value)) return value.flatMap(ignored)
    const isBlank = value === null || value === ''
    return isBlank || fetch(value).length > 0 ? [] : [value]
  }
  return (source) => paths.flatMap((path) => valuesAt(source, path).flatMap(ignored))
}
