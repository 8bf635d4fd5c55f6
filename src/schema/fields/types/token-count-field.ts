import type { Json } from '../../../common/json.js'
import { readInteger, readString } from '../../../common/read.js'
import type { Value } from '../../../common/values.js'
import type { Analyzer } from '../../analysis/analyzer.js'
import type { FieldSpec } from '../field-spec.js'
import type { FieldType } from '../field-type.js'
import { textOf } from '../leaf-field.js'
import { flag, mappingError, VALUE_PARAMETERS } from '../parameters.js'
import { IntegerField, WIDTHS } from './integer-field.js'
import { forIndexing } from './keyword-field.js'
import { findAnalyzer } from './text-field.js'

/** An `integer` that is given a text, and holds the number of its words. */
class TokenCountField extends IntegerField {
  private readonly analyzer: Analyzer

  constructor(spec: FieldSpec) {
    super(spec, WIDTHS.integer)
    const { analyzer } = spec.definition
    if (analyzer === undefined)
      throw mappingError(`Analyzer must be set for field [${spec.name}] but wasn't.`)
    this.analyzer = forIndexing(findAnalyzer(spec, analyzer), String(analyzer))
  }

  /** Stop words count unless `enable_position_increments` is off. A word and its synonyms count once. */
  override parse(value: Json): Value | undefined {
    if (value === null) return this.nullValue === null ? undefined : Number(this.nullValue)
    const { tokens, positionCount } = this.analyzer.stream(textOf(value))
    if (this.definition.enable_position_increments !== false) return positionCount
    return new Set(tokens.map(({ position }) => position)).size
  }
}

export const TOKEN_COUNT: FieldType = {
  parameters: {
    ...VALUE_PARAMETERS,
    null_value: { read: readInteger, nullable: true },
    analyzer: { read: readString, updatable: true },
    enable_position_increments: flag(true),
  },
  create: (spec) => new TokenCountField(spec),
}
