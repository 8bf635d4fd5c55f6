// Nearest first: open the nearest cell of the quadtree, again and again, until none can beat the page.
import { sql } from 'kysely'
import TinyQueue from 'tinyqueue'
import { arcDistance } from '../../../common/geo/distance.js'
import { decodePoint } from '../../../common/geo/encoding.js'
import type { Point } from '../../../common/geo/point.js'
import type { KeyValue, RankedDoc, Shortcut } from '../../../dsl/resolved/sort-key.js'
import { entries, toRoots } from '../../sql/entries.js'
import { ROOT } from '../../storage/layout.js'
import { compile, type Sql } from '../../storage/sql.js'
import type { Condition } from '../conditions.js'
import { mergeRanked, rankAmong } from '../general.js'
import { probeBudgets } from '../probe.js'
import { ENTRY_VALUE, type Goal } from '../search.js'
import { distanceToCell, type GeoCell, quarters, reachOfCell, WORLD } from './geo-cell.js'
import { type KeyOrder, narrowed, type WalkContext } from './walk.js'

/** A cell with more points than this is split rather than read. */
const CELL_POINTS = 24

/** In metres: more than the rounding of any distance, so that no bound cuts off a point. */
const SLACK = 1

type Distance = Extract<Shortcut, { kind: 'distance' }>

/** A cell, or a document's point, with the least distance at which it can lie. */
type Waiting = { readonly distance: number } & ({ readonly cell: GeoCell } | { readonly doc: number })

export class NearestOrder implements KeyOrder {
  private readonly context: WalkContext
  private readonly shortcut: Distance

  constructor(context: WalkContext, shortcut: Distance) {
    this.context = context
    this.shortcut = shortcut
  }

  docsWithKey(): Pick<Condition, 'drivers'> {
    return { drivers: [] }
  }

  before(whole: Goal, end: KeyValue | undefined): RankedDoc[] {
    const { search, stopWalking } = this.context
    const goal = narrowed(search, whole, end, [])
    const inMetres = (key: KeyValue | undefined, absent: number): number =>
      typeof key === 'number' ? key * this.shortcut.metres : absent
    const queue = new TinyQueue<Waiting>([{ distance: 0, cell: WORLD }], (a, b) => a.distance - b.distance)
    const open = this.opener(inMetres(goal.after?.[0], 0) - SLACK, (waiting) => queue.push(waiting))

    let best: RankedDoc[] = []
    let [tried, batch] = [0, goal.size + 1]
    for (const budget of probeBudgets(search, goal.conditions, goal.size)) {
      for (; tried < budget; batch = Math.min(batch * 2, budget)) {
        const horizon = inMetres(best[goal.size - 1]?.keys[0] ?? end, Number.POSITIVE_INFINITY) + SLACK
        const docs: number[] = []
        while (docs.length < batch && (queue.peek()?.distance ?? Number.NaN) <= horizon) {
          const next = queue.pop() as Waiting
          if ('doc' in next) docs.push(next.doc)
          else open(next.cell)
        }
        if (docs.length === 0) return best
        best = mergeRanked(goal, best, rankAmong(search, goal, docs))
        tried += docs.length
      }
    }
    return stopWalking(goal)
  }

  /** Returns what queues a cell's quarters or its points, but for those nearer than `from`. */
  private opener(from: number, enqueue: (waiting: Waiting) => void): (cell: GeoCell) => void {
    const { search, column } = this.context
    const { connection } = search.reader
    const least = (distance: (origin: Point) => number): number =>
      this.shortcut.origins.reduce(
        (best, origin) => Math.min(best, distance(origin)),
        Number.POSITIVE_INFINITY,
      )

    // Compiled once, because a search opens dozens of cells.
    const inCell = entries(column, (value) => sql`${value} between ${0} and ${0}`)
    const points: Sql = column.level === ROOT ? inCell : toRoots(inCell, sql`, ${ENTRY_VALUE}`)
    const read = compile(points)
    const crowded = compile(sql`select 1 from (${inCell}) limit 1 offset ${sql.lit(CELL_POINTS)}`)
    search.record('nearest', `the index on [${column.field}] is a quadtree: read the nearest cells`, points)

    return (cell) => {
      const bounds = read.parameters.map((_, at) =>
        at % 2 === 0 ? cell.firstCode : cell.firstCode + cell.codes - 1n,
      )
      if (cell.codes > 1n && connection.row(crowded, bounds)) {
        for (const quarter of quarters(cell)) {
          if (from > 0 && least((origin) => reachOfCell(origin, quarter)) < from) continue
          enqueue({ cell: quarter, distance: least((origin) => distanceToCell(origin, quarter)) })
        }
        return
      }
      for (const [doc, code] of connection.rows<[bigint, bigint]>(read, bounds)) {
        const { lat, lon } = decodePoint(code)
        const distance = least((origin) => arcDistance(origin.lat, origin.lon, lat, lon))
        if (distance >= from) enqueue({ doc: Number(doc), distance })
      }
    }
  }
}
