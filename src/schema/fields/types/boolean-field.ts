import { contentError, illegalArgument } from '../../../common/errors.js'
import type { Json } from '../../../common/json.js'
import { readBoolean, tokenName } from '../../../common/read.js'
import type { Range, Value } from '../../../common/values.js'
import type { RangeRequest } from '../field.js'
import type { FieldType } from '../field-type.js'
import { exactly, LeafField, mapBounds, textOf } from '../leaf-field.js'
import { INHERITED_FLAG, SCRIPTED_PARAMETERS, VALUE_PARAMETERS } from '../parameters.js'

function queryValue(value: Json): number {
  const text = textOf(value)
  if (text === 'true' || text === 'false') return Number(text === 'true')
  throw illegalArgument(`Can't parse boolean value [${text}], expected [true] or [false]`)
}

class BooleanField extends LeafField {
  override readonly numeric = true
  override readonly scoresTerms = this.indexed

  termRange(value: Json): Range {
    return exactly(queryValue(value))
  }

  range(request: RangeRequest): Range {
    return mapBounds(request, queryValue)
  }

  /** In a document, unlike in a query, a blank string is false. */
  protected read(value: Json): number {
    if (typeof value === 'boolean') return Number(value)
    if (typeof value === 'string') return Number(value.trim() !== '' && readBoolean(value, this.name))
    throw contentError(`Current token (${tokenName(value)}) not of boolean type`)
  }

  protected override show(value: Value): Json {
    return value !== 0
  }
}

export const BOOLEAN: FieldType = {
  parameters: {
    ...VALUE_PARAMETERS,
    null_value: { read: readBoolean, nullable: true },
    ignore_malformed: INHERITED_FLAG,
    ...SCRIPTED_PARAMETERS,
  },
  create: (spec) => new BooleanField(spec, { kind: 'boolean', storage: 'integer', sortType: 'LONG' }),
}
