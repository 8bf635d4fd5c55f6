import { sql } from 'kysely'
import type { Range, Value } from '../../common/values.js'
import type { Clause } from '../../dsl/resolved/clause.js'
import { requiredTerms } from '../../dsl/resolved/phrase.js'
import { inRange, isOneOf, isSingleValued, type ValueTest } from '../sql/column-sql.js'
import { entries, toRoots } from '../sql/entries.js'
import { unionAll } from '../sql/logic.js'
import type { IndexReader } from '../storage/index-reader.js'
import { type Column, isMetadata, ROOT } from '../storage/layout.js'
import { list, type Sql } from '../storage/sql.js'

/** A way to list, through an index, every document that may pass a test. It may list others, and some twice. */
export interface Driver {
  /** Selects `doc`. */
  readonly docs: Sql
  /** A select with as many rows that is cheaper to count. */
  readonly counted: Sql
  /** Whether it lists just the documents that pass, once each. */
  readonly exact?: boolean
  /** The same in document order, where the index gives that without sorting. */
  readonly inOrder?: (order: 'asc' | 'desc', bound: (doc: Sql) => Sql, limit: Sql) => Sql
}

/** Beyond this many alternatives, listing each one's documents costs more SQL than it is likely to save. */
const MAX_ALTERNATIVES = 1024

const driverOf = (docs: Sql, exact = false): Driver => ({ docs, counted: docs, exact })

const NOTHING = driverOf(sql`select 0 as doc where 0`, true)

export function isIndexed(reader: IndexReader, column: Column): boolean {
  return isMetadata(column) ? column.field === '_id' : reader.hasIndexes
}

function byTests(column: Column, tests: readonly ValueTest[], exact: boolean): Driver {
  if (tests.length === 0) return NOTHING
  return driverOf(sql`select doc from (${unionAll(tests.map((test) => entries(column, test)))})`, exact)
}

/** The rows, at the column's own level, that have one of the values. */
export function byValues(column: Column, values: readonly Value[]): Driver {
  const test = isOneOf(column.storage, values)
  const onceEach = isSingleValued(column) || (values.length === 1 && column.storage === 'text')
  const driver = byTests(column, [test], onceEach)
  if (values.length !== 1 || column.tokenized) return driver
  return {
    ...driver,
    inOrder: (order, bound, limit) => {
      const found = entries(column, (value) => sql`${test(value)} and ${bound(sql`doc`)}`)
      return sql`${found} order by doc ${sql.raw(order)} ${limit}`
    },
  }
}

/** The rows, at the column's own level, that have a value in one of the ranges. */
export function byRanges(column: Column, ranges: readonly Range[]): Driver {
  const { from, to } = ranges[0] ?? {}
  const onePoint = ranges.length === 1 && from?.inclusive && to?.inclusive && Object.is(from.value, to.value)
  if (onePoint) return byValues(column, [from.value])
  const tests = ranges.map((range) => inRange(column.storage, range))
  return byTests(column, tests, ranges.length === 1 && isSingleValued(column))
}

/** The root documents of the rows that a driver lists at `level`. */
export function liftToRoots(driver: Driver, level: number): Driver {
  if (level === ROOT) return driver
  const { inOrder } = driver
  return {
    docs: toRoots(driver.docs),
    counted: driver.counted,
    // A child's number is below its root's by an unknown amount, so a bound on roots does not carry over.
    inOrder: inOrder && ((order, _, limit) => toRoots(inOrder(order, () => sql`1`, limit))),
  }
}

/** The drivers of a clause on rows at `level`; any one of them will do. They list root documents. */
export function driversOf(reader: IndexReader, clause: Clause, level: number): Driver[] {
  const onColumn = (name: string, drivers: (column: Column) => Driver[]): Driver[] => {
    const column = reader.layout.column(name, level)
    if (!column) return [NOTHING]
    return isIndexed(reader, column) ? drivers(column).map((driver) => liftToRoots(driver, level)) : []
  }
  const within = (inner: Clause): Driver[] => driversOf(reader, inner, level)
  switch (clause.kind) {
    case 'none':
      return [NOTHING]
    case 'exists':
      return onColumn(clause.field.name, (column) => (column.tokenized ? [] : [byRanges(column, [{}])]))
    case 'values':
      return onColumn(clause.field.name, (column) => [byValues(column, clause.values)])
    case 'term':
      return onColumn(clause.field.name, (column) => [byValues(column, [clause.term])])
    case 'ranges': {
      const drivers = onColumn(clause.field.name, (column) => [byRanges(column, clause.ranges)])
      return clause.accepts ? drivers.map(inexact) : drivers
    }
    case 'phrase':
      return onColumn(clause.field.name, (column) =>
        requiredTerms(clause).map((terms) => inexact(byValues(column, terms))),
      )
    case 'synonym':
      return anyOf(
        clause.fields.map(({ field }) => onColumn(field.name, (column) => [byValues(column, clause.terms)])),
      )
    case 'listed':
      return [
        liftToRoots(driverOf(sql`select value as doc from ${list([...clause.docs])}`, level === ROOT), level),
      ]
    case 'bool': {
      const optional = clause.minimumShould > 0 ? anyOf(clause.should.map(within)) : []
      return [...clause.must.flatMap(within), ...clause.filter.flatMap(within), ...optional].map(inexact)
    }
    case 'dis-max':
      return anyOf(clause.clauses.map(within))
    case 'constant':
    case 'boost':
      return within(clause.clause)
    case 'function-score':
      return within(clause.clause).map(inexact)
    case 'nested': {
      const below = reader.layout.level(clause.path)
      return below === undefined ? [NOTHING] : driversOf(reader, clause.clause, below).map(inexact)
    }
    case 'all':
    case 'script':
    case 'slice':
    case 'docs-before':
      return []
  }
}

export const inexact = (driver: Driver): Driver => ({ ...driver, exact: false })

function anyOf(alternatives: readonly (readonly Driver[])[]): Driver[] {
  const drivers = alternatives.flatMap((each) => each[0] ?? [])
  if (drivers.length < alternatives.length || drivers.length > MAX_ALTERNATIVES) return []
  if (drivers.length === 0) return [NOTHING]
  return [
    {
      docs: unionAll(drivers.map(({ docs }) => docs)),
      counted: unionAll(drivers.map(({ counted }) => counted)),
    },
  ]
}
