import { illegalArgument } from '../../../common/errors.js'
import type { Json } from '../../../common/json.js'
import type { FieldType } from '../field-type.js'
import { LeafField, textOf } from '../leaf-field.js'
import { COMMON_PARAMETERS, flag } from '../parameters.js'

const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/

class BinaryField extends LeafField {
  override readonly indexed = false
  override readonly matchable = false

  override get hasDocValues(): boolean {
    return this.definition.doc_values === true
  }

  override assertSortable(): never {
    throw illegalArgument("can't sort on binary field")
  }

  override assertSearchable(): never {
    throw illegalArgument('Binary fields do not support searching')
  }

  termRange(): never {
    return this.assertSearchable()
  }

  range(): never {
    return this.assertSearchable()
  }

  /** Elasticsearch decodes the text only if it has somewhere to put the bytes. */
  protected read(value: Json): string {
    const text = textOf(value)
    if (!this.hasDocValues && !this.definition.store) return text
    const packed = text.replace(/\s/g, '')
    if (typeof value !== 'string' || packed.length % 4 !== 0 || !BASE64.test(packed)) {
      throw illegalArgument('Failed to decode the value as base64')
    }
    return Buffer.from(packed, 'base64').toString('base64')
  }
}

export const BINARY: FieldType = {
  parameters: { doc_values: flag(false), ...COMMON_PARAMETERS },
  create: (spec) => new BinaryField(spec, { kind: 'binary', storage: 'text', sortType: 'STRING' }, false),
}
