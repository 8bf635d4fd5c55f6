// `include` and `exclude`: which terms may become buckets.
import { illegalArgument, parseError } from '../../../common/errors.js'
import { mix64, murmur3 } from '../../../common/hashing.js'
import { isObject, type Json } from '../../../common/json.js'
import { readInteger, readString, refuseUnknown } from '../../../common/read.js'
import type { Value } from '../../../common/values.js'
import { doubleBits } from '../../../painless/runtime/value.js'
import { checkRegexpLength, compileRegexp, readMaxStates } from '../../queries/terms/regexp.js'
import { ALL_REGEXP_FLAGS } from '../../queries/terms/regexp-parser.js'
import type { AggregationScope } from '../aggregation.js'
import type { Options } from '../options.js'
import type { Source } from '../values/resolve-source.js'
import { NUMERIC_TYPES } from '../values/source.js'

type TermFilter = (source: Source, scope: AggregationScope) => (term: Value) => boolean

/** The seed with which Elasticsearch hashes a term to find its partition. */
const PARTITION_SEED = 31

export function parseTermFilter(option: Options): TermFilter {
  let isPartition = false
  const include = option('include', (json, name) => {
    isPartition = isObject(json)
    return isPartition ? readPartition(json) : readTerms(json, name)
  })
  const exclude = option('exclude', readTerms)
  if (isPartition && exclude)
    throw illegalArgument('Cannot specify any excludes when using a partition-based include')
  return (source, scope) => {
    const [includes, excludes] = [include?.(source, scope), exclude?.(source, scope)]
    return (term) => (includes?.(term) ?? true) && !excludes?.(term)
  }
}

/** A list of terms, or a regular expression. */
function readTerms(json: Json, name: string): TermFilter {
  if (Array.isArray(json)) {
    const texts = json.map((item) => readString(item, name))
    return ({ format }) => {
      const terms = new Set(texts.map((text) => format.parse(text)))
      return (term) => terms.has(term)
    }
  }
  const pattern = readString(json, name)
  return ({ type, format }, scope) => {
    if (type !== 'keyword' || !format.isRaw) {
      throw illegalArgument(
        `Aggregation [${scope.name}] cannot support regular expression style include/exclude settings as they can only be applied to string fields. Use an array of values for include/exclude clauses`,
      )
    }
    scope.perIndex((context) => checkRegexpLength(pattern, 'request', context))
    const { test } = compileRegexp(pattern, { flags: ALL_REGEXP_FLAGS, maxStates: readMaxStates(undefined) })
    return (term) => test(term as string)
  }
}

/** One of `num_partitions` disjoint parts of the terms. */
function readPartition(json: Json): TermFilter {
  const options = isObject(json) ? json : {}
  refuseUnknown(options, ['partition', 'num_partitions'], (key) =>
    parseError(`Unknown parameter in Include/Exclude clause: ${key}`),
  )
  const [partition = 0, count = 0] = ['partition', 'num_partitions'].map((name) => {
    if (options[name] === undefined)
      throw illegalArgument(`Missing [${name}] parameter for partition-based include`)
    return readInteger(options[name], name)
  })
  if (partition < 0 || partition >= count)
    throw illegalArgument(`Partition must be >=0 and < numPartition which is ${count}`)
  const divisor = BigInt(count)
  return (source) => (term) => ((hashOf(term, source) % divisor) + divisor) % divisor === BigInt(partition)
}

function hashOf(term: Value, { type }: Source): bigint {
  if (!NUMERIC_TYPES.includes(type))
    return BigInt(murmur3(Buffer.from(term as string, type === 'ip' ? 'hex' : 'utf8'), PARTITION_SEED))
  if (type !== 'double') return mix64(BigInt(term))
  // A double is hashed as the long that sorts as it does.
  const bits = doubleBits(Number(term))
  return mix64(bits < 0n ? bits ^ 0x7fffffffffffffffn : bits)
}
