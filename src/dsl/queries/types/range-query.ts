import { dateFormat } from '../../../common/dates/date-format.js'
import { timeZone as zoneNamed } from '../../../common/dates/time-zone.js'
import { illegalArgument } from '../../../common/errors.js'
import { entriesOf, type Json, type JsonObject } from '../../../common/json.js'
import { optional, readBoolean, readString } from '../../../common/read.js'
import type { RangeRequest } from '../../../schema/fields/field.js'
import { NONE } from '../../resolved/clause.js'
import { existsClause, rangeClause } from '../clauses/exact.js'
import {
  checkMembers,
  defineQuery,
  type QueryParseContext,
  queriedField,
  readChoice,
  singleField,
} from '../define-query.js'
import type { ParsedQuery } from '../query.js'

const LOWER = { exclusive: 'gt', inclusive: 'gte', older: 'from', flag: 'include_lower' }
const UPPER = { exclusive: 'lt', inclusive: 'lte', older: 'to', flag: 'include_upper' }
const KNOWN = [...Object.values(LOWER), ...Object.values(UPPER), 'format', 'time_zone', 'relation']

export function parseRange(body: JsonObject, parsing: QueryParseContext): ParsedQuery {
  const [name, options] = singleField('range', body)
  checkMembers('range', options, KNOWN)
  const members = entriesOf(options)
  const from = readBound(members, LOWER, parsing)
  const to = readBound(members, UPPER, parsing)
  const format = optional(options.format ?? undefined, 'format', readString)
  if (format !== undefined) dateFormat(format)
  const timeZone = readTimeZone(options.time_zone)
  const relation = readChoice(
    options.relation ?? 'intersects',
    ['intersects', 'contains', 'within'],
    (text) => illegalArgument(`[range] query does not support relation [${text}]`),
  )

  return defineQuery('range', options, (context) => {
    const field = queriedField(name, context)
    if (!field) return NONE
    if (!from && !to) return existsClause(name, context)
    return rangeClause(field, { from, to, format, timeZone, relation, now: context.now })
  })
}

/** The zone's name, checked now because only a date field will look at it. */
export function readTimeZone(value: Json | undefined): string | undefined {
  const name = optional(value ?? undefined, 'time_zone', readString)
  if (name !== undefined) zoneNamed(name)
  return name
}

/** Of several members for one end, the later wins. `null` leaves the end open. */
function readBound(
  members: readonly [string, Json][],
  end: typeof LOWER,
  parsing: QueryParseContext,
): RangeRequest['from'] {
  let value: Json = null
  let inclusive = true
  for (const [key, given] of members) {
    if (key === end.older || key === end.flag)
      parsing.deprecated(
        `Deprecated field [${key}] used, expected [${end.exclusive}] or [${end.inclusive}] instead`,
      )
    if (key === end.flag) inclusive = readBoolean(given, key)
    if (key === end.exclusive || key === end.inclusive) inclusive = key === end.inclusive
    if (key === end.exclusive || key === end.inclusive || key === end.older) {
      if (given !== null && typeof given !== 'number') readString(given, key)
      value = given
    }
  }
  return value === null ? undefined : { value, inclusive }
}
