/** Where one token of a phrase occurs in a field, less its own position in the phrase. */
interface Occurrences {
  readonly term: string
  readonly offset: number
  readonly starts: readonly number[]
  at: number
}

const startOf = (token: Occurrences): number => token.starts[token.at] as number

/**
 * How often a phrase occurs, given the positions of each of its tokens. As in Lucene, a match that
 * needs `n` moves, up to `slop`, counts as 1 / (1 + n).
 */
export function phraseFrequency(
  phrase: readonly { readonly term: string; readonly position: number }[],
  positions: readonly (readonly number[])[],
  slop: number,
): number {
  const tokens = phrase.map(({ term, position }, at) => ({
    term,
    offset: position,
    starts: (positions[at] ?? []).map((found) => found - position),
    at: 0,
  }))
  if (slop > 0) return sloppyFrequency(tokens, slop)
  const sets = tokens.map(({ starts }) => new Set(starts))
  return tokens[0]?.starts.filter((start) => sets.every((set) => set.has(start))).length ?? 0
}

// The window runs from the token furthest behind to the one furthest ahead. The one behind moves up for
// as long as it stays behind, and the narrowest window on the way is one candidate match.
function sloppyFrequency(tokens: Occurrences[], slop: number): number {
  if (!tokens.every((token) => separate(tokens, token))) return 0
  let frequency = 0
  for (;;) {
    const [behind, next = behind] = tokens.toSorted(byPlace) as [Occurrences, ...Occurrences[]]
    const overtakesAt = startOf(next)
    let width = Number.POSITIVE_INFINITY
    let more: boolean
    do {
      width = Math.min(width, Math.max(...tokens.map(startOf)) - startOf(behind))
      more = ++behind.at < behind.starts.length && separate(tokens, behind)
    } while (more && startOf(behind) <= overtakesAt)
    if (width <= slop) frequency = Math.fround(frequency + Math.fround(1 / (1 + width)))
    if (!more) return frequency
  }
}

const byPlace = (a: Occurrences, b: Occurrences): number => startOf(a) - startOf(b) || a.offset - b.offset

/** A repeated word must use two occurrences, so the lesser of two that collide moves on. False at the end. */
function separate(tokens: readonly Occurrences[], moved: Occurrences): boolean {
  for (let token = moved; ; ) {
    const current = token
    const other = tokens.find(
      (each) => each !== current && each.term === current.term && each.at === current.at,
    )
    if (!other) return true
    token = byPlace(current, other) < 0 ? current : other
    if (++token.at === token.starts.length) return false
  }
}
