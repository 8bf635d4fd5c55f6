// Elasticsearch's rules in the plainest way: filter an array, compute each key, and sort. It shares no code with src.
import { type FieldType, SCRIPTS, type Shape } from './arbitraries.js'

const listOf = (value) => (value === undefined ? [] : [value].flat())
const leaf = (field: string) => field.split('.').at(-1)
const isWhole = (type: FieldType) => type !== 'double' && type !== 'keyword'

function compare(a, b): number {
  if (typeof a === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b))
  if (a === 0 && b === 0) return Number(Object.is(b, -0)) - Number(Object.is(a, -0))
  return a < b ? -1 : a > b ? 1 : 0
}

function childrenAt(object, path: string) {
  if (path === 'kids') return object.kids
  return object.toys ?? object.kids.flatMap((kid) => kid.toys)
}

const BOUNDS = {
  gt: (order) => order > 0,
  gte: (order) => order >= 0,
  lt: (order) => order < 0,
  lte: (order) => order <= 0,
}

export function matches(query, object): boolean {
  const [[kind, body]] = Object.entries(query)
  const [[field, argument] = []] = Object.entries(body)
  const values = () => listOf(object[leaf(field)])
  const holds = (inner) => matches(inner, object)
  switch (kind) {
    case 'match_all':
      return true
    case 'term':
    case 'terms':
      return values().some((value) => listOf(argument).some((wanted) => compare(value, wanted) === 0))
    case 'range':
      return values().some((value) =>
        Object.entries(argument).every(([bound, other]) => BOUNDS[bound](compare(value, other))),
      )
    case 'exists':
      return listOf(object[body.field]).length > 0
    case 'match':
      return argument.split(' ').some((word) => object.words?.split(' ').includes(word))
    case 'match_phrase_prefix':
      return ` ${object.words ?? ''}`.includes(` ${argument}`)
    case 'combined_fields':
      return matches({ match: { words: body.query } }, object)
    case 'nested':
      return childrenAt(object, body.path).some((child) => matches(body.query, child))
    default: {
      const required = [...body.must, ...body.filter]
      const optional = required.length > 0 || body.should.length === 0
      return required.every(holds) && !body.must_not.some(holds) && (optional || body.should.some(holds))
    }
  }
}

function chosenObjects(object, nested) {
  if (!nested) return [object]
  const children = childrenAt(object, nested.path).filter(
    (child) => !nested.filter || matches(nested.filter, child),
  )
  return children.flatMap((child) => chosenObjects(child, nested.nested))
}

function roundToLong(value: number): bigint {
  const rounded = BigInt(Math.round(value))
  return rounded >= 2n ** 63n ? 2n ** 63n - 1n : rounded
}

function average(mode: string, values, type: FieldType) {
  const middle = values.slice((values.length - 1) >> 1, (values.length >> 1) + 1)
  if (type === 'double') {
    const sum = (list) => list.reduce((total, value) => total + value, 0)
    if (mode === 'median') return middle.length === 1 ? middle[0] : (middle[0] + middle[1]) / 2
    return mode === 'sum' ? sum(values) : sum(values) / values.length
  }
  const sum = BigInt.asIntN(
    64,
    values.reduce((total, value) => total + value),
  )
  if (mode === 'sum') return type === 'integer' ? BigInt.asIntN(32, sum) : sum
  if (mode === 'avg') return values.length === 1 ? sum : roundToLong(Number(sum) / values.length)
  return middle.length === 1 ? middle[0] : roundToLong((Number(middle[0]) + Number(middle[1])) / 2)
}

function sentinel(type: FieldType, high: boolean) {
  if (type === 'keyword') return null
  if (type === 'double') return high ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY
  const bits = type === 'integer' ? 31n : 63n
  return high ? 2n ** bits - 1n : -(2n ** bits)
}

function fieldKey(field: string, options, type: FieldType) {
  const { order, missing = '_last', nested, ranking, collation } = options
  const mode = options.mode ?? (order === 'asc' ? 'min' : 'max')
  const ascending = collation ? new Intl.Collator(collation.locale, collation).compare : compare
  const rank = (value) => (ranking.includes(value) ? ranking.indexOf(value) : ranking.length)
  const convert = ranking ? (value) => BigInt(rank(value)) : isWhole(type) ? BigInt : (value) => value

  const value = ({ source }) => {
    const values = chosenObjects(source, nested)
      .map((object) => listOf(object[leaf(field)]).map(convert).sort(compare))
      .filter((own) => own.length > 0)
      .slice(0, nested?.max_children)
      .flat()
    if (values.length === 0) {
      return missing === '_first' || missing === '_last'
        ? sentinel(type, (missing === '_last') === (order === 'asc'))
        : convert(missing)
    }
    if (!nested && values.length === 1) return values[0]
    if (mode !== 'min' && mode !== 'max') return average(mode, values, type)
    return values.reduce((best, other) =>
      ascending(other, best) * (mode === 'min' ? -1 : 1) > 0 ? other : best,
    )
  }
  return { value, order, ascending, nullsFirst: missing === '_first' }
}

function keyOf(key, { types }: Shape) {
  const [[name, options]] = Object.entries(key)
  if (name === '_doc') return { value: ({ doc }) => BigInt(doc), order: options, ascending: compare }
  if (name !== '_script') return fieldKey(name, options, types[name] ?? 'long')
  const convert = options.type === 'long' ? BigInt : Number
  return {
    value: ({ source }) => convert(SCRIPTS.get(options.script)(source)),
    order: options.order,
    ascending: compare,
  }
}

/** An index as a list of documents in the order of their last write. */
export class Model {
  private readonly docs = new Map()
  private nextDoc: number
  private readonly shape: Shape

  constructor(shape: Shape) {
    this.shape = shape
    this.nextDoc = shape.padded ? 2 : 0
  }

  write(id: string, source) {
    this.docs.delete(id)
    if (!source) return
    this.nextDoc += 1 + source.kids.length + childrenAt(source, 'kids.toys').length
    this.docs.set(id, { id, source, doc: this.nextDoc - 1 })
  }

  /** Every match, in order. A hit is `tied` if its keys equal those of the hit before it. */
  search(query, sort): { id: string; sort: unknown[]; tied: boolean }[] {
    const keys = sort.map((key) => keyOf(key, this.shape))
    const byKeys = (x, y) => {
      for (const [at, { order, ascending, nullsFirst }] of keys.entries()) {
        const [a, b] = [x.sort[at], y.sort[at]]
        const nulls = (Number(a === null) - Number(b === null)) * (nullsFirst ? -1 : 1)
        const result = a === null || b === null ? nulls : ascending(a, b) * (order === 'asc' ? 1 : -1)
        if (result !== 0) return result
      }
      return 0
    }
    return [...this.docs.values()]
      .filter(({ source }) => matches(query, source))
      .map((doc) => ({ id: doc.id, sort: keys.map(({ value }) => value(doc)) }))
      .sort(byKeys)
      .map((hit, at, all) => ({ ...hit, tied: at > 0 && byKeys(all[at - 1], hit) === 0 }))
  }
}
