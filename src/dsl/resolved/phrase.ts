// Finds a phrase among the positions of a field's tokens, as Lucene's phrase and span queries do.
import { checkDeadlineAt } from '../../common/deadline.js'
import type { PhraseClause, PhraseSlot, Wording } from './clause.js'

/** The ascending positions of a term in one document's field; none if it is absent. */
export type PositionsOf = (term: string) => readonly number[]

export interface PhraseMatch {
  /** The positions of its first and last word. */
  readonly first: number
  readonly last: number
  /** How many moves it takes to make it the exact phrase. */
  readonly moves: number
}

export type PhraseMatcher = (positionsOf: PositionsOf) => PhraseMatch[]

const wordsOf = (slot: PhraseSlot): string[] => slot.wordings.flat().filter((word) => word !== null)

/** Every term that the phrase names, once. */
export const phraseTerms = ({ slots }: PhraseClause): string[] => [...new Set(slots.flatMap(wordsOf))]

/** The terms whose rarities add up to the phrase's. Only a graph counts a repeated term once. */
export const scoredTerms = (clause: PhraseClause): string[] =>
  clause.isGraph ? phraseTerms(clause) : clause.slots.flatMap(wordsOf)

/** Lists of terms such that a matching document has a term of each list. */
export const requiredTerms = ({ slots }: PhraseClause): string[][] =>
  slots.map((slot) => [...new Set(wordsOf(slot))])

/** What BM25 takes for the frequency: a match that needs `n` moves counts as 1 / (1 + n). */
export function phraseFrequency(matches: readonly PhraseMatch[]): number {
  return matches.reduce((sum, { moves }) => Math.fround(sum + Math.fround(1 / (1 + moves))), 0)
}

export function phraseMatcher({ slots, slop, isGraph }: PhraseClause): PhraseMatcher {
  if (isGraph) return (positionsOf) => graphMatches(slots, positionsOf)
  const terms = slots.map(wordsOf)
  const groups = repeatGroups(terms)
  return (positionsOf) => {
    const cursors: SlotCursor[] = []
    for (const [at, { position }] of slots.entries()) {
      const starts = startsOf(terms[at] ?? [], position, positionsOf)
      if (starts.length === 0) return []
      cursors.push({ offset: position, group: groups[at] ?? at, starts, at: 0 })
    }
    return slop > 0 ? sloppyMatches(cursors, slop) : exactMatches(cursors)
  }
}

/** Steps through the occurrences of one slot. */
interface SlotCursor {
  /** The slot's position in the phrase. */
  readonly offset: number
  /** Slots that share a term are in one group, and may not use the same occurrence. */
  readonly group: number
  /** For each occurrence, where an exact phrase would start: its position less `offset`. */
  readonly starts: readonly number[]
  at: number
}

const startOf = (cursor: SlotCursor): number => cursor.starts[cursor.at] as number
const positionOf = (cursor: SlotCursor): number => startOf(cursor) + cursor.offset
const byStart = (a: SlotCursor, b: SlotCursor): number => startOf(a) - startOf(b) || a.offset - b.offset

function startsOf(terms: readonly string[], offset: number, positionsOf: PositionsOf): number[] {
  const starts: number[] = []
  for (const term of terms) for (const position of positionsOf(term)) starts.push(position - offset)
  return terms.length > 1 ? starts.sort((a, b) => a - b) : starts
}

function repeatGroups(terms: readonly (readonly string[])[]): number[] {
  let groups = terms.map((_, at) => at)
  const firstSlots = new Map<string, number>()
  for (const [at, words] of terms.entries()) {
    for (const word of words) {
      const first = firstSlots.get(word) ?? at
      firstSlots.set(word, first)
      const [from, to = at] = [groups[at], groups[first]]
      if (from !== to) groups = groups.map((group) => (group === from ? to : group))
    }
  }
  return groups
}

function exactMatches([lead, ...others]: readonly SlotCursor[]): PhraseMatch[] {
  if (!lead) return []
  const reaches = (cursor: SlotCursor, start: number): boolean => {
    while (cursor.at < cursor.starts.length && startOf(cursor) < start) cursor.at++
    return startOf(cursor) === start
  }
  const end = (others.at(-1) ?? lead).offset
  return lead.starts
    .filter((start) => others.every((cursor) => reaches(cursor, start)))
    .map((start) => ({ first: start + lead.offset, last: start + end, moves: 0 }))
}

// A window runs from the cursor furthest behind to the one furthest ahead. The one behind moves up for
// as long as it stays behind, and the narrowest window on the way is one candidate match.
function sloppyMatches(cursors: readonly SlotCursor[], slop: number): PhraseMatch[] {
  const matches: PhraseMatch[] = []
  let step = 0
  let more = cursors.every((cursor) => separate(cursors, cursor))
  while (more) {
    const [behind, next = behind] = cursors.toSorted(byStart) as [SlotCursor, ...SlotCursor[]]
    const overtakesAt = startOf(next)
    let best: PhraseMatch | undefined
    do {
      checkDeadlineAt(step++)
      const moves = Math.max(...cursors.map(startOf)) - startOf(behind)
      if (moves <= (best?.moves ?? slop)) {
        const positions = cursors.map(positionOf)
        best = { first: Math.min(...positions), last: Math.max(...positions), moves }
      }
      more = ++behind.at < behind.starts.length && separate(cursors, behind)
    } while (more && startOf(behind) <= overtakesAt)
    if (best) matches.push(best)
  }
  return matches
}

/** While two cursors of a group are on one occurrence, moves the one behind. False once one runs out. */
function separate(cursors: readonly SlotCursor[], moved: SlotCursor): boolean {
  for (let cursor = moved; ; ) {
    const current = cursor
    const other = cursors.find(
      (each) => each !== current && each.group === current.group && positionOf(each) === positionOf(current),
    )
    if (!other) return true
    cursor = byStart(current, other) < 0 ? current : other
    if (++cursor.at === cursor.starts.length) return false
  }
}

/** The positions from `start` up to, but without, `end`. */
interface Span {
  readonly start: number
  readonly end: number
}

/** Like Lucene's ordered span query, it tries only the shortest wording of a later slot at each position. */
function graphMatches(slots: readonly PhraseSlot[], positionsOf: PositionsOf): PhraseMatch[] {
  const [lead = [], ...others] = slots.map(({ wordings }) =>
    wordings
      .flatMap((wording) => spansOf(wording, positionsOf))
      .sort((a, b) => a.start - b.start || a.end - b.end),
  )
  const shortestEnds = others.map(
    (spans) => new Map(spans.toReversed().map(({ start, end }) => [start, end])),
  )
  return lead.flatMap(({ start, end: leadEnd }) => {
    const end = shortestEnds.reduce<number | undefined>((at, ends) => ends.get(at ?? -1), leadEnd)
    return end === undefined ? [] : [{ first: start, last: end - 1, moves: 0 }]
  })
}

function spansOf(wording: Wording, positionsOf: PositionsOf): Span[] {
  const sets = wording.map((word) => (word === null ? undefined : new Set(positionsOf(word))))
  const lead = wording.findIndex((word) => word !== null)
  return Array.from(sets[lead] ?? [], (position) => position - lead)
    .filter((start) => sets.every((set, at) => set?.has(start + at) ?? true))
    .map((start) => ({ start, end: start + wording.length }))
}
