// Reads a query's tokens as Lucene does: by position or, where synonyms differ in length, as a graph.
import { checkClauseCount } from '../clauses/compound.js'

export interface QueryToken {
  readonly term: string
  readonly position: number
  readonly positionLength: number
}

/** The terms at one position: a word and its synonyms. */
export interface TermStack {
  readonly position: number
  readonly terms: string[]
}

export function stacksOf(tokens: readonly QueryToken[]): TermStack[] {
  const stacks: TermStack[] = []
  for (const { term, position } of tokens) {
    const last = stacks.at(-1)
    if (last?.position === position) last.terms.push(term)
    else stacks.push({ position, terms: [term] })
  }
  return stacks
}

/** One word of a path. `step` is 1, plus the stop words that were removed before it. */
export interface PathWord {
  readonly term: string
  readonly step: number
}

export type Path = readonly PathWord[]

/**
 * The ways through a stretch of the graph that no token leads into or out of. With the synonym `ny, new york`,
 * the text `ny pizza` has the segments `[ny], [new york]` and `[pizza]`.
 */
export type Segment = readonly Path[]

interface Edge extends PathWord {
  readonly from: number
  readonly to: number
}

export function segmentsOf(tokens: readonly QueryToken[]): Segment[] {
  const segments: Segment[] = []
  let [start, reach] = [0, 0]
  let pathsTo = new Map<number, Path[]>([[start, [[]]]])
  const edges = liveEdges(tokens)
  for (const [at, { term, step, from, to }] of edges.entries()) {
    const paths = [
      ...(pathsTo.get(to) ?? []),
      ...(pathsTo.get(from) ?? []).map((path) => [...path, { term, step }]),
    ]
    checkClauseCount(paths.length)
    pathsTo.set(to, paths)
    reach = Math.max(reach, to)
    if ((edges[at + 1]?.from ?? reach) < reach) continue
    segments.push(pathsTo.get(reach) ?? [])
    start = reach
    pathsTo = new Map([[start, [[]]]])
  }
  return segments
}

/** Every way through all of the segments. */
export function wholePaths(segments: readonly Segment[]): readonly Path[] {
  return segments.reduce<readonly Path[]>(
    (starts, segment) => {
      checkClauseCount(starts.length * segment.length)
      return starts.flatMap((start) => segment.map((path) => [...start, ...path]))
    },
    [[]],
  )
}

export function pathStacks(path: Path): TermStack[] {
  let position = -1
  return path.map(({ term, step }) => {
    position += step
    return { position, terms: [term] }
  })
}

/** The edges that lie on some way from the start to the end. A token's edge also spans the gap before it. */
function liveEdges(tokens: readonly QueryToken[]): Edge[] {
  let [previous, current] = [-1, -1]
  const edges = tokens.map(({ term, position, positionLength }): Edge => {
    if (position > current) [previous, current] = [current, position]
    return { term, step: position - previous, from: previous + 1, to: position + positionLength }
  })
  const reached = new Set([0])
  for (const { from, to } of edges) if (reached.has(from)) reached.add(to)
  const leadsToEnd = new Set([Math.max(...edges.map(({ to }) => to))])
  for (const { from, to } of edges.toReversed()) if (leadsToEnd.has(to)) leadsToEnd.add(from)
  return edges.filter(({ from, to }) => reached.has(from) && leadsToEnd.has(to))
}
