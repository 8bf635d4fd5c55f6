import type { Json } from '../../../common/json.js'
import type { Range, Value } from '../../../common/values.js'
import type { RangeRequest } from '../field.js'
import type { FieldType } from '../field-type.js'
import { exactly, LeafField, mapBounds, TEXT_VALUES, textOf } from '../leaf-field.js'
import { BASE_PARAMETERS } from '../parameters.js'
import { decodeVersion, encodeVersion } from '../version-order.js'
import { assertTermFits } from './keyword-field.js'

class VersionField extends LeafField {
  override readonly scoresTerms = true

  termRange(value: Json): Range {
    return exactly(encodeVersion(textOf(value)))
  }

  range(request: RangeRequest): Range {
    return mapBounds(request, (value) => encodeVersion(textOf(value)))
  }

  patternText(value: Value): string {
    return decodeVersion(value as string)
  }

  protected read(value: Json): string {
    const text = textOf(value)
    assertTermFits(this.name, text)
    return encodeVersion(text)
  }

  protected override show(value: Value): Json {
    return this.patternText(value)
  }
}

export const VERSION: FieldType = {
  parameters: BASE_PARAMETERS,
  create: (spec) => new VersionField(spec, { ...TEXT_VALUES, kind: 'encoded' }, false),
}
