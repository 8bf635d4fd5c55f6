// From what the surveys saw of a field to the mapping that sorts it as a person expects.
import type { JsonObject } from '../../common/json.js'
import { placeText, quote } from '../problems.js'
import type { DateTally, NumberTally, Profile, Tally } from './profile.js'
import type { Survey } from './survey.js'

type Kind = 'object' | 'geo_point' | 'boolean' | 'ip' | 'number' | 'date' | 'text'

/** One field in one file. */
interface Sighting {
  readonly profile: Profile
  readonly survey: Survey
}

/** A keyword holds 32,766 bytes, and this many characters always fit. */
const KEYWORD_LENGTH = 8191

const ORDER_NAMES = { dmy: 'day first', mdy: 'month first', ymd: 'year first' }

const DATE_NAME = /dat[eu]|time|day|created|modified|founded|born|birth|start|due|_(at|on)$/i

export class Inference {
  private readonly field: string
  private readonly sightings: readonly Sighting[]
  private readonly note: (message: string) => void

  constructor(field: string, surveys: readonly Survey[], note: (message: string) => void) {
    this.field = field
    this.note = (message) => note(`[${field}] ${message}`)
    this.sightings = surveys.flatMap((survey) => {
      const profile = survey.profiles.get(field)
      return profile ? [{ profile, survey }] : []
    })
  }

  /** The field's definition; none for a plain object or an empty column. */
  definition(): JsonObject | undefined {
    if (this.sightings.every(({ profile }) => profile.values + profile.objects === 0 && !profile.absent)) {
      this.note('is empty throughout, and so has no mapping')
      return undefined
    }
    const filled = this.sightings.filter(({ profile }) => profile.values + profile.objects > 0)
    const kinds = new Set(filled.map(({ profile }) => kindOf(profile)))
    if (kinds.has('object')) return undefined
    const [kind = 'text', another] = kinds
    if (another) this.note(`is ${[...kinds].join(' in one file and ')} in another, so it sorts as text`)
    if (another || kind === 'text') return this.text()
    if (kind === 'number') return this.number()
    return this.withGaps(kind === 'date' ? this.date() : { type: kind })
  }

  /** The definition of a field whose type the user chose. */
  definitionAs(type: string): JsonObject {
    if (type === 'keyword') return this.keyword()
    return type === 'date' || type === 'date_nanos' ? { ...this.date(), type } : { type }
  }

  private number(): JsonObject {
    const tallies = this.sightings.map(({ profile, survey }) => {
      const mark = survey.decimalMark(this.field)
      const { point, comma } = profile.numbers
      const matters = profile.doubtfulNumber || point.count !== comma.count
      if (mark === 'comma' && matters) this.note('was read with a decimal comma')
      return profile.numbers[mark]
    })
    const some = (test: (tally: NumberTally) => boolean): boolean => tallies.some(test)
    const units = new Set(tallies.map(({ unit }) => unit).filter(Boolean))
    if (some((tally) => tally.hasCode))
      return this.textBecause('has leading zeros or plus signs, as codes do')
    if (units.size > 1) return this.textBecause(`is in ${[...units].join(' and ')}`)
    if (DATE_NAME.test(this.field) && this.sightings.every(({ profile }) => profile.isSerial)) {
      this.note(`may hold a spreadsheet's day numbers; --type ${this.field}=date makes dates of them`)
    }
    for (const unit of units) this.note(`holds plain numbers; the ${unit} beside them was left out`)

    const wholeType = narrowestWholeType(tallies)
    const inexact = tallies.find((tally) => tally.inexact)?.inexact
    // Data frames write ids as `9007199254740993.0`, and a double would make ties of them.
    const needsWhole = wholeType !== undefined && inexact !== undefined
    if (some((tally) => tally.hasFraction || (tally.hasZeroFraction && !needsWhole))) {
      if (inexact) this.note(`keeps every digit of ${inexact}, but only the first 15 or so count in a sort`)
      return this.withGaps({ type: 'double' })
    }
    return wholeType ? this.withGaps({ type: wholeType }) : this.textBecause('has numbers beyond 64 bits')
  }

  private date(): JsonObject {
    const tallies = this.sightings.map(({ profile, survey }): DateTally => {
      const order = survey.dateOrder(this.field)
      const { dmy, mdy } = profile.dates
      if (profile.doubtfulDate || dmy.count !== mdy.count) this.note(`was read ${ORDER_NAMES[order]}`)
      if (profile.dates[order].hasShortYear) this.note('has years of two digits, taken as 1969 to 2068')
      return profile.dates[order]
    })
    const needsNanos = tallies.some((tally) => tally.hasNanos)
    const isNanos = needsNanos && !tallies.some((tally) => tally.exceedsNanos)
    if (needsNanos && !isNanos)
      this.note('sorts by the millisecond, as finer dates must lie within 1970 to 2262')
    const patterns = new Set(tallies.flatMap((tally) => [...tally.patterns]))
    const format = patterns.size > 0 ? ['strict_date_optional_time', ...patterns].join('||') : undefined
    return { type: isNanos ? 'date_nanos' : 'date', format }
  }

  private withGaps(definition: JsonObject): JsonObject {
    const gaps = this.sightings.filter(({ profile }) => profile.absent)
    const absent = gaps[0]?.profile.absent
    if (absent)
      this.note(`has ${quote(absent.text)} (${placeText(absent.place)}); such values count as missing`)
    return gaps.some(({ profile }) => !profile.isTable)
      ? { ...definition, ignore_malformed: true }
      : definition
  }

  private text(): JsonObject {
    for (const { profile } of this.sightings) {
      const { untidy } = profile
      if (untidy) {
        const value = `${quote(untidy.text)} (${placeText(untidy.place)})`
        this.note(`has ${value}, whose outer blanks or separate accents are kept and count in a sort`)
      }
      if (profile.isClock && profile.hasShortHour) {
        this.note('holds times as text, so 10:30 sorts before 9:05; add --collation numeric to the --sort')
      }
      for (const [type, what, tally] of [
        ['double', 'a number', best(profile.numbers)],
        ['date', 'a date', best(profile.dates)],
      ] as const) {
        if (!tally.miss || tally.count * 2 < profile.values) continue
        const { text, place } = tally.miss
        this.note(
          `sorts as text, because ${quote(text)} (${placeText(place)}) is not ${what} like the others; ` +
            `--type ${this.field}=${type} refuses such rows instead`,
        )
      }
    }
    return this.keyword()
  }

  private textBecause(reason: string): JsonObject {
    this.note(`${reason}, so it is text; --type ${this.field}=double makes numbers of it`)
    return this.keyword()
  }

  /** Text sorts by its own name, and its words are searched in a sub-field. */
  private keyword(): JsonObject {
    const isLong = this.sightings.some(({ profile }) => profile.longest > KEYWORD_LENGTH)
    if (isLong) this.note(`has values of over ${KEYWORD_LENGTH} characters, which sort as missing`)
    return {
      type: 'keyword',
      ignore_above: isLong ? KEYWORD_LENGTH : undefined,
      fields: { text: { type: 'text' } },
    }
  }
}

function narrowestWholeType(tallies: readonly NumberTally[]): string | undefined {
  if (!tallies.some((tally) => tally.exceedsLong)) return 'long'
  return tallies.some((tally) => tally.exceedsUnsigned || tally.hasNegative) ? undefined : 'unsigned_long'
}

function best(tallies: Record<string, Tally>): Tally {
  return Object.values(tallies).reduce((a, b) => (b.count > a.count ? b : a))
}

function kindOf(profile: Profile): Kind {
  const { values, objects, points } = profile
  // Where objects and plain values mix, the rows of the rarer kind are refused.
  if (objects >= values) return points === objects ? 'geo_point' : 'object'
  if (profile.booleans.count === values) return 'boolean'
  if (profile.ips.count === values) return 'ip'
  if (best(profile.numbers).count === values) return 'number'
  return best(profile.dates).count === values ? 'date' : 'text'
}
