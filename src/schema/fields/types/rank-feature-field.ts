import { illegalArgument, type SortliteError, unsupported } from '../../../common/errors.js'
import { floatJson, floatText } from '../../../common/java-numbers.js'
import { entriesOf, isObject, type Json } from '../../../common/json.js'
import { readNumber, tokenName } from '../../../common/read.js'
import type { Value } from '../../../common/values.js'
import type { Field } from '../field.js'
import type { FieldSink, FieldSpec } from '../field-spec.js'
import type { FieldType } from '../field-type.js'
import { LeafField, TEXT_VALUES } from '../leaf-field.js'
import { BASE_PARAMETERS, flag } from '../parameters.js'
import { entriesField, KEY_SEPARATOR, keySpec } from './key-entries.js'
import type { KeywordField } from './keyword-field.js'
import { doubleOf } from './number-field.js'

const SMALLEST_NORMAL_FLOAT = 2 ** -126
/** Lucene keeps a feature in a term's frequency, which has room for the 9 highest significant bits. */
const KEPT_BITS = ~0x7fff

const floatBits = new DataView(new ArrayBuffer(4))

/** A number that only the `rank_feature` query reads. */
class RankFeatureField extends LeafField {
  override readonly matchable = false
  readonly feature = { positiveImpact: this.definition.positive_score_impact !== false }

  constructor(spec: FieldSpec) {
    super(spec, { kind: 'double', storage: 'real', sortType: 'FLOAT' }, false)
  }

  override get hasDocValues(): boolean {
    return false
  }

  override index(value: Json, sink: FieldSink): void {
    if (value !== null && sink.valuesOf(this).length > 0) throw repeated(this, this.name)
    super.index(value, sink)
  }

  override assertDocValues(): never {
    throw illegalArgument(`[${this.type}] fields do not support sorting, scripting or aggregating`)
  }

  termRange(): never {
    throw illegalArgument(`Queries on [${this.type}] fields are not supported`)
  }

  range(): never {
    throw illegalArgument(`Field [${this.name}] of type [${this.type}] does not support range queries`)
  }

  protected read(value: Json): number {
    const written = Math.fround(doubleOf(value))
    const feature = this.feature.positiveImpact ? written : Math.fround(1 / written)
    if (!(feature >= SMALLEST_NORMAL_FLOAT && Number.isFinite(feature))) {
      throw illegalArgument(
        `featureValue must be a positive normal float, got: ${floatText(feature)} on field ${this.name}`,
      )
    }
    floatBits.setFloat32(0, feature)
    floatBits.setInt32(0, floatBits.getInt32(0) & KEPT_BITS)
    return floatBits.getFloat32(0)
  }

  protected override sourceFormatter(format: string | undefined): (value: Value, source: Json) => Json {
    super.sourceFormatter(format)
    return (_, source) => floatJson(Math.fround(doubleOf(source ?? this.nullValue)))
  }
}

/** An object of features, each of which is a field `NAME.KEY`. */
class RankFeaturesField extends LeafField {
  override readonly matchable = false
  override readonly takesObjects = true
  override readonly hiddenFields: readonly LeafField[]
  private readonly spec: FieldSpec
  private readonly entries: KeywordField
  private readonly number: RankFeatureField

  constructor(spec: FieldSpec) {
    const missing = 'queries other than [rank_feature], [term] and [terms] on a [rank_features] field'
    super({ ...spec, origin: { kind: 'unindexed', missing, listed: false } }, TEXT_VALUES, false)
    this.spec = spec
    this.entries = entriesField(spec)
    this.hiddenFields = [this.entries]
    this.number = new RankFeatureField(spec)
  }

  override get hasDocValues(): boolean {
    return false
  }

  override index(value: Json, sink: FieldSink): void {
    if (value === null) return
    if (!isObject(value)) {
      throw illegalArgument(
        `[rank_features] fields must be json objects, expected a START_OBJECT but got: ${tokenName(value)}`,
      )
    }
    const earlier = new Set(sink.valuesOf(this.entries).map((entry) => String(entry).split(KEY_SEPARATOR)[0]))
    for (const [key, number] of entriesOf(value)) {
      if (key.includes('.') || key.includes(KEY_SEPARATOR))
        throw illegalArgument(
          `[rank_features] fields do not support dots in feature names but found [${key}]`,
        )
      const feature = this.number.parse(number)
      if (feature === undefined) continue
      if (earlier.has(key)) throw repeated(this, `${this.name}.${key}`)
      sink.add(this.entries, key.toWellFormed() + KEY_SEPARATOR + feature)
      sink.addToKey(this, key, feature)
    }
  }

  override keyField(key: string, hasColumn: boolean): LeafField {
    return new RankFeatureField(keySpec(this.spec, this.entries, key, hasColumn))
  }

  override assertDocValues(): never {
    return this.number.assertDocValues()
  }

  termRange(): never {
    throw unsupported(`this query on the [rank_features] field [${this.name}]; use [rank_feature] or [term]`)
  }

  range(): never {
    return this.number.range()
  }

  override fetcher(format?: string): (source: Json) => Json[] {
    return this.writtenFetcher(format)
  }

  protected read(): undefined {
    return undefined
  }
}

function repeated({ type }: Field, name: string): SortliteError {
  return illegalArgument(
    `[${type}] fields do not support indexing multiple values for the same rank feature [${name}] in the same document`,
  )
}

export const RANK_FEATURE: FieldType = {
  parameters: {
    positive_score_impact: flag(true),
    null_value: { read: readNumber, nullable: true },
    ...BASE_PARAMETERS,
  },
  create: (spec) => new RankFeatureField(spec),
}

export const RANK_FEATURES: FieldType = {
  parameters: { positive_score_impact: flag(true), ...BASE_PARAMETERS },
  standsAlone: true,
  create: (spec) => new RankFeaturesField(spec),
}
