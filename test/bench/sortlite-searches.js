// Answers `ID MS KIND` with a sort's time through the public API. It is a process of its own, so that its
// memory can be watched.
import { createInterface } from 'node:readline'
import { open } from 'sortlite'
import { SORTS } from './sorts.js'
import { measure } from './timing.js'

const data = process.argv[2]
const store = open(data)

const KINDS = {
  warm: (request) => store.search({ ...request, track_total_hits: false }),
  withTotal: (request) => store.search(request),
  first(request) {
    const fresh = open(data)
    const response = fresh.search({ ...request, track_total_hits: false })
    fresh.close()
    return response
  },
}

for await (const line of createInterface(process.stdin)) {
  const [id, duration, kind] = line.split(' ')
  const { index = 'places', body } = SORTS.find((sort) => sort.id === id)
  const { ms, result } = await measure(() => KINDS[kind]({ index, ...body }), Number(duration))
  console.log(JSON.stringify({ ms, hits: result.hits.hits.map((hit) => hit._source.n) }))
}
store.close()
