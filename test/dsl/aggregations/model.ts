// Aggregations over plain objects, written the obvious way: a bucket is the list of its documents, and a
// sub-aggregation is the same function on that list. It shares no code with the product.

/** A document or a nested object. `values` holds each field's list. */
export interface Row {
  readonly id: string
  readonly values: Record<string, (string | number)[]>
  readonly kids: Row[]
  parent?: Row
}

export interface World {
  readonly all: Row[]
}

const DAY = 86_400_000
const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0)
const compareLists = (a, b) => a.map((item, at) => compare(item, b[at])).find((order) => order !== 0) ?? 0
const sum = (numbers) => numbers.reduce((total, value) => total + value, 0)
const distinct = (items) => [...new Map(items.map((item) => [JSON.stringify(item), item])).values()]

function valuesOf(row: Row, { field, missing }) {
  const written = row.values[field] ?? []
  const values = typeof written[0] === 'string' ? distinct(written) : written
  return values.length === 0 && missing !== undefined ? [missing] : values.toSorted(compare)
}

export function matches(row: Row, query): boolean {
  if (query.match_all) return true
  const [field, test] = Object.entries<never>(query.term ?? query.range)[0]
  return valuesOf(row, { field }).some((value) => (query.term ? value === test : value >= test.gte))
}

export function aggregate(aggs = {}, rows: Row[], world: World) {
  const answers = Object.entries<never>(aggs).map(([name, { aggs: inner, ...kind }]) => {
    const [type, options] = Object.entries(kind)[0]
    const bucket = (own: Row[]) => ({ doc_count: own.length, ...aggregate(inner, own, world) })
    return [name, KINDS[type](options, rows, bucket, world)]
  })
  return Object.fromEntries(answers)
}

function stats(options, rows) {
  const values = rows.flatMap((row) => valuesOf(row, options))
  if (values.length === 0) return { count: 0, min: null, max: null, avg: null, sum: 0 }
  const total = sum(values)
  return {
    count: values.length,
    min: Math.min(...values),
    max: Math.max(...values),
    avg: total / values.length,
    sum: total,
  }
}

/** A bucket for each key that some row has, and for each of `more`. */
function grouped(rows, keysOf, bucket, more = []) {
  const members = new Map<string, Set<Row>>(more.map((key) => [JSON.stringify(key), new Set()]))
  for (const row of rows) {
    for (const key of keysOf(row).map((own) => JSON.stringify(own)))
      members.set(key, (members.get(key) ?? new Set<Row>()).add(row))
  }
  return [...members].map(([key, own]) => ({ key: JSON.parse(key), ...bucket([...own]) }))
}

/** Without values a minimum sorts as infinity, and a mean goes last in both directions. */
function ordered(buckets, order) {
  const [by, word] = Object.entries(order)[0]
  const direction = word === 'asc' ? 1 : -1
  const byKey = (a, b) => compareLists([a.key].flat(), [b.key].flat())
  const numberOf = (bucket) => {
    if (by === '_count') return bucket.doc_count
    const value = by.split(/[>.]/).reduce((holder, name) => holder[name], bucket)
    return value?.doc_count ?? value ?? (by.endsWith('min') ? Number.POSITIVE_INFINITY : Number.NaN)
  }
  return buckets.sort((a, b) => {
    if (by === '_key') return direction * byKey(a, b)
    const [x, y] = [numberOf(a), numberOf(b)]
    return Number(Number.isNaN(x)) - Number(Number.isNaN(y)) || direction * compare(x, y) || byKey(a, b)
  })
}

function top(all, { order = { _count: 'desc' }, size }) {
  const buckets = ordered(all, order).slice(0, size)
  const others = sum(all.slice(size).map(({ doc_count }) => doc_count))
  return { doc_count_error_upper_bound: 0, sum_other_doc_count: others, buckets }
}

function series(options, rows, bucket, floor, next) {
  const keysOf = (row) => valuesOf(row, options).map(floor)
  const ends = [...rows.flatMap(keysOf), ...Object.values(options.extended_bounds ?? {}).map(floor)]
  const steps = []
  for (let key = Math.min(...ends); key <= Math.max(...ends); key = next(key)) steps.push(key)
  const buckets = grouped(rows, keysOf, bucket, steps).filter(
    ({ doc_count }) => doc_count >= options.min_doc_count,
  )
  return { buckets: ordered(buckets, options.order ?? { _key: 'asc' }) }
}

const combinations = (lists) =>
  lists.reduce((all, list) => all.flatMap((start) => list.map((item) => [...start, item])), [[]])

const KINDS = {
  stats,
  ...Object.fromEntries(
    ['min', 'max', 'sum', 'avg'].map((name) => [
      name,
      (options, rows) => ({ value: stats(options, rows)[name] }),
    ]),
  ),
  value_count: (options, rows) => ({ value: rows.flatMap((row) => valuesOf(row, options)).length }),
  cardinality: (options, rows) => ({ value: distinct(rows.flatMap((row) => valuesOf(row, options))).length }),
  percentiles(options, rows) {
    const values = rows.flatMap((row) => valuesOf(row, options)).sort(compare)
    const middle = (values.length - 1) / 2
    return {
      values: { '50.0': values.length ? (values[Math.floor(middle)] + values[Math.ceil(middle)]) / 2 : null },
    }
  },
  top_hits({ sort, size }, rows) {
    const [field, order] = Object.entries(sort)[0]
    const sign = order === 'asc' ? 1 : -1
    const keyOf = (row) => Math.min(...valuesOf(row, { field }).map((value) => sign * value))
    const hits = rows.toSorted((a, b) => compare(keyOf(a), keyOf(b))).slice(0, size)
    return { hits: { total: { value: rows.length }, hits: hits.map(({ id }) => ({ _id: id })) } }
  },

  filter: (query, rows, bucket) => bucket(rows.filter((row) => matches(row, query))),
  missing: (options, rows, bucket) => bucket(rows.filter((row) => valuesOf(row, options).length === 0)),
  global: (_, __, bucket, world) => bucket(world.all),
  nested: (_, rows, bucket) => bucket(rows.flatMap((row) => row.kids)),
  reverse_nested: (_, rows, bucket) => bucket([...new Set(rows.map((row) => row.parent))]),
  filters({ filters }, rows, bucket) {
    const others = rows.filter((row) => !filters.some((query) => matches(row, query)))
    return {
      buckets: [...filters.map((query) => rows.filter((row) => matches(row, query))), others].map(bucket),
    }
  },
  range(options, rows, bucket) {
    const ranges = options.ranges.toSorted((a, b) => a.from - b.from || a.to - b.to)
    const within = ({ from, to }) =>
      rows.filter((row) => valuesOf(row, options).some((value) => value >= from && value < to))
    return { buckets: ranges.map((range) => ({ ...range, ...bucket(within(range)) })) }
  },
  terms(options, rows, bucket, world) {
    const keysOf = (row) => valuesOf(row, options).filter((value) => !options.exclude?.includes(value))
    const level = options.field.startsWith('kids.') ? world.all.flatMap((row) => row.kids) : world.all
    return top(
      grouped(rows, keysOf, bucket, options.min_doc_count === 0 ? level.flatMap(keysOf) : []),
      options,
    )
  },
  multi_terms(options, rows, bucket) {
    const keysOf = (row) => combinations(options.terms.map((source) => valuesOf(row, source)))
    return top(grouped(rows, keysOf, bucket), options)
  },
  histogram(options, rows, bucket) {
    const { interval, offset } = options
    const floor = (value) => Math.floor((value - offset) / interval) * interval + offset
    return series(options, rows, bucket, floor, (key) => key + interval)
  },
  date_histogram(options, rows, bucket) {
    const shift = Number.parseInt(options.time_zone, 10) * 3_600_000
    const monthStart = (time, later) => {
      const local = new Date(time + shift)
      return Date.UTC(local.getUTCFullYear(), local.getUTCMonth() + later) - shift
    }
    if (options.calendar_interval)
      return series(
        options,
        rows,
        bucket,
        (time) => monthStart(time, 0),
        (key) => monthStart(key, 1),
      )
    const length = Number.parseInt(options.fixed_interval, 10) * DAY
    return series(
      options,
      rows,
      bucket,
      (time) => Math.floor((time + shift) / length) * length - shift,
      (key) => key + length,
    )
  },
  composite({ sources, size, after }, rows, bucket) {
    const parts = sources.map((source) => Object.values<never>(source)[0].terms)
    const listOf = (row, part) =>
      valuesOf(row, part).length === 0 && part.missing_bucket ? [null] : valuesOf(row, part)
    const order = (a, b) =>
      parts
        .map(
          ({ order }, at) =>
            (order === 'asc' ? 1 : -1) *
            (Number(b[at] === null) - Number(a[at] === null) || compare(a[at], b[at])),
        )
        .find((result) => result !== 0) ?? 0
    const buckets = grouped(rows, (row) => combinations(parts.map((part) => listOf(row, part))), bucket)
      .filter(({ key }) => !after || order(key, [after.a, after.b]) > 0)
      .sort((a, b) => order(a.key, b.key))
    return { buckets: buckets.slice(0, size).map(({ key: [a, b], ...rest }) => ({ key: { a, b }, ...rest })) }
  },
}
