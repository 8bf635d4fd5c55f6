import { illegalArgument, parsingError, SortliteError, unsupported } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject } from '../../common/json.js'
import { LIMITS } from '../../common/limits.js'
import { didYouMean } from '../../common/nearest.js'
import { tokenName } from '../../common/read.js'
import type { ParseContext } from '../resolved/context.js'
import type { AggregationParser } from './aggregation.js'
import { AGGREGATIONS, PIPELINES, REFUSED } from './kinds.js'
import { checkPipelines } from './pipelines/check.js'
import type { AggregationNode, AggregationTree, PipelineNode } from './tree.js'

interface Parsing {
  readonly context: ParseContext
  readonly kinds: ReadonlyMap<string, AggregationParser>
  count: number
}

/** One member of an `aggs` object. */
interface Definition {
  readonly type: string
  readonly body: JsonObject
  readonly meta: JsonObject | undefined
  readonly children: JsonObject | undefined
}

/** Reads a search's `aggs`. `otherKinds` are those that need more of a search than this folder knows. */
export function parseAggregations(
  json: JsonObject,
  context: ParseContext,
  otherKinds: Iterable<readonly [string, AggregationParser]> = [],
): AggregationTree {
  const kinds = new Map([...AGGREGATIONS, ...otherKinds])
  return checkPipelines(parseTree(json, { context, kinds, count: 0 }, 1))
}

function parseTree(json: JsonObject, parsing: Parsing, depth: number): AggregationTree {
  const nodes: AggregationNode[] = []
  const pipelines: PipelineNode[] = []
  for (const [name, definition] of entriesOf(json)) {
    checkLimits(++parsing.count, depth)
    const { type, body, meta, children } = readDefinition(name, definition)
    const { context: outer, kinds } = parsing
    const context = { strict: outer.strict, deprecated: (text: string) => outer.deprecated(text), name, type }
    const pipeline = PIPELINES.get(type)?.(body, context)
    if (pipeline) {
      if (children) throw illegalArgument(`Aggregation [${name}] cannot define sub-aggregations`)
      pipelines.push({ name, type, meta, pipeline })
      continue
    }
    const aggregation = kinds.get(type)?.(body, context)
    if (!aggregation) throw unknownKind(type, [...kinds.keys(), ...PIPELINES.keys()])
    if (aggregation.buckets === 'none' && children && entriesOf(children).length > 0) {
      const reason = `Aggregator [${name}] of type [${type}] cannot accept sub-aggregations`
      throw new SortliteError('aggregation_initialization_exception', reason)
    }
    nodes.push({ name, type, meta, aggregation, children: parseTree(children ?? {}, parsing, depth + 1) })
  }
  return { nodes, pipelines }
}

function checkLimits(count: number, depth: number): void {
  if (depth > LIMITS.aggregationDepth) {
    throw illegalArgument(
      `The nested depth of the aggregations exceeds the maximum nested depth for aggregations of [${LIMITS.aggregationDepth}]`,
    )
  }
  if (count > LIMITS.aggregations)
    throw illegalArgument(`A search may have at most [${LIMITS.aggregations}] aggregations`)
}

function readDefinition(name: string, json: Json): Definition {
  if (!/^[^[\]>]+$/.test(name)) {
    throw parsingError(
      `Invalid aggregation name [${name}]. Aggregation names can contain any character except '[', ']', and '>'`,
    )
  }
  if (!isObject(json)) {
    throw parsingError(
      `Aggregation definition for [${name} starts with a [${tokenName(json)}], expected a [START_OBJECT].`,
    )
  }
  let kind: { type: string; body: JsonObject } | undefined
  let meta: JsonObject | undefined
  let children: JsonObject | undefined
  for (const [key, value] of entriesOf(json)) {
    if (!isObject(value))
      throw parsingError(
        `Expected [START_OBJECT] under [${key}], but got a [${tokenName(value)}] in [${name}]`,
      )
    if (key === 'meta') {
      meta = value
    } else if (key === 'aggs' || key === 'aggregations') {
      if (children) throw parsingError(`Found two sub aggregation definitions under [${name}]`)
      children = value
    } else {
      if (kind)
        throw parsingError(`Found two aggregation type definitions in [${name}]: [${kind.type}] and [${key}]`)
      kind = { type: key, body: value }
    }
  }
  if (!kind) throw parsingError(`Missing definition for aggregation [${name}]`)
  return { ...kind, meta, children }
}

function unknownKind(type: string, known: readonly string[]): SortliteError {
  if (REFUSED.includes(type)) return unsupported(`the [${type}] aggregation`)
  const cause = new SortliteError('named_object_not_found_exception', `unknown field [${type}]`)
  return parsingError(`Unknown aggregation type [${type}]${didYouMean(type, known)}`, cause)
}
