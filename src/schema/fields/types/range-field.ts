import { DEFAULT_DATE_FORMAT } from '../../../common/dates/date-format.js'
import { illegalArgument } from '../../../common/errors.js'
import { entriesOf, isObject, type Json } from '../../../common/json.js'
import { readString, tokenName } from '../../../common/read.js'
import { type Bound, compareValues, type Range, type Value } from '../../../common/values.js'
import type { Field, Interval, RangeRequest, ValueMatch } from '../field.js'
import type { FieldSpec } from '../field-spec.js'
import type { FieldType } from '../field-type.js'
import { LeafField, mapBounds, TEXT_VALUES, textOf } from '../leaf-field.js'
import {
  COMMON_PARAMETERS,
  flag,
  INHERITED_FLAG,
  mappingError,
  type Parameters,
  quote,
} from '../parameters.js'
import { DATE } from './date-field.js'
import { fractionType } from './fraction-field.js'
import { integerType } from './integer-field.js'
import { IP } from './ip-field.js'
import { END_CODECS, type EndCodec } from './range-ends.js'

const END_TYPES = {
  integer: integerType('integer'),
  long: integerType('long'),
  float: fractionType('float'),
  double: fractionType('double'),
  date: DATE,
  ip: IP,
}

type EndType = keyof typeof END_TYPES

/** The codes of the lowest and the highest value in a range. */
type Codes = [from: bigint, to: bigint]

/** Sorts after every hex digit. */
const AFTER_DIGITS = 'g'

/** A value is a range's two ends, both inclusive, in hex. So values sort by their lower end. */
class RangeField extends LeafField {
  override readonly takesObjects = true
  readonly interval: Interval
  private readonly bound: Field
  private readonly codec: EndCodec

  constructor(spec: FieldSpec, type: EndType) {
    super(spec, { ...TEXT_VALUES, kind: 'encoded' }, false)
    const { coerce, format, locale } = spec.definition
    const codec = END_CODECS[type]
    const decode = (hex: string): Value => codec.decode(BigInt(`0x${hex}`))
    this.codec = codec
    this.bound = END_TYPES[type].create({ ...spec, definition: { type, coerce, format, locale } })
    this.interval = {
      bound: this.bound,
      ends: (value) => [
        decode(String(value).slice(0, codec.digits)),
        decode(String(value).slice(codec.digits)),
      ],
    }
  }

  override assertSortable(): never {
    throw illegalArgument("can't sort on binary field")
  }

  override assertSearchable(): void {
    if (!this.indexed) throw illegalArgument(`Cannot search on field [${this.name}] since it is not indexed.`)
  }

  termRange(value: Json, now: number): ValueMatch | undefined {
    const end = { value, inclusive: true }
    return this.range({ from: end, to: end, now })
  }

  range(request: RangeRequest): ValueMatch | undefined {
    const asked = this.bound.dateUnit
      ? this.dateRange(request)
      : mapBounds(request, (end) => this.queryEnd(end))
    if (asked.from && asked.to && compareValues(asked.from.value, asked.to.value) > 0) {
      throw illegalArgument(
        `Range query \`from\` value (${request.from?.value}) is greater than \`to\` value (${request.to?.value})`,
      )
    }
    const codes = this.codesOf(asked)
    if (codes[0] > codes[1]) return undefined

    const { digits } = this.codec
    const [from, to] = [this.hex(codes[0]), this.hex(codes[1])]
    const lower = (value: Value): string => (value as string).slice(0, digits)
    const upper = (value: Value): string => (value as string).slice(digits)
    const startsBy = (end: string): Bound => ({ value: end + AFTER_DIGITS, inclusive: false })
    switch (request.relation ?? 'intersects') {
      case 'intersects':
        return { to: startsBy(to), accepts: (value) => lower(value) <= to && upper(value) >= from }
      case 'contains':
        return { to: startsBy(from), accepts: (value) => lower(value) <= from && upper(value) >= to }
      case 'within':
        return {
          from: { value: from, inclusive: true },
          to: startsBy(to),
          accepts: (value) => lower(value) >= from && upper(value) <= to,
        }
    }
  }

  override formatter(format?: string): (value: Value) => Json {
    const show = this.bound.formatter(format)
    return (value) => {
      const [from, to] = this.interval.ends(value)
      return { gte: show(from), lte: show(to) }
    }
  }

  protected read(value: Json): string {
    const [from, to] = this.codesOf(this.writtenRange(value))
    if (from <= to) return this.hex(from) + this.hex(to)
    throw illegalArgument(`min value is greater than max value in the range [${quote(value)}]`)
  }

  /** `fields` keeps the names of the ends as they were written. */
  protected override sourceFormatter(format: string | undefined): (value: Value, source: Json) => Json {
    const fetch = this.bound.fetcher(format)
    return (_, source) =>
      isObject(source)
        ? Object.fromEntries(entriesOf(source).map(([name, end]) => [name, fetch(end)[0] ?? end]))
        : source
  }

  private writtenRange(value: Json): Range {
    if (this.bound.kind === 'ip' && typeof value === 'string' && value.includes('/'))
      return this.bound.termRange(value, 0) ?? {}
    if (!isObject(value))
      throw mappingError(`error parsing field [${this.name}], expected an object but got ${tokenName(value)}`)
    const range: { from?: Bound; to?: Bound } = {}
    for (const [name, written] of entriesOf(value)) {
      if (!/^[gl]te?$/.test(name))
        throw mappingError(`error parsing field [${this.name}], with unknown parameter [${name}]`)
      const end = written === null ? undefined : this.documentEnd(written)
      range[name.startsWith('g') ? 'from' : 'to'] =
        end === undefined ? undefined : { value: end, inclusive: name.endsWith('e') }
    }
    return range
  }

  /** A date may use date math, but is not rounded up as a query's upper end is. */
  private documentEnd(written: Json): Value | undefined {
    if (!this.bound.dateUnit) return this.bound.parse(written)
    const value = textOf(written)
    if (value.startsWith('now')) throw illegalArgument('now is not used at indexing time')
    return this.dateRange({ from: { value, inclusive: true }, now: 0 }).from?.value
  }

  /** Unlike on a `date` field, a number is read in the field's format too. */
  private dateRange(request: RangeRequest): Range {
    return this.bound.range({ ...request, ...mapBounds(request, textOf) }) ?? {}
  }

  private queryEnd(written: Json): Value {
    const isBlock = this.bound.kind === 'ip' && textOf(written).includes('/')
    const end = isBlock ? this.bound.parse(written) : this.bound.termRange(written, 0)?.from?.value
    if (end !== undefined) return end
    throw illegalArgument(`Value [${written}] has a decimal part, or is out of range for [${this.type}]`)
  }

  private codesOf({ from, to }: Range): Codes {
    const { encode, lowest, highest } = this.codec
    return [
      from ? encode(from.value) + (from.inclusive ? 0n : 1n) : lowest,
      to ? encode(to.value) - (to.inclusive ? 0n : 1n) : highest,
    ]
  }

  private hex(code: bigint): string {
    return code.toString(16).padStart(this.codec.digits, '0')
  }
}

export function rangeType(type: EndType): FieldType {
  const parameters: Parameters = {
    index: flag(true),
    doc_values: flag(true),
    ...COMMON_PARAMETERS,
    coerce: INHERITED_FLAG,
  }
  const ofDates: Parameters = {
    format: { read: readString, default: DEFAULT_DATE_FORMAT },
    locale: { read: readString },
  }
  return {
    parameters: type === 'date' ? { ...parameters, ...ofDates } : parameters,
    create: (spec) => new RangeField(spec, type),
  }
}
