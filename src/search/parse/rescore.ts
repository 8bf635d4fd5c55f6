import { illegalArgument, parsingError, SortliteError, unsupported } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject } from '../../common/json.js'
import { readInteger, readList, readNumber, readString, tokenName } from '../../common/read.js'
import { parseQuery } from '../../dsl/queries/parse-query.js'
import type { ParsedQuery } from '../../dsl/queries/query.js'
import type { ParseContext } from '../../dsl/resolved/context.js'
import { membersOf, unknownKey } from './members.js'

/** One entry of `rescore`: a second query that changes the scores of the first `windowSize` hits of each index. */
export interface Rescorer<Query = ParsedQuery> {
  readonly windowSize: number
  readonly query: Query
  readonly queryWeight: number
  readonly rescoreQueryWeight: number
  /** `score_mode`: makes one score of the two weighted ones. */
  readonly combine: Combine
}

type Combine = (first: number, second: number) => number

const total: Combine = (first, second) => first + second

const SCORE_MODES = new Map<string, Combine>([
  ['total', total],
  ['multiply', (first, second) => first * second],
  ['avg', (first, second) => Math.fround(first + second) / 2],
  ['max', Math.max],
  ['min', Math.min],
])

const DEFAULT_WINDOW = 10

export function parseRescorers(json: Json, context: ParseContext): Rescorer[] {
  if (!isObject(json) && !Array.isArray(json)) throw unknownKey('rescore', json)
  return readList(json).map((item) => parseRescorer(isObject(item) ? item : {}, context))
}

function parseRescorer(options: JsonObject, context: ParseContext): Rescorer {
  let windowSize = DEFAULT_WINDOW
  let rescorer: Omit<Rescorer, 'windowSize'> | undefined
  for (const [key, value] of entriesOf(options)) {
    if (isObject(value)) rescorer = parseQueryRescorer(key, value, context)
    else if (value === null || Array.isArray(value))
      throw parsingError(`unexpected token [${tokenName(value)}] after [${key}]`)
    else if (key === 'window_size') windowSize = readInteger(value, key)
    else throw parsingError(`rescore doesn't support [${key}]`)
  }
  if (!rescorer) throw parsingError('missing rescore type')
  if (windowSize < 0) throw illegalArgument(`[window_size] cannot be negative, found [${windowSize}]`)
  return { ...rescorer, windowSize }
}

function parseQueryRescorer(
  type: string,
  options: JsonObject,
  context: ParseContext,
): Omit<Rescorer, 'windowSize'> {
  if (type === 'learning_to_rank') throw unsupported(`the [${type}] rescorer`)
  if (type !== 'query') throw new SortliteError('named_object_not_found_exception', `unknown field [${type}]`)
  const read = membersOf(options, type, [
    'rescore_query',
    'query_weight',
    'rescore_query_weight',
    'score_mode',
  ])
  const weight = (name: string): number => Math.fround(read(name, readNumber) ?? 1)
  const query = read('rescore_query', (json) => parseQuery(json, context))
  if (!query) throw illegalArgument('rescore_query cannot be null')
  return {
    query,
    queryWeight: weight('query_weight'),
    rescoreQueryWeight: weight('rescore_query_weight'),
    combine: read('score_mode', readScoreMode) ?? total,
  }
}

function readScoreMode(value: Json, name: string): Combine {
  const mode = readString(value, name)
  const combine = SCORE_MODES.get(mode.toLowerCase())
  if (!combine) throw illegalArgument(`illegal score_mode [${mode}]`)
  return combine
}
