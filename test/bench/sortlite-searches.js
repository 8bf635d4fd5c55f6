// Answers each line `{ index, body, ms, kind }` with the search's time through the public API. It is a process
// of its own, so that its memory can be watched.

import { createInterface } from 'node:readline'
import { open } from 'sortlite'
import { facetNumbers } from './facets.js'
import { measure } from './timing.js'

const data = process.argv[2]
const store = open(data, { durability: 'off' })
// Making a place here would load the list of cities, whose memory would count as sortlite's.
const NEW_PLACE = JSON.parse(process.argv[3])

const KINDS = {
  warm: (request, ms) => measure(() => store.search(request), ms),
  withTotal: ({ track_total_hits: _, ...request }, ms) => measure(() => store.search(request), ms),
  first: (request, ms) =>
    measure(() => {
      const fresh = open(data)
      const response = fresh.search(request)
      fresh.close()
      return response
    }, ms),
  /** Each write replaces one document, so it is both a delete and an insert. Only the search is timed. */
  async afterWrite(request, ms) {
    const place = { index: request.index === 'parts' ? 'part-9' : request.index, id: 'rewritten' }
    const write = () => store.index({ ...place, document: NEW_PLACE })
    const measured = await measure(() => store.search(request), ms, write)
    store.delete(place)
    return measured
  },
}

for await (const line of createInterface(process.stdin)) {
  const { index = 'places', body, ms: duration, kind } = JSON.parse(line)
  const { ms, result } = await KINDS[kind]({ index, ...body }, duration)
  const { hits, total } = result.hits
  console.log(
    JSON.stringify({
      ms,
      hits: hits.map((hit) => hit._source.n),
      total: total?.value ?? 0,
      facets: facetNumbers(result.aggregations),
    }),
  )
}
store.close()
