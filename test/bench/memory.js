// What an app does without a store: sort all the names with Intl.Collator.
import { places } from './places.js'
import { median, timed } from './timing.js'

export async function search({ count }, sorts) {
  if (!sorts.some(({ id }) => id === 'collation')) return { sorts: {} }
  const names = Array.from(places(count), ({ name }) => name)
  const { compare } = new Intl.Collator('sv')
  const times = []
  for (let run = 0; run < 3; run++) times.push((await timed(() => names.toSorted(compare))).ms)
  const hits = [...names.keys()].sort((a, b) => compare(names[a], names[b])).slice(0, 10)
  return { sorts: { collation: { ms: median(times), hits } } }
}
