// From what the surveys saw of a field to the mapping that sorts it as a person expects.
import type { JsonObject } from '../../common/json.js'
import type { Notes } from '../notes.js'
import { placeText, quote, type Sample } from '../problems.js'
import { ASSUMED_YEAR, TIME_OF_DAY_FORMAT } from '../spellings/dates.js'
import type { Affix } from '../spellings/numbers.js'
import { ZONE_OFFSETS } from '../spellings/zones.js'
import { type FigureKind, hasCodeLetters, scalarKind, sum, type Verdict } from './field-kind.js'
import type { Profile } from './profile.js'
import type { Survey } from './survey.js'
import type { DateTally, NumberTally } from './tallies.js'

/** One field in one file. */
interface Sighting {
  readonly profile: Profile
  readonly survey: Survey
}

/** A keyword holds 32,766 bytes, and this many characters always fit. */
const KEYWORD_LENGTH = 8191

const ORDER_NAMES = { dmy: 'day first', mdy: 'month first', ymd: 'year first' }

const DATE_NAME = /dat[eu]|time|day|created|modified|founded|born|birth|start|due|_(at|on)$/i

const AFFIX_NOTES: Record<Affix, (example: string) => string> = {
  scale: (example) =>
    `has K, M or B for thousands, millions or billions, as in ${example}; they were multiplied out`,
  ordinal: (example) => `holds ordinals, such as ${example}, as plain numbers`,
  flag: (example) => `has flags beside its numbers, as in ${example}; they were left out`,
  credit: (example) => `has amounts such as ${example}; CR counts as negative and DR as positive`,
  duration: (example) => `holds durations, such as ${example}, as a count of their last part's unit`,
}

const KIND_NAMES: Record<FigureKind, readonly [what: string, type: string]> = {
  number: ['a number', 'double'],
  duration: ['a duration', 'double'],
  date: ['a date', 'date'],
  time: ['a time', 'date'],
}

/** Decides the definition of one field that holds plain values, and notes each choice. */
export class Inference {
  private readonly field: string
  private readonly sightings: readonly Sighting[]
  private readonly profiles: readonly Profile[]
  private readonly notes: Notes | undefined
  private readonly verdict: Verdict

  constructor(field: string, surveys: readonly Survey[], notes?: Notes) {
    this.field = field
    this.notes = notes
    this.sightings = surveys.flatMap((survey) => {
      const profile = survey.profiles.get(field)
      return profile ? [{ profile, survey }] : []
    })
    this.profiles = this.sightings.map(({ profile }) => profile)
    this.verdict = scalarKind(this.profiles)
  }

  /** Whether it has values that only a field with `ignore_malformed` takes, beyond the usual spellings of "none". */
  get hasStrays(): boolean {
    return Boolean(this.verdict.stray ?? this.first('gapMark'))
  }

  /** There is none for an empty column. */
  definition(): JsonObject | undefined {
    if (sum(this.profiles, ({ scalars }) => scalars) === 0) {
      this.note('empty', 'is empty throughout, and so has no mapping')
      return undefined
    }
    const given = this.first('givenNull')
    if (given) this.note('null', `has ${sampleText(given)}, which --null makes a missing value`)
    const { kind } = this.verdict
    switch (kind) {
      case 'text':
        return this.text()
      case 'number':
        return this.number(this.numberTallies())
      case 'duration':
        return this.number(this.profiles.map(({ durations }) => durations))
      case 'date':
      case 'time':
        return this.withGaps(this.date())
      case 'boolean':
      case 'ip':
        return this.withGaps({ type: kind })
      default:
        return kind satisfies never
    }
  }

  /** The definition of a field whose type the user chose. */
  definitionAs(type: string): JsonObject {
    if (type === 'keyword') return this.keyword()
    return type === 'date' || type === 'date_nanos' ? { ...this.date(), type } : { type }
  }

  private numberTallies(): NumberTally[] {
    return this.sightings.map(({ profile, survey }) => {
      const mark = survey.decimalMark(this.field)
      const { point, comma } = profile.numbers
      const doubt = profile.doubtfulNumber
      if (mark === 'comma' && (doubt || point.count !== comma.count))
        this.note('comma', 'was read with a decimal comma')
      else if (doubt?.text.includes(',') && point.count === comma.count)
        this.note(
          'thousands',
          `has ${sampleText(doubt)}, read with thousands; --decimal comma makes a fraction of it`,
        )
      return profile.numbers[mark]
    })
  }

  private number(tallies: readonly NumberTally[]): JsonObject {
    const { field } = this
    const some = (test: (tally: NumberTally) => boolean): boolean => tallies.some(test)
    const units = new Set(tallies.map(({ unit }) => unit).filter(Boolean))
    if (some((tally) => tally.hasCode))
      return this.textBecause('zeros', 'has leading zeros or plus signs, as codes do')
    if (hasCodeLetters(field, tallies))
      return this.textBecause('letters', 'has letters after its numbers, as codes do')
    if (units.size > 1) return this.textBecause('units', `is in ${[...units].join(' and ')}`)
    if (DATE_NAME.test(field) && this.profiles.every(({ isSerial, values }) => isSerial && values > 0))
      this.note('serial', `may hold a spreadsheet's day numbers; --type ${field}=date makes dates of them`)
    for (const unit of units)
      this.note(`unit ${unit}`, `holds plain numbers; the ${unit} beside them was left out`)
    for (const [affix, example] of new Map(tallies.flatMap(({ affixes }) => [...affixes])))
      this.note(affix, `${AFFIX_NOTES[affix](quote(example))}; --type ${field}=keyword keeps the text`)
    const infinite = this.first('infinite')
    if (infinite) this.note('infinite', `has ${sampleText(infinite)}; the largest number stands for infinity`)

    const wholeType = narrowestWholeType(tallies)
    const inexact = tallies.find((tally) => tally.inexact)?.inexact
    // Data frames write ids as `9007199254740993.0`, and a double would make ties of them.
    const needsWhole = wholeType !== undefined && inexact !== undefined
    if (infinite || some((tally) => tally.hasFraction || (tally.hasZeroFraction && !needsWhole))) {
      if (inexact)
        this.note('inexact', `keeps every digit of ${inexact}, but only the first 15 or so count in a sort`)
      return this.withGaps({ type: 'double' })
    }
    return wholeType
      ? this.withGaps({ type: wholeType })
      : this.textBecause('large', 'has numbers beyond 64 bits')
  }

  private date(): JsonObject {
    if ((this.verdict.nearly?.kind ?? this.verdict.kind) === 'time') {
      this.note('time', 'holds times of day, which sort by the clock')
      return { type: 'date', format: TIME_OF_DAY_FORMAT }
    }
    const tallies = this.sightings.map(({ profile, survey }): DateTally => {
      const order = survey.dateOrder(this.field)
      const { dmy, mdy } = profile.dates
      if (profile.doubtfulDate || dmy.count !== mdy.count) this.note(order, `was read ${ORDER_NAMES[order]}`)
      return profile.dates[order]
    })
    if (tallies.some((tally) => tally.hasShortYear))
      this.note('short year', 'has years of two digits, taken as 1969 to 2068')
    if (tallies.every(({ yearless, count }) => yearless === count && count > 0))
      this.note('no year', `has days without a year, taken as in ${ASSUMED_YEAR}`)
    const zones = [...new Set(tallies.flatMap((tally) => [...tally.zones]))]
    if (zones.length > 0)
      this.note(
        'zones',
        `was read with ${zones.map((zone) => `${zone} as ${ZONE_OFFSETS.get(zone)}`).join(', ')}`,
      )

    const needsNanos = tallies.some((tally) => tally.hasNanos)
    const isNanos = needsNanos && !tallies.some((tally) => tally.exceedsNanos)
    if (needsNanos && !isNanos)
      this.note('millis', 'sorts by the millisecond, as finer dates must lie within 1970 to 2262')
    const patterns = new Set(tallies.flatMap((tally) => [...(tally.patterns ?? [])]))
    // The default format would take a stray number for a moment in 1970.
    const needsFormat = patterns.size > 0 || (this.verdict.stray && this.first('firstNumber'))
    const format = needsFormat ? ['strict_date_optional_time', ...patterns].join('||') : undefined
    return { type: isNanos ? 'date_nanos' : 'date', format }
  }

  /** With `ignore_malformed`, a document keeps the text of a gap, and the field has no value. */
  private withGaps(definition: JsonObject): JsonObject {
    const isNumeric = this.verdict.kind === 'number' || this.verdict.kind === 'duration'
    const gap =
      this.verdict.stray ??
      this.first('gapMark') ??
      this.first('noValue') ??
      (isNumeric ? undefined : this.first('infinite'))
    if (gap) this.note('gaps', `has ${sampleText(gap)}; such values keep their text and count as missing`)
    // It also tells a later import that JSON for this field has to be surveyed.
    const isRewritten = this.profiles.some(
      ({ isTable, hasSpelled, infinite, objects, dates }) =>
        !isTable &&
        (infinite ||
          objects > 0 ||
          (hasSpelled && (this.verdict.kind !== 'date' || !dates.dmy.patterns || !dates.mdy.patterns))),
    )
    return gap || isRewritten || this.first('givenNull')
      ? { ...definition, ignore_malformed: true }
      : definition
  }

  private text(): JsonObject {
    const untidy = this.first('untidy')
    if (untidy)
      this.note(
        'untidy',
        `has ${sampleText(untidy)}, whose outer blanks or separate accents are kept and count in a sort`,
      )
    const { nearly } = this.verdict
    if (!nearly && this.profiles.every(startsWithNumbers))
      this.note(
        'numbered',
        'is text that starts with numbers, so 10 sorts before 9; add --collation numeric to the --sort',
      )
    if (nearly) {
      const [what, type] = KIND_NAMES[nearly.kind]
      const advice = `--null TEXT names a value that means none, and --type ${this.field}=${type} refuses such rows`
      this.note(
        'nearly',
        `sorts as text, because ${sampleText(nearly.sample)} is not ${what} like the others; ${advice}`,
      )
    }
    return this.keyword()
  }

  private textBecause(kind: string, reason: string): JsonObject {
    this.note(kind, `${reason}, so it is text; --type ${this.field}=double makes numbers of it`)
    return this.keyword()
  }

  /** Text sorts by its own name, and its words are searched in a sub-field. */
  private keyword(): JsonObject {
    const isLong = this.profiles.some(({ longest }) => longest > KEYWORD_LENGTH)
    if (isLong) this.note('long', `has values of over ${KEYWORD_LENGTH} characters, which sort as missing`)
    // An object that is stored as its JSON text may have any length.
    const mayBeLong = isLong || this.profiles.some(({ objects }) => objects > 0)
    return {
      type: 'keyword',
      ignore_above: mayBeLong ? KEYWORD_LENGTH : undefined,
      fields: { text: { type: 'text' } },
    }
  }

  private first(
    sample: 'noValue' | 'gapMark' | 'givenNull' | 'infinite' | 'untidy' | 'firstNumber',
  ): Sample | undefined {
    return this.profiles.find((profile) => profile[sample])?.[sample]
  }

  private note(kind: string, message: string): void {
    this.notes?.addForField(kind, this.field, `[${this.field}] ${message}`)
  }
}

const sampleText = ({ text, place }: Sample): string => `${quote(text)} (${placeText(place)})`

/** As ranges and versions do, where their first numbers differ in length: `5-9` and `10-14`. */
function startsWithNumbers({ distinctFigures, words, values }: Profile): boolean {
  const lengths = [...distinctFigures].map((text) => /^[<>]?(\d+)[-–+ .]/.exec(`${text} `)?.[1]?.length)
  return words * 2 < values && !lengths.includes(undefined) && new Set(lengths).size > 1
}

function narrowestWholeType(tallies: readonly NumberTally[]): string | undefined {
  if (!tallies.some((tally) => tally.exceedsLong)) return 'long'
  return tallies.some((tally) => tally.exceedsUnsigned || tally.hasNegative) ? undefined : 'unsigned_long'
}
