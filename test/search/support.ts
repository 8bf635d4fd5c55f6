import type { Mappings, Store } from '../../src/index.js'

/** Creates an index and writes the documents, by id, in the order given. */
export function load(
  store: Store,
  index: string,
  properties: Mappings['properties'],
  documents: Record<string, object>,
): void {
  store.indices.create({ index, mappings: { properties } })
  const operations = Object.entries(documents).flatMap(([_id, document]) => [{ index: { _id } }, document])
  if (operations.length > 0 && store.bulk({ index, operations }).errors)
    throw new Error(`could not load [${index}]`)
}

export function ids(response: { hits: { hits: readonly { _id: string }[] } } | undefined): string[] {
  return response?.hits.hits.map((hit) => hit._id) ?? []
}

/** Documents `d0`, `d1` and so on. */
export function numbered(count: number, make: (n: number) => object): Record<string, object> {
  return Object.fromEntries(Array.from({ length: count }, (_, n) => [`d${n}`, make(n)]))
}
