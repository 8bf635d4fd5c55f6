import { illegalArgument, parsingError } from '../../../common/errors.js'
import { doubleText } from '../../../common/java-numbers.js'
import { entriesOf, isObject, type JsonObject } from '../../../common/json.js'
import { optional, refuseUnknown } from '../../../common/read.js'
import { type DocBatch, type PerDocument, withColumns } from '../../resolved/doc-cursor.js'
import { scoreScript } from '../../scripts/prepare.js'
import { parseScript } from '../../scripts/script.js'
import { type QueryParseContext, readFloat } from '../define-query.js'
import type { ParsedQuery } from '../query.js'
import { parseDecay } from './decay.js'
import { AT_MOST_ONE, type Factor, withBound, withScriptColumns } from './factor.js'
import { parseFieldValueFactor } from './field-value-factor.js'
import { parseRandomScore } from './random-score.js'

/** One entry of a `function_score` query's `functions`. */
export interface ScoreFunction {
  readonly filter?: ParsedQuery
  readonly weight: number
  readonly factor: Factor
}

const FACTORS = new Map<string, (body: JsonObject, parsing: QueryParseContext) => Factor>([
  ['field_value_factor', parseFieldValueFactor],
  ['random_score', parseRandomScore],
  ['script_score', parseScriptFactor],
  ['gauss', (body) => parseDecay('gauss', body)],
  ['exp', (body) => parseDecay('exp', body)],
  ['linear', (body) => parseDecay('linear', body)],
])

const ONE: Factor = () =>
  withBound(
    withColumns(
      () => () => 1,
      (batch: DocBatch) => batch.allocate().fill(1),
    ),
    AT_MOST_ONE,
  )

export function parseFunction(entry: JsonObject, parsing: QueryParseContext): ScoreFunction {
  const filter = optional(entry.filter, 'filter', (json) => parsing.inner(json))
  const weight = optional(entry.weight, 'weight', readFloat)
  if (weight !== undefined && weight < 0)
    throw illegalArgument('[weight] cannot be negative for a filtering function')
  const [first, second] = entriesOf(entry).filter(([key]) => key !== 'filter' && key !== 'weight')
  if (!first) {
    if (weight !== undefined) return { filter, weight, factor: ONE }
    throw parsingError(
      'failed to parse [function_score] query. an entry in functions list is missing a function.',
    )
  }
  const [name, body] = first
  const parse = FACTORS.get(name)
  if (!parse || !isObject(body))
    throw parsingError(`failed to parse [function_score] query. field [${name}] is not supported`)
  if (second)
    throw parsingError(
      `failed to parse function_score functions. already found [${name}], now encountering [${second[0]}].`,
    )
  return { filter, weight: weight ?? 1, factor: parse(body, parsing) }
}

function parseScriptFactor(body: JsonObject, parsing: QueryParseContext): Factor {
  refuseUnknown(body, ['script'], (key) => parsingError(`script_score query does not support [${key}]`))
  if (body.script === undefined) throw parsingError("script_score requires 'script' field")
  const script = parseScript(body.script, parsing)
  return (context) => {
    const bind = scoreScript(script, context)
    const byDocument: PerDocument<number> = (cursor) => {
      const run = bind(cursor)
      return () => {
        const result = run()
        if (result < 0)
          throw illegalArgument(
            `script score function must not produce negative scores, but got: [${doubleText(result)}]`,
          )
        return result
      }
    }
    return withScriptColumns(byDocument, bind)
  }
}
