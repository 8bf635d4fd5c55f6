// The documents that have one token, by block. They are read from SQLite once and then kept in the cache.
import { sql } from 'kysely'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { Column } from '../../storage/layout.js'
import { prepared } from '../../storage/prepared.js'
import { tables } from '../../storage/tables.js'
import { sortedPlaces } from '../code-order.js'
import type { IndexBlock } from '../index-block.js'
import { intersect, NO_ROWS } from '../rows.js'
import { docsOfRows, placesIn, rowsOfDocs } from './doc-rows.js'
import { COST, type Matcher } from './matcher.js'

/** A token in one block. */
export interface Postings {
  readonly rows: Rows
  /** For each row, the place in `impacts` of its frequency and norm. */
  readonly kinds: Int32Array
  /** The distinct pairs of a frequency and a norm, which is all that a score depends on. */
  readonly impacts: readonly Impact[]
}

export type Impact = readonly [freq: number, norm: number]

const NO_POSTINGS: Postings = { rows: NO_ROWS, kinds: NO_ROWS, impacts: [] }

/** Looking one document's posting up costs about as much as reading this many from the token's index. */
const LOOK_UP_COST = 4

const LISTS = tables
  .selectFrom('postings')
  .select(
    (['doc', 'freq', 'norm'] as const).map((name) =>
      sql<string>`json_group_array(${sql.ref(name)})`.as(name),
    ),
  )

const ALL = prepared((col: number, term: string) => LISTS.where('col', '=', col).where('value', '=', term))
const AMONG = prepared((col: number, term: string, docs: string) =>
  LISTS.where('doc', 'in', sql<number>`(select value from json_each(${docs}))`)
    .where('col', '=', col)
    .where('value', '=', term),
)

interface PostingLists {
  readonly docs: Int32Array
  readonly freqs: readonly number[]
  readonly norms: readonly number[]
}

export class TermPostings implements Matcher {
  readonly cost = COST.lists
  private readonly column: Column
  private readonly term: string
  private readonly key: string
  private readonly countDocs: () => number
  /** The token's whole list, if this search has had to read it. */
  private all: PostingLists | undefined
  private readonly byBlock: (Postings | undefined)[] = []

  constructor(column: Column, term: string, countDocs: () => number) {
    this.column = column
    this.term = term
    this.key = `postings ${column.id} ${term}`
    this.countDocs = countDocs
  }

  estimate(block: IndexBlock): number {
    return this.in(block).rows.length
  }

  select(block: IndexBlock): Rows {
    return this.in(block).rows
  }

  filter(block: IndexBlock, rows: Rows): Rows {
    return intersect(rows, this.in(block).rows)
  }

  in(block: IndexBlock): Postings {
    const known = this.byBlock[block.ordinal] ?? block.lookUp<Postings>(this.key)
    const postings = known ?? this.load(block)
    if (!known) block.keep(this.key, postings, 8 * postings.rows.length + 2 * this.key.length)
    this.byBlock[block.ordinal] = postings
    return postings
  }

  private load(block: IndexBlock): Postings {
    const { connection, hasIndexes } = block.reader
    // After a write only the last block is new, and must not cost the whole list.
    const looksUp =
      !hasIndexes || (!this.all && !block.cached.isStored && block.size * LOOK_UP_COST < this.countDocs())
    if (!looksUp) this.all ??= parseLists(connection.first(ALL, this.column.id, this.term))
    const { docs, freqs, norms } =
      this.all ??
      parseLists(
        connection.first(AMONG, this.column.id, this.term, `[${docsOfRows(block, block.allRows()).join()}]`),
      )

    const [start, end] = placesIn(block, docs)
    if (start === end) return NO_POSTINGS
    const impacts: Impact[] = []
    const places = new Map<number, number>()
    const kinds = new Int32Array(end - start)
    for (let at = start; at < end; at++) {
      const [freq, norm] = [freqs[at] as number, norms[at] as number]
      const key = impactKey(freq, norm)
      if (!places.has(key)) places.set(key, impacts.push([freq, norm]) - 1)
      kinds[at - start] = places.get(key) as number
    }
    return { rows: rowsOfDocs(block, docs.subarray(start, end)), kinds, impacts }
  }
}

/** One number for each pair. The usual ones stay small integers, which a `Map` finds fastest. */
export const impactKey = (freq: number, norm: number): number =>
  freq < 1024 ? norm * 1024 + freq : -(norm * 2 ** 22 + freq)

function parseLists(row: Record<'doc' | 'freq' | 'norm', string> | undefined): PostingLists {
  const parse = (json = '[]'): number[] => JSON.parse(json) as number[]
  const [docs, freqs, norms] = [new Int32Array(parse(row?.doc)), parse(row?.freq), parse(row?.norm)]
  const order = sortedPlaces(
    docs,
    docs.reduce((highest, doc) => Math.max(highest, doc), 0),
  )
  return {
    docs: order.map((place) => docs[place] as number),
    freqs: Array.from(order, (place) => freqs[place] as number),
    norms: Array.from(order, (place) => norms[place] as number),
  }
}
