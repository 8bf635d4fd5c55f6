import { entriesOf, isNumber, isObject, type Json, type JsonObject } from '../../common/json.js'
import { readNumber } from '../../common/read.js'
import { DATE_ORDERS, type DateOrder, DECIMAL_MARKS, type DecimalMark, type ReadOptions } from '../options.js'
import { importError, type Place, quote, type Sample } from '../problems.js'
import { Profile, type Tally } from './profile.js'

/** Far more than a mapping takes; it bounds the memory for a file whose keys are data. */
const MAX_FIELDS = 20_000

type Position = Omit<Place, 'file'>

/** What one pass over one file found, and the way of writing numbers and dates that follows from it. */
export class Survey {
  readonly profiles = new Map<string, Profile>()
  private readonly file: string
  private readonly delimiter: string | undefined
  private readonly options: ReadOptions

  constructor(file: string, delimiter: string | undefined, options: ReadOptions) {
    this.file = file
    this.delimiter = delimiter
    this.options = options
  }

  addCell(column: string, text: string, { line }: Position): void {
    const profile = this.profile(column, true)
    if (text !== '') profile?.add(text, { file: this.file, line })
  }

  addDocument(document: JsonObject, { line, item }: Position): void {
    this.addMembers('', document, { file: this.file, line, item })
  }

  /** The decimal mark of a field. Where its own values fit both, the other fields of the file decide. */
  decimalMark(field: string): DecimalMark {
    if (this.options.decimal) return this.options.decimal
    const profile = this.profiles.get(field)
    const [best = 'point', tied] = profile ? leaders(DECIMAL_MARKS, profile.numbers) : []
    const doubt = profile?.doubtfulNumber
    if (!tied || !doubt) return best
    const shown = this.shownElsewhere(DECIMAL_MARKS, (other) => other.numbers)
    if (shown) return shown
    // Where decimals have commas, tables are not saved with commas.
    if (this.delimiter === ',' && !doubt.text.includes(',')) return 'point'
    throw doubtful(field, doubt, 'may have decimals or thousands', '--decimal point or --decimal comma')
  }

  /** The order of day, month and year in a field, decided in the same way. */
  dateOrder(field: string): DateOrder {
    if (this.options.dateOrder) return this.options.dateOrder
    const profile = this.profiles.get(field)
    const orders = profile ? leaders(DATE_ORDERS, profile.dates) : []
    const [best = 'dmy', tied] = orders
    const doubt = profile?.doubtfulDate
    if (!tied || !doubt) return best
    const shown = this.shownElsewhere(DATE_ORDERS, (other) => other.dates)
    if (shown && orders.includes(shown)) return shown
    // Nobody writes the month first with dots.
    if (/^\d+\.\d+\.\d{4}/.test(doubt.text)) return best
    const flags = orders.map((order) => `--date-order ${order}`).join(' or ')
    throw doubtful(field, doubt, 'leaves the order of day and month open', flags)
  }

  /** The one way that fields of this file need, if they agree. */
  private shownElsewhere<Way extends string>(
    ways: readonly Way[],
    talliesOf: (profile: Profile) => Record<Way, Tally>,
  ): Way | undefined {
    const needed = new Set<Way>()
    for (const profile of this.profiles.values()) {
      const [only, another] = ways.filter((way) => talliesOf(profile)[way].count === profile.values)
      if (only && !another) needed.add(only)
    }
    return needed.size === 1 ? [...needed][0] : undefined
  }

  private addMembers(prefix: string, object: JsonObject, place: Place): void {
    for (const [key, value] of entriesOf(object)) this.addValue(prefix + key, value, place)
  }

  private addValue(path: string, value: Json, place: Place): void {
    if (value === null) return
    if (Array.isArray(value)) {
      for (const item of value) this.addValue(path, item, place)
      return
    }
    const profile = this.profile(path, false)
    if (!profile) return
    if (!isObject(value)) {
      profile.add(String(value), place)
      return
    }
    profile.objects++
    if (isPoint(value)) profile.points++
    this.addMembers(`${path}.`, value, place)
  }

  private profile(field: string, isTable: boolean): Profile | undefined {
    let profile = this.profiles.get(field)
    if (!profile && this.profiles.size < MAX_FIELDS) {
      profile = new Profile(isTable)
      this.profiles.set(field, profile)
    }
    return profile
  }
}

/** The ways that fit the most values. */
function leaders<Way extends string>(ways: readonly Way[], tallies: Record<Way, Tally>): Way[] {
  const most = Math.max(...ways.map((way) => tallies[way].count))
  return ways.filter((way) => tallies[way].count === most)
}

function doubtful(field: string, { text, place }: Sample, problem: string, flags: string): Error {
  return importError(
    place,
    `field [${field}]: ${quote(text)} ${problem}, and no other value settles it; pass ${flags}`,
  )
}

function isPoint(object: JsonObject): boolean {
  const { type, coordinates, lat, lon } = object
  const within = (degrees: Json | undefined, limit: number): boolean =>
    isNumber(degrees) && Math.abs(readNumber(degrees, 'degrees')) <= limit
  const isGeoJson = type === 'Point' && Array.isArray(coordinates)
  return (isGeoJson || (within(lat, 90) && within(lon, 180))) && Object.keys(object).length === 2
}
