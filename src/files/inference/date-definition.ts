import type { JsonObject } from '../../common/json.js'
import { ASSUMED_YEAR, TIME_OF_DAY_FORMAT } from '../spellings/dates.js'
import { ZONE_OFFSETS } from '../spellings/zones.js'
import type { Findings } from './findings.js'
import type { DateTally } from './tallies.js'

const ORDER_NAMES = { dmy: 'day first', mdy: 'month first', ymd: 'year first' }

/** For dates, and for times of day. */
export function dateDefinition(findings: Findings): JsonObject {
  if ((findings.verdict.nearly?.kind ?? findings.verdict.kind) === 'time') {
    findings.note('time', 'holds times of day, which sort by the clock')
    return { type: 'date', format: TIME_OF_DAY_FORMAT }
  }
  const tallies = findings.sightings.map(({ profile, survey }): DateTally => {
    const order = survey.dateOrder(findings.field)
    const { dmy, mdy } = profile.dates
    if (profile.doubtfulDate || dmy.count !== mdy.count)
      findings.note(order, `was read ${ORDER_NAMES[order]}`)
    return profile.dates[order]
  })
  if (tallies.some((tally) => tally.hasShortYear))
    findings.note('short year', 'has years of two digits, taken as 1969 to 2068')
  if (tallies.every(({ yearless, count }) => yearless === count && count > 0))
    findings.note('no year', `has days without a year, taken as in ${ASSUMED_YEAR}`)
  const zones = [...new Set(tallies.flatMap((tally) => [...tally.zones]))]
  if (zones.length > 0)
    findings.note(
      'zones',
      `was read with ${zones.map((zone) => `${zone} as ${ZONE_OFFSETS.get(zone)}`).join(', ')}`,
    )

  const needsNanos = tallies.some((tally) => tally.hasNanos)
  const isNanos = needsNanos && !tallies.some((tally) => tally.exceedsNanos)
  if (needsNanos && !isNanos)
    findings.note('millis', 'sorts by the millisecond, as finer dates must lie within 1970 to 2262')
  const patterns = new Set(tallies.flatMap((tally) => [...(tally.patterns ?? [])]))
  // The default format would take a stray number for a moment in 1970.
  const needsFormat = patterns.size > 0 || (findings.verdict.stray && findings.first('firstNumber'))
  const format = needsFormat ? ['strict_date_optional_time', ...patterns].join('||') : undefined
  return { type: isNanos ? 'date_nanos' : 'date', format }
}
