// Elasticsearch estimates the number of distinct values. This counts them as long as they fit in memory, so
// the options that tune the estimate change nothing.
import { illegalArgument, SortliteError } from '../../../common/errors.js'
import { hashText, mix } from '../../../common/hashing.js'
import { readBoolean, readNumber } from '../../../common/read.js'
import type { AggregationParser, Passes } from '../aggregation.js'
import { type Budget, isOverBudget } from '../budget.js'
import { optionsOf, readWord } from '../options.js'
import { PairIds, ValueIds } from '../values/ids.js'
import { resolveSource, type Source } from '../values/resolve-source.js'
import { ALL_TYPES, FIELD_OPTIONS, parseSource } from '../values/source.js'
import { countResult, reading, singleValueMetric } from './metric.js'

const OPTIONS = [...FIELD_OPTIONS, 'script', 'precision_threshold', 'execution_hint', 'rehash']

export const parseCardinality: AggregationParser = (body, context) => {
  const option = optionsOf('cardinality', body, OPTIONS)
  const spec = parseSource(option, context)
  option('precision_threshold', (value, name) => {
    if (readNumber(value, name) >= 0) return
    throw illegalArgument(
      `[precisionThreshold] must be greater than or equal to 0. Found [${value}] in [${context.name}]`,
    )
  })
  option(
    'execution_hint',
    readWord('direct', 'global_ordinals', 'segment_ordinals', 'save_memory_heuristic', 'save_time_heuristic'),
  )
  option('rehash', readBoolean)
  return {
    buckets: 'none',
    resolve(scope) {
      const source = resolveSource(spec, scope, ALL_TYPES)
      return singleValueMetric(function* (owners) {
        const counts =
          (yield* count(source, owners, scope.budget)) ?? (yield* estimate(source, owners, scope.budget))
        return (owner) => countResult('cardinality', counts[owner] as number)
      })
    },
  }
}

/** Each owner's number of distinct values, or `undefined` if they do not fit in memory. */
function* count(source: Source, owners: number, budget: Budget): Passes<Float64Array | undefined> {
  let taken = 0
  const memory = {
    reserve(bytes: number): void {
      taken += bytes
      budget.reserve(bytes)
    },
  }
  let tables = { values: new ValueIds(memory), pairs: new PairIds(memory) } as
    | { values: ValueIds; pairs: PairIds }
    | undefined
  yield reading(source, (reader, batch) => {
    if (!tables) return
    try {
      const { places, values } = reader.ids(batch, tables.values)
      for (let at = 0; owners > 1 && at < values.length; at++)
        tables.pairs.idOf(batch.owners[places[at] as number] as number, values[at] as number)
    } catch (error) {
      if (!(error instanceof SortliteError && isOverBudget(error))) throw error
      tables = undefined
      budget.release(taken)
    }
  })
  if (!tables) return undefined
  budget.release(taken)
  const { values, pairs } = tables
  const counts = budget.numbers(owners, owners === 1 ? values.values.length : 0)
  for (let id = 0; id < pairs.size; id++) (counts[pairs.firsts[id] as number] as number)++
  return counts
}

/** The estimate has a standard error of 1.04 / sqrt(REGISTERS), which is 0.8%. */
const REGISTERS = 2 ** 14

/** HyperLogLog: each register remembers the longest run of leading zeros among the hashes that chose it. */
function* estimate(source: Source, owners: number, budget: Budget): Passes<Float64Array> {
  budget.reserve(owners * REGISTERS)
  const registers = new Uint8Array(owners * REGISTERS)
  yield reading(source, (reader, batch) => {
    const { places, values } = reader.values(batch)
    values.forEach((value, at) => {
      const text = String(value)
      const register =
        (batch.owners[places[at] as number] as number) * REGISTERS + (mix(hashText(text)) & (REGISTERS - 1))
      registers[register] = Math.max(registers[register] as number, Math.clz32(mix(hashText(text, 1))) + 1)
    })
  })
  return budget.numbers(owners).map((_, owner) => {
    const own = registers.subarray(owner * REGISTERS, (owner + 1) * REGISTERS)
    const unused = own.reduce((sum, run) => sum + Number(run === 0), 0)
    const harmonic = REGISTERS ** 2 / (2 * Math.LN2) / own.reduce((sum, run) => sum + 2 ** -run, 0)
    // Few values are told better by the number of registers that none has chosen.
    return Math.round(
      harmonic < 3 * REGISTERS && unused > 0 ? REGISTERS * Math.log(REGISTERS / unused) : harmonic,
    )
  })
}
