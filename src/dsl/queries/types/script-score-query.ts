import { illegalArgument } from '../../../common/errors.js'
import { floatText } from '../../../common/java-numbers.js'
import type { JsonObject } from '../../../common/json.js'
import { optional } from '../../../common/read.js'
import type { DocCursor } from '../../resolved/doc-cursor.js'
import { scoreScript } from '../../scripts/prepare.js'
import { parseScript } from '../../scripts/script.js'
import { withMinScore } from '../clauses/compound.js'
import { checkFields, defineQuery, parseField, type QueryParseContext, readFloat } from '../define-query.js'
import { withScriptColumns } from '../functions/factor.js'
import type { ParsedQuery } from '../query.js'

export function parseScriptScore(body: JsonObject, parsing: QueryParseContext): ParsedQuery {
  checkFields('script_score', body, ['query', 'script', 'min_score'])
  const absent = ['query', 'script'].filter((key) => body[key] === undefined)
  if (absent.length > 0) throw illegalArgument(`Required [${absent.join(', ')}]`)
  const query = parseField('script_score', 'query', () => parsing.inner(body.query ?? null))
  const script = parseField('script_score', 'script', () => parseScript(body.script ?? null, parsing))
  const minScore = optional(body.min_score, 'min_score', readFloat)

  return defineQuery('script_score', body, (context) => {
    const bind = scoreScript(script, context)
    const byDocument = (cursor: DocCursor): (() => number) => {
      const run = bind(cursor)
      return () => checked(Math.fround(run()), cursor)
    }
    const score = withScriptColumns(byDocument, bind)
    return withMinScore(
      { kind: 'function-score', clause: query.resolve(context), filters: [], score },
      minScore,
    )
  })
}

function checked(score: number, cursor: DocCursor): number {
  if (score >= 0) return score
  throw illegalArgument(
    `script_score script returned an invalid score [${floatText(score)}] for doc [${cursor.doc()}]. Must be a non-negative score!`,
  )
}
