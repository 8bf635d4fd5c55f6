// Seeded list pages: one to four filters of any selectivity, under any field or distance sort.
import { places, seeded } from './places.js'

const SAMPLE = [...places(20_000)]
const COUNTRIES = [...new Set(SAMPLE.map(({ country }) => country))]
const RANGED = ['population', 'updated', 'rating', 'depth', 'prices']
const SORTED = ['population', 'updated', 'rating', 'tier', 'depth', 'name', 'country', 'prices']

/** Each field's values in the sample, ascending, to pick a range that holds a given share of them. */
const ASCENDING = Object.fromEntries(
  RANGED.map((field) => [
    field,
    SAMPLE.flatMap((place) => (field === 'updated' ? Date.parse(place.updated) : (place[field] ?? []))).sort(
      (a, b) => a - b,
    ),
  ]),
)

export function randomRequests(count, seed) {
  const random = seeded(seed)
  const pick = (choices) => choices[Math.floor(random() * choices.length)]
  const some = (most, make) => Array.from({ length: 1 + Math.floor(random() * most) }, make)
  const between = (low, high) => low * (high / low) ** random()
  // Half the time a country is picked by its size, and otherwise a small one is as likely as a large one.
  const country = () => (random() < 0.5 ? pick(SAMPLE).country : pick(COUNTRIES))
  const point = () =>
    random() < 0.8 ? pick(SAMPLE).location : { lat: random() * 160 - 80, lon: random() * 360 - 180 }

  function range() {
    const field = pick(RANGED)
    const share = random() < 0.5 ? random() : between(0.001, 1)
    const at = (place) => ASCENDING[field][Math.floor(place * (ASCENDING[field].length - 1))]
    const start = random() * (1 - share)
    const bounds = pick([
      { lte: at(share) },
      { gte: at(1 - share) },
      { gte: at(start), lte: at(start + share) },
    ])
    return { range: { [field]: bounds } }
  }

  function box() {
    const { lat, lon } = point()
    const reach = between(0.5, 60)
    const wrapped = (degrees) => ((degrees + 540) % 360) - 180
    const [top, bottom] = [Math.min(90, lat + reach), Math.max(-90, lat - reach)]
    return {
      geo_bounding_box: {
        location: { top, bottom, left: wrapped(lon - reach), right: wrapped(lon + reach) },
      },
    }
  }

  const filters = [
    () => ({ term: { country: country() } }),
    () => ({ term: { tier: pick([1, 2, 3, 4]) } }),
    () => ({ terms: { country: [country(), ...some(7, country)] } }),
    () => ({ terms: { tier: [pick([1, 2]), pick([3, 4])] } }),
    range,
    range,
    range,
    () => ({ exists: { field: pick(['rating', 'depth']) } }),
    box,
    () => ({ geo_distance: { location: point(), distance: Math.round(between(20_000, 6_000_000)) } }),
  ]
  const order = () => pick(['asc', 'desc'])
  const fieldKey = () => ({ [pick(SORTED)]: order() })
  const sorts = [
    () => [fieldKey()],
    () => [fieldKey()],
    () => [fieldKey(), fieldKey()],
    () => [{ _geo_distance: { location: point(), order: random() < 0.8 ? 'asc' : 'desc' } }],
  ]

  return Array.from({ length: count }, (_, at) => {
    const bool = {}
    for (const filter of some(4, () => pick(filters)())) {
      const occur = random() < 0.2 ? 'must_not' : 'filter'
      bool[occur] = [...(bool[occur] ?? []), filter]
    }
    const body = { query: { bool }, sort: pick(sorts)(), track_total_hits: pick([false, undefined, true]) }
    return { id: `random-${at}`, body }
  })
}
