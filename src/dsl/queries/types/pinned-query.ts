import { contentError, illegalArgument } from '../../../common/errors.js'
import type { Json, JsonObject } from '../../../common/json.js'
import { optional, readList, readObject, readString, refuseUnknown } from '../../../common/read.js'
import { matchesPattern } from '../../../common/wildcards.js'
import { type Clause, NONE, partsOf } from '../../resolved/clause.js'
import { bestOf, boosted } from '../clauses/compound.js'
import { checkFields, defineQuery, parseField, type QueryParseContext } from '../define-query.js'
import type { ParsedQuery } from '../query.js'

interface Pin {
  readonly id: string
  /** Default: every index of the search. */
  readonly index?: string
}

const MAX_PINS = 100

/** No organic hit scores more. The pinned ones get the floats just above, which are `FLOAT_STEP` apart. */
const MAX_ORGANIC_SCORE = 2 ** 127
const FLOAT_STEP = 2 ** 104

/** Puts some documents first, in the order given, by their scores. So a sort on anything else undoes it. */
export function parsePinned(body: JsonObject, parsing: QueryParseContext): ParsedQuery {
  checkFields('pinned', body, ['organic', 'ids', 'docs'])
  if (body.organic === undefined) throw illegalArgument('Required [organic]')
  const organic = parseField('pinned', 'organic', () => parsing.inner(body.organic ?? null))
  const pins = readPins(body)

  return defineQuery('pinned', body, (context) => {
    const field = context.mapping.field('_id')
    const names = pins.some(({ index }) => index !== undefined) ? context.indexNames() : []
    const pinned = pins.flatMap(({ id, index }, at) => {
      if (!field || (index !== undefined && !names.some((name) => matchesPattern(index, name)))) return []
      const score = MAX_ORGANIC_SCORE + (pins.length - at + 1) * FLOAT_STEP
      return boosted({ kind: 'values', field, values: [id] }, score)
    })
    return bestOf([...pinned, capped(organic.resolve(context))], 0) ?? NONE
  })
}

function readPins({ ids, docs }: JsonObject): Pin[] {
  if (ids === undefined && docs === undefined)
    throw illegalArgument('[pinned] ids and docs cannot both be null')
  if (ids !== undefined && docs !== undefined)
    throw illegalArgument('[pinned] ids and docs cannot both be used')
  const name = ids === undefined ? 'docs' : 'ids'
  const given = readList(ids ?? docs ?? [])
  if (given.length > MAX_PINS)
    throw illegalArgument(`[pinned] Max of ${MAX_PINS} ${name} exceeded: ${given.length} provided.`)
  const pins = given.map((json) =>
    name === 'ids' ? { id: readString(json, name).toWellFormed() } : readDoc(json),
  )
  const seen = new Set<string>()
  for (const pin of pins) {
    const key = JSON.stringify(pin)
    if (seen.has(key))
      throw illegalArgument(`[pinned] duplicate ${name.slice(0, -1)} found in list: ${pin.id}`)
    seen.add(key)
  }
  return pins
}

function readDoc(json: Json): Pin {
  const doc = readObject(json, 'docs')
  refuseUnknown(doc, ['_id', '_index'], (key) => contentError(`[item] unknown field [${key}]`))
  if (doc._id === undefined) throw illegalArgument('Required [_id]')
  return { id: readString(doc._id, '_id').toWellFormed(), index: optional(doc._index, '_index', readString) }
}

/** Only a computed score or an enormous boost comes near the cap, so other queries are spared its cost. */
function capped(clause: Clause): Clause {
  const mayBeHuge = (part: Clause): boolean =>
    part.kind === 'function-score' ||
    (part.kind === 'boost' && part.boost > 1e6) ||
    partsOf(part).some(mayBeHuge)
  if (!mayBeHuge(clause)) return clause
  return {
    kind: 'function-score',
    clause,
    filters: [],
    score: (cursor) => () => Math.min(cursor.score(), MAX_ORGANIC_SCORE),
    boostsInner: true,
  }
}
