// What an app does without a store: sort all the names with Intl.Collator.
import { places } from './places.js'
import { measure } from './timing.js'

export function searcher({ count }) {
  return {
    async measure({ peer }, duration) {
      if (peer !== 'memory') return undefined
      const names = Array.from(places(count), ({ name }) => name)
      const { compare } = new Intl.Collator('sv')
      const { ms, result } = await measure(() => names.toSorted(compare), duration)
      const first = [...new Set(result.slice(0, 10))]
      const hits = first.flatMap((name) => [...names.keys()].filter((n) => names[n] === name))
      return { ms, hits: hits.slice(0, 10) }
    },
    close() {},
  }
}
