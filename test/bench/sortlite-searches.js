// Measures the sorts through the public API, in a process of its own so that its memory can be watched.
import { open } from 'sortlite'
import { SORTS } from './sorts.js'
import { measure, median, timed } from './timing.js'

const [data, ...ids] = process.argv.slice(2)
const results = {}
for (const { id, index = 'places', body } of SORTS.filter((sort) => ids.includes(sort.id))) {
  const request = { index, ...body, track_total_hits: false }
  const store = open(data)
  const { ms, result } = await measure(() => store.search(request))
  const withTotal = await measure(() => store.search({ index, ...body }), 0)
  store.close()

  const firsts = []
  for (let run = 0; run < 3; run++) {
    const first = await timed(() => {
      const fresh = open(data)
      fresh.search(request)
      return fresh
    })
    first.result.close()
    firsts.push(first.ms)
  }
  results[id] = {
    ms,
    withTotal: withTotal.ms,
    first: median(firsts),
    hits: result.hits.hits.map((hit) => hit._source.n),
  }
}
console.log(JSON.stringify(results))
