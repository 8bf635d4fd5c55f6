import { SEARCH_URL_PARAMS } from '../actions/search/declarations.js'
import { entriesOf, type Json, type JsonObject } from '../common/json.js'
import { stringifyJson } from '../common/json-writer.js'
import { readList, readString } from '../common/read.js'
import { type Cluster, clusterEndpoint } from './cluster.js'
import { indexPath } from './endpoint.js'
import { readHits } from './read-hits.js'

/** Sends a search to a cluster. `params` are those of the `search` action, and every digit is kept. */
export async function remoteSearch(cluster: Cluster, { index, ...params }: JsonObject): Promise<JsonObject> {
  const inUrl = ([name]: [string, unknown]): boolean =>
    name === 'filter_path' || SEARCH_URL_PARAMS.includes(name)
  const query = new URLSearchParams()
  for (const [name, value] of entriesOf(params).filter(inUrl)) query.set(name, commaList(value, name))
  const body = Object.fromEntries(entriesOf(params).filter((entry) => !inUrl(entry)))

  const target = index === undefined ? '' : indexPath(commaList(index, 'index'))
  const url = `${target}/_search${query.size > 0 ? `?${query}` : ''}`
  return clusterEndpoint(cluster)('POST', url, stringifyJson(body))
}

/** Every hit of a search body, in pages. */
export function remoteScan(cluster: Cluster, index: string, body: JsonObject): AsyncGenerator<JsonObject[]> {
  return readHits(clusterEndpoint(cluster), index, {}, body)
}

export async function remoteMappings(cluster: Cluster, index: string): Promise<JsonObject> {
  return clusterEndpoint(cluster)('GET', `${indexPath(index)}/_mapping`)
}

function commaList(value: Json, name: string): string {
  return readList(value)
    .map((item) => readString(item, name))
    .join(',')
}
