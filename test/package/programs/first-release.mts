// Only compiled, never run: a program that builds and reads requests with the types of the first release.
import type {
  BoolQuery,
  IndexSettings,
  Mappings,
  Property,
  Query,
  SearchRequest,
  SortValue,
  Store,
} from 'sortlite'

declare const store: Store

export function forTenant(request: SearchRequest, tenant: string): SearchRequest {
  const query: Query = request.query?.function_score?.query ?? request.query ?? { match_all: {} }
  const bool: BoolQuery = { must: query, filter: [{ term: { tenant } }] }
  return { ...request, query: { bool } }
}

export function pathsOf(properties: Record<string, Property> = {}): string[] {
  return Object.entries(properties).flatMap(([name, property]) => [
    name,
    ...('fields' in property ? pathsOf(property.fields) : []),
    ...('properties' in property ? pathsOf(property.properties) : []),
  ])
}

export const tokenizerOf = (settings: IndexSettings): unknown => settings.analysis?.analyzer?.names?.tokenizer
export const mappings: Mappings | undefined = store.indices.getMapping({ index: 'shop' }).shop?.mappings
export const source: string | undefined = store.getScript({ id: 'rank' }).script?.source
export const after: SortValue[] | undefined = store.search({ sort: 'price' }).hits.hits[0]?.sort
export const tokens: string[] = store.indices.analyze({ text: 'a b' }).tokens.map(({ token }) => token)
