import { badArgument } from '../../painless/runtime/exception.js'
import { HashMap, JavaMap } from '../../painless/runtime/maps.js'
import { Box, classOf, type Value } from '../../painless/runtime/value.js'

/** The calls that run a script on a document that they are about to write. */
export type WriteUsage = 'update' | 'update_by_query' | 'reindex'

/** Returns what is wrong with a new value for one key of `ctx`, or `undefined` if it is allowed. */
type Rule = (value: Value) => string | undefined

const ofClass =
  (className: string, fits: (value: Value) => boolean): Rule =>
  (value) => {
    if (value === null) return 'cannot be null'
    if (fits(value)) return undefined
    return `[${value}] is wrong type, expected assignable to [${className}], not [${classOf(value)}]`
  }

const orNull =
  (rule: Rule): Rule =>
  (value) =>
    value === null ? undefined : rule(value)

const TEXT = ofClass('String', (value) => typeof value === 'string')
const SOURCE = ofClass('Map', (value) => value instanceof JavaMap)
const WHOLE_NUMBER = ofClass('Long', (value) => value instanceof Box && Number.isInteger(Number(value.value)))
const ID = ofClass('String', (value) => typeof value === 'string' || value instanceof Box)
const OP: Rule = (value) =>
  value === 'delete' || value === 'index' || value === 'noop'
    ? undefined
    : `must be one of delete, index, noop, not [${value}]`

/** The keys that a script may set. An update takes any `op`, and does nothing for one that it does not know. */
const WRITABLE: Record<WriteUsage, ReadonlyMap<Value, Rule>> = {
  update: new Map([
    ['_source', SOURCE],
    ['op', orNull(TEXT)],
  ]),
  update_by_query: new Map([
    ['_source', SOURCE],
    ['op', OP],
  ]),
  reindex: new Map([
    ['_source', SOURCE],
    ['op', OP],
    ['_index', TEXT],
    ['_id', orNull(ID)],
    ['_routing', orNull(TEXT)],
    ['_version', orNull(WHOLE_NUMBER)],
  ]),
}

/** A script's `ctx`: a map with fixed keys, of which it may change only some. */
export class WriteContext extends HashMap {
  private readonly rules: ReadonlyMap<Value, Rule>

  constructor(usage: WriteUsage, values: Readonly<Record<string, Value>>) {
    super()
    this.rules = WRITABLE[usage]
    for (const [key, value] of Object.entries(values)) super.put(key, value)
  }

  override put(key: Value, value: Value): Value {
    if (!this.has(key)) throw badArgument(`Cannot put key [${key}] with value [${value}] into ctx`)
    const rule = this.rules.get(key)
    const problem = rule ? rule(value) : 'cannot be updated'
    if (problem) throw badArgument(`${key} ${problem}`)
    return super.put(key, value)
  }

  /** Removing a key that may be null, such as a reindex's `_id`, makes it null. */
  override remove(key: Value): Value {
    if (!this.has(key)) return null
    const rule = this.rules.get(key)
    if (!rule || rule(null)) throw badArgument(`${key} cannot be removed`)
    return super.put(key, null)
  }
}
