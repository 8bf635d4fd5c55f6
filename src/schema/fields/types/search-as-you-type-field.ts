import type { Json } from '../../../common/json.js'
import { readBoolean, readInteger } from '../../../common/read.js'
import { withEdgeNgrams, withShingles } from '../../analysis/derived.js'
import type { FieldSink, FieldSpec } from '../field-spec.js'
import type { FieldType } from '../field-type.js'
import { subFieldSpec } from '../leaf-field.js'
import { mappingError } from '../parameters.js'
import { ANALYZED_PARAMETERS, analyzersOf, shingleField, TextField } from './text-field.js'

const DEFAULT_SHINGLE_SIZE = 3
const LONGEST_PREFIX = 20

/** Text that also fills `NAME._2gram`, `NAME._3gram` and so on with runs of words, and `NAME._index_prefix`. */
class SearchAsYouTypeField extends TextField {
  override readonly shingleFields: readonly TextField[]
  override readonly subFields: readonly TextField[]
  /** The prefixes of the longest runs. */
  private readonly prefixField: TextField

  constructor(spec: FieldSpec) {
    const analyzers = analyzersOf(spec)
    super(spec, analyzers)
    const { type, index, index_options, similarity, max_shingle_size: maxSize } = spec.definition
    const longest = Number(maxSize ?? DEFAULT_SHINGLE_SIZE)
    this.shingleFields = Array.from({ length: longest - 1 }, (_, at) =>
      shingleField(spec, `._${at + 2}gram`, analyzers, at + 2),
    )
    this.prefixField = new TextField(
      subFieldSpec(spec, '._index_prefix', { type, index, index_options, similarity, norms: false }),
      {
        index: withEdgeNgrams(withShingles(analyzers.index, longest, true), 1, LONGEST_PREFIX, true),
        search: withShingles(analyzers.search, longest),
        quote: analyzers.search,
      },
    )
    this.subFields = [...this.shingleFields, this.prefixField]
  }

  override index(value: Json, sink: FieldSink): void {
    super.index(value, sink)
    this.prefixField.index(value, sink)
  }
}

function readShingleSize(value: Json, name: string): Json {
  const size = readInteger(value, name)
  if (size >= 2 && size <= 4) return size
  throw mappingError(`[${name}] must be at least [2] and at most [4], got [${size}]`)
}

function readNoDocValues(value: Json, name: string): Json {
  if (readBoolean(value, name))
    throw mappingError(`Cannot set [${name}] on field of type [search_as_you_type]`)
  return false
}

export const SEARCH_AS_YOU_TYPE: FieldType = {
  parameters: {
    doc_values: { read: readNoDocValues, default: false, shown: 'always' },
    max_shingle_size: { read: readShingleSize, default: DEFAULT_SHINGLE_SIZE, shown: 'always' },
    ...ANALYZED_PARAMETERS,
  },
  create: (spec) => new SearchAsYouTypeField(spec),
}
