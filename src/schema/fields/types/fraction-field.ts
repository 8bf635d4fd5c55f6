import { illegalArgument } from '../../../common/errors.js'
import { doubleJson, doubleText, floatJson, roundToLong } from '../../../common/java-numbers.js'
import type { Json } from '../../../common/json.js'
import { readNumber } from '../../../common/read.js'
import type { Range, Value } from '../../../common/values.js'
import type { RangeRequest, SortType } from '../field.js'
import type { FieldSpec } from '../field-spec.js'
import type { FieldType } from '../field-type.js'
import { exactly, mapBounds } from '../leaf-field.js'
import { decimalOf, doubleOf, NUMBER_PARAMETERS, NumberField } from './number-field.js'

const HALF_MAX = 65504

/** The nearest 16-bit float, ties to even. It has 11 bits of precision, and none finer than 2^-24. */
function roundToHalf(value: number): number {
  const float = Math.fround(value)
  const size = Math.abs(float)
  if (size === 0 || !Number.isFinite(size)) return float
  const step = 2 ** (Math.max(Math.floor(Math.log2(size)), -14) - 10)
  const steps = size / step
  const rounded = (steps % 2 === 0.5 ? Math.floor(steps) : Math.round(steps)) * step
  return Math.sign(float) * (rounded > HALF_MAX ? Number.POSITIVE_INFINITY : rounded)
}

interface Precision {
  readonly sortType: SortType
  readonly round: (value: number) => number
}

const PRECISIONS = {
  double: { sortType: 'DOUBLE', round: (value) => value },
  float: { sortType: 'FLOAT', round: Math.fround },
  half_float: { sortType: 'FLOAT', round: roundToHalf },
} satisfies Record<string, Precision>

class FractionField extends NumberField {
  private readonly round: Precision['round']

  constructor(spec: FieldSpec, { sortType, round }: Precision) {
    super(spec, { kind: 'double', storage: 'real', sortType })
    this.round = round
  }

  /** No document has a number beyond what the type holds. */
  termRange(value: Json): Range | undefined {
    const rounded = this.round(this.finite(doubleOf(value)))
    return Number.isFinite(rounded) ? exactly(rounded) : undefined
  }

  assertListable(value: Json): void {
    this.readNumber(value)
  }

  /**
   * The bounds of a `half_float` are rounded to 32 bits only, so `lt: 0.1` finds the 0.0999... that 0.1 became.
   * A bound beyond what 32 bits hold becomes infinite.
   */
  range(request: RangeRequest): Range {
    return mapBounds(request, (value) => {
      const bound = doubleOf(value)
      return this.sortType === 'FLOAT' && !Number.isNaN(bound) ? Math.fround(bound) : this.finite(bound)
    })
  }

  protected readNumber(value: Json): number {
    const double = doubleOf(value)
    return this.finite(this.round(double), double)
  }

  protected override show(value: Value): Json {
    return doubleJson(value as number)
  }

  protected override sourceFormatter(format: string | undefined): (value: Value, source: Json) => Json {
    const show = super.sourceFormatter(format)
    return this.sortType === 'FLOAT' ? (value) => floatJson(value as number) : show
  }

  protected finite(value: number, written = value): number {
    if (Number.isFinite(value)) return value
    throw illegalArgument(`[${this.type}] supports only finite values, but got [${doubleText(written)}]`)
  }
}

/** Elasticsearch keeps `round(value * factor)`; the value here is what that reads back as. */
class ScaledField extends FractionField {
  override readonly collapsible = false
  private readonly factor: number

  constructor(spec: FieldSpec) {
    super(spec, PRECISIONS.double)
    if (spec.definition.scaling_factor === undefined)
      throw illegalArgument('Field [scaling_factor] is required')
    this.factor = readNumber(spec.definition.scaling_factor, 'scaling_factor')
  }

  override termRange(value: Json): Range {
    return exactly(this.unscale(this.scale(value)))
  }

  override range({ from, to }: RangeRequest): Range {
    const first =
      from && (from.inclusive ? Math.ceil(this.scale(from.value)) : Math.floor(this.scale(from.value)) + 1)
    const last = to && (to.inclusive ? Math.floor(this.scale(to.value)) : Math.ceil(this.scale(to.value)) - 1)
    return {
      from: first === undefined ? undefined : { value: this.unscale(first), inclusive: true },
      to: last === undefined ? undefined : { value: this.unscale(last), inclusive: true },
    }
  }

  protected override readNumber(value: Json): number {
    return this.unscale(super.readNumber(value) * this.factor)
  }

  protected override sourceFormatter(format: string | undefined): (value: Value, source: Json) => Json {
    const show = super.sourceFormatter(format)
    return (value, source) => show(Math.round((value as number) * this.factor) / this.factor, source)
  }

  /** Queries multiply in decimal, where 79.99 * 100 is 7999 and not 7998.999... */
  private scale(value: Json): number {
    const a = decimalOf(super.readNumber(value))
    const b = decimalOf(this.factor)
    return Number(`${a.digits * b.digits}e${a.exponent + b.exponent}`)
  }

  private unscale(scaled: number): number {
    return Number(roundToLong(scaled)) * (1 / this.factor)
  }
}

export function fractionType(name: keyof typeof PRECISIONS): FieldType {
  return { parameters: NUMBER_PARAMETERS, create: (spec) => new FractionField(spec, PRECISIONS[name]) }
}

function readFactor(value: Json, name: string): Json {
  const factor = readNumber(value, name)
  if (factor > 0 && Number.isFinite(factor) && Number.isFinite(1 / factor)) return doubleJson(factor)
  throw illegalArgument(`[${name}] must be a positive number, got [${doubleText(factor)}]`)
}

export const SCALED_FLOAT: FieldType = {
  parameters: { ...NUMBER_PARAMETERS, scaling_factor: { read: readFactor } },
  create: (spec) => new ScaledField(spec),
}
