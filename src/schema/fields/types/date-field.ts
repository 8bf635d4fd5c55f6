import {
  type DateFormat,
  DEFAULT_DATE_FORMAT,
  DEFAULT_NANOS_FORMAT,
  dateFormat,
} from '../../../common/dates/date-format.js'
import { parseDateMath } from '../../../common/dates/date-math.js'
import { fromMillis, fromNanos, type Instant, toMillis, toNanos } from '../../../common/dates/instant.js'
import { illegalArgument, SortliteError } from '../../../common/errors.js'
import { isNumber, type Json } from '../../../common/json.js'
import { readString } from '../../../common/read.js'
import { type Bound, type Int, LONG_MAX, LONG_MIN, type Range, type Value } from '../../../common/values.js'
import type { RangeRequest } from '../field.js'
import type { FieldSpec } from '../field-spec.js'
import type { FieldType } from '../field-type.js'
import { LeafField, textOf } from '../leaf-field.js'
import { INHERITED_FLAG, SCRIPTED_PARAMETERS, VALUE_PARAMETERS } from '../parameters.js'

interface Resolution {
  readonly kind: 'date' | 'date_nanos'
  readonly defaultFormat: string
  readonly encode: (instant: Instant) => Int
  readonly decode: (value: Int) => Instant
}

function encodeMillis(instant: Instant): Int {
  const millis = toMillis(instant)
  if (typeof millis === 'number' || (millis >= LONG_MIN && millis <= LONG_MAX)) return millis
  throw new SortliteError('arithmetic_exception', 'long overflow')
}

function encodeNanos(instant: Instant): Int {
  const nanos = toNanos(instant)
  if (nanos >= 0 && nanos <= LONG_MAX) return nanos
  const date = dateFormat(DEFAULT_NANOS_FORMAT).format(instant).replace('.000Z', 'Z')
  const side = nanos < 0 ? 'before the epoch in 1970' : 'after 2262-04-11T23:47:16.854775807'
  throw illegalArgument(`date[${date}] is ${side} and cannot be stored in nanosecond resolution`)
}

class DateField extends LeafField {
  override readonly numeric = true
  readonly dateUnit: 'millis' | 'nanos'
  private readonly resolution: Resolution
  private readonly format: DateFormat

  constructor(spec: FieldSpec, resolution: Resolution) {
    super(spec, { kind: resolution.kind, storage: 'integer', sortType: 'LONG' })
    this.dateUnit = resolution.kind === 'date' ? 'millis' : 'nanos'
    this.resolution = resolution
    this.format = this.localFormat(String(spec.definition.format ?? resolution.defaultFormat))
  }

  override toDouble(value: Value): number {
    return Number(this.dateUnit === 'millis' ? value : BigInt(value) / 1_000_000n)
  }

  /** A date stands for all that it leaves open: `2030-01-02` finds the whole day. */
  termRange(value: Json, now: number): Range {
    const bound = { value, inclusive: true }
    return this.range({ from: bound, to: bound, now })
  }

  range({ from, to, format: spec, timeZone: zone, now }: RangeRequest): Range {
    // Unless the query names a format, a number is milliseconds whatever the mapping says.
    const chosen = spec ?? (isNumber(from?.value) || isNumber(to?.value) ? 'epoch_millis' : undefined)
    const format = chosen === undefined ? this.format : this.localFormat(chosen)
    const read = ({ value, inclusive }: { value: Json; inclusive: boolean }, roundUp: boolean): Bound => ({
      value: this.resolution.encode(parseDateMath(textOf(value), format, { now, zone, roundUp })),
      inclusive,
    })
    return { from: from && read(from, !from.inclusive), to: to && read(to, to.inclusive) }
  }

  override formatter(spec?: string): (value: Value) => Json {
    const format = spec === undefined ? this.format : this.localFormat(spec)
    return (value) => format.format(this.resolution.decode(value as Int))
  }

  protected read(value: Json): Int {
    return this.resolution.encode(this.format.parse(textOf(value)))
  }

  protected override sourceFormatter(spec: string | undefined): (value: Value) => Json {
    return this.formatter(spec)
  }

  private localFormat(spec: string): DateFormat {
    const { locale } = this.definition
    return dateFormat(spec, typeof locale === 'string' ? locale : undefined)
  }
}

function dateType(resolution: Resolution): FieldType {
  return {
    parameters: {
      ...VALUE_PARAMETERS,
      null_value: { read: readString, nullable: true },
      format: { read: readString, default: resolution.defaultFormat },
      locale: { read: readString },
      ignore_malformed: INHERITED_FLAG,
      ...SCRIPTED_PARAMETERS,
    },
    create: (spec) => new DateField(spec, resolution),
  }
}

export const DATE = dateType({
  kind: 'date',
  defaultFormat: DEFAULT_DATE_FORMAT,
  encode: encodeMillis,
  decode: fromMillis,
})

export const DATE_NANOS = dateType({
  kind: 'date_nanos',
  defaultFormat: DEFAULT_NANOS_FORMAT,
  encode: encodeNanos,
  decode: fromNanos,
})
