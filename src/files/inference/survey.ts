import { entriesOf, isNumber, isObject, type Json, type JsonObject } from '../../common/json.js'
import { readNumber } from '../../common/read.js'
import { DATE_ORDERS, type DateOrder, DECIMAL_MARKS, type DecimalMark, type ReadOptions } from '../options.js'
import { type FilePlace, importError, quote, type Sample } from '../problems.js'
import { Profile } from './profile.js'
import type { Tally } from './tallies.js'

/** What holds a file's values. It decides a number such as `1.234` where nothing else does. */
export type ValueSyntax = 'json' | 'sheet' | 'comma-separated' | 'delimited'

export interface SurveyOptions extends Pick<ReadOptions, 'decimal' | 'dateOrder' | 'nulls'> {
  /** The fields and objects to look at. Default: all. */
  readonly wants?: ((path: string) => boolean) | undefined
  /** Whether the dates of JSON should stay as they are spelled, where a mapping's `format` can read them. */
  readonly keepsSpelling?: boolean
}

/** These are far more than a mapping takes. They bound the memory for a file whose keys are data. */
const MAX_FIELDS = 20_000
const MAX_MEMBERS = 2000

/** What one pass over one file found, and the way of writing numbers and dates that follows from it. */
export class Survey {
  /** By dotted path. An object comes before its members. */
  readonly profiles = new Map<string, Profile>()
  /** The objects that have more members than got a profile; '' is the document itself. */
  readonly overflowing = new Set<string>()
  /** The field that holds the geometry of a GeoJSON feature. */
  geometryField: string | undefined
  /** How many records the file has. */
  records = 0
  readonly wants: (path: string) => boolean
  private readonly file: string
  private readonly syntax: ValueSyntax
  private readonly options: SurveyOptions
  private readonly nulls: ReadonlySet<string> | undefined
  private readonly memberCounts = new Map<string, number>()

  constructor(file: string, syntax: ValueSyntax, options: SurveyOptions) {
    this.file = file
    this.syntax = syntax
    this.options = options
    this.wants = options.wants ?? (() => true)
    this.nulls = options.nulls?.length ? new Set(options.nulls) : undefined
  }

  addCell(column: string, text: string, line: number): void {
    const profile = this.profiles.get(column) ?? this.addProfile(column, '')
    if (!profile || text === '') return
    const place = { file: this.file, line }
    if (this.nulls?.has(text)) profile.addGivenNull(text, place)
    else profile.addText(text, place)
  }

  addDocument(document: JsonObject, { line, item }: Omit<FilePlace, 'file'>): void {
    this.addMembers('', document, { file: this.file, line, item })
  }

  /** Whether a field has values that only the other fields of the file can settle. */
  get hasDoubt(): boolean {
    return [...this.profiles.keys()].some((field) => this.numberDoubt(field) ?? this.dateDoubt(field))
  }

  /** The decimal mark of a field. Where its own values fit both, the other fields of the file decide. */
  decimalMark(field: string): DecimalMark {
    const { syntax, options } = this
    const doubt = this.numberDoubt(field)
    if (!doubt)
      return options.decimal ?? leaders(DECIMAL_MARKS, this.profiles.get(field)?.numbers)[0] ?? 'point'
    const shown = this.shownElsewhere(DECIMAL_MARKS, (other) => other.numbers)
    if (shown) return shown
    // Where decimals have commas, tables are not saved with commas.
    if (syntax !== 'delimited') return 'point'
    throw doubtful(field, doubt, 'may have decimals or thousands', '--decimal point or --decimal comma')
  }

  /** The order of day, month and year in a field, decided in the same way. */
  dateOrder(field: string): DateOrder {
    const orders = leaders(DATE_ORDERS, this.profiles.get(field)?.dates)
    const doubt = this.dateDoubt(field)
    if (!doubt) return this.options.dateOrder ?? orders[0] ?? 'dmy'
    const shown = this.shownElsewhere(DATE_ORDERS, (other) => other.dates)
    if (shown && orders.includes(shown)) return shown
    // Those who write dates with dots put the day first.
    if (/^\d+\. ?\d+\. ?\d+/.test(doubt.text) && orders.includes('dmy')) return 'dmy'
    const flags = orders.map((order) => `--date-order ${order}`).join(' or ')
    throw doubtful(field, doubt, 'leaves the order of day and month open', flags)
  }

  private numberDoubt(field: string): Sample | undefined {
    const profile = this.profiles.get(field)
    const doubt = profile?.doubtfulNumber
    if (!doubt || this.options.decimal || leaders(DECIMAL_MARKS, profile.numbers).length < 2) return undefined
    // A workbook's own numbers are written out with a point, whatever its text cells have.
    return this.syntax === 'sheet' && !doubt.text.includes(',') ? undefined : doubt
  }

  private dateDoubt(field: string): Sample | undefined {
    const profile = this.profiles.get(field)
    return !this.options.dateOrder && leaders(DATE_ORDERS, profile?.dates).length > 1
      ? profile?.doubtfulDate
      : undefined
  }

  /** The one way that fields of this file need, if they agree. */
  private shownElsewhere<Way extends string>(
    ways: readonly Way[],
    talliesOf: (profile: Profile) => Record<Way, Tally>,
  ): Way | undefined {
    const needed = new Set<Way>()
    for (const profile of this.profiles.values()) {
      const figures = profile.values - profile.words
      const [only, another] = ways.filter((way) => talliesOf(profile)[way].count === figures)
      if (only && !another) needed.add(only)
    }
    return needed.size === 1 ? [...needed][0] : undefined
  }

  private addMembers(parent: string, object: JsonObject, place: FilePlace): void {
    for (const [key, value] of entriesOf(object))
      this.addValue(parent ? `${parent}.${key}` : key, parent, value, place)
  }

  private addValue(path: string, parent: string, value: Json, place: FilePlace): void {
    if (value === null) return
    const known = this.profiles.get(path)
    if (!known && !this.wants(path)) return
    if (Array.isArray(value)) {
      for (const item of value) this.addValue(path, parent, item, place)
      return
    }
    const profile = known ?? this.addProfile(path, parent)
    if (!profile) return
    if (!isObject(value)) {
      const text = String(value)
      if (this.nulls?.has(text.trim())) profile.addGivenNull(text, place)
      else if (isNumber(value)) profile.addNumber(text, place)
      else profile.addText(text, place)
      return
    }
    profile.objects++
    if (isPoint(value)) profile.points++
    if (path !== this.geometryField) this.addMembers(path, value, place)
    else if (!isPoint(value)) profile.shapes++
  }

  private addProfile(path: string, parent: string): Profile | undefined {
    const members = this.memberCounts.get(parent) ?? 0
    if (this.profiles.size >= MAX_FIELDS || (parent !== '' && members >= MAX_MEMBERS)) {
      this.overflowing.add(parent)
      return undefined
    }
    this.memberCounts.set(parent, members + 1)
    const isTable = this.syntax !== 'json'
    const profile = new Profile(isTable, !isTable && this.options.keepsSpelling === true)
    this.profiles.set(path, profile)
    return profile
  }
}

/** The ways that fit the most values. */
function leaders<Way extends string>(ways: readonly Way[], tallies: Record<Way, Tally> | undefined): Way[] {
  if (!tallies) return []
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
