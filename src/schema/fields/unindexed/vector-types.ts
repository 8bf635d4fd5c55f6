import { illegalArgument, parsingError } from '../../../common/errors.js'
import { entriesOf, isNumber, type Json } from '../../../common/json.js'
import { readInteger, readList, readNumber, readObject, tokenName } from '../../../common/read.js'
import type { FieldSink } from '../field-spec.js'
import { flag, mappingError, objectOf, oneOf, type Parameters } from '../parameters.js'
import { type UnindexedField, unindexedType } from './unindexed-field.js'

const MAX_DIMENSIONS = 4096
const BITS = 8

function readDimensions(value: Json, name: string): Json {
  const dims = readInteger(value, name)
  if (dims >= 1 && dims <= MAX_DIMENSIONS * BITS) return dims
  throw mappingError(
    `The number of dimensions should be in the range [1, ${MAX_DIMENSIONS}] but was [${dims}]`,
  )
}

/** The numbers of a vector, which may be bytes in hex. */
function elementsOf(value: Json, field: UnindexedField): number[] {
  if (Array.isArray(value))
    return value.map((element) => readNumber(isNumber(element) ? element : null, field.name))
  if (typeof value === 'string' && value.length % 2 === 0 && /^[\da-f]+$/i.test(value))
    return [...new Int8Array(Buffer.from(value, 'hex'))]
  throw parsingError(`Unsupported type [${tokenName(value)}] for provided value [${field.name}]`)
}

/** Without `dims` in the mapping, the first vector decides. */
function checkVector(value: Json, field: UnindexedField, sink: FieldSink): number[] {
  const { name, type, definition } = field
  const elements = elementsOf(value, field)
  const found = elements.length * (definition.element_type === 'bit' ? BITS : 1)
  const dims = definition.dims ?? sink.settle(field, 'dims', readDimensions(found, 'dims'))
  if (found !== dims) {
    throw illegalArgument(
      `The [${type}] field [${name}] has a different number of dimensions [${found}] than defined in the mapping [${dims}]`,
    )
  }
  const misfit = definition.element_type && elements.find((element) => (element << 24) >> 24 !== element)
  if (misfit) {
    throw illegalArgument(
      `element_type [${definition.element_type}] vectors only support integers between [-128, 127] but found [${misfit}]`,
    )
  }
  return elements
}

function checkDenseVector(value: Json, field: UnindexedField, sink: FieldSink): void {
  const { similarity = 'cosine', element_type: elementType } = field.definition
  const isZero = checkVector(value, field, sink).every((element) => element === 0)
  if (isZero && field.indexed && similarity === 'cosine' && elementType !== 'bit')
    throw illegalArgument('The [cosine] similarity does not support vectors with zero magnitude.')
}

function checkWeights(value: Json, { name }: UnindexedField): void {
  for (const [token, weight] of entriesOf(readObject(value, name))) {
    if (weight !== null && !(readNumber(weight, token) > 0))
      throw illegalArgument(
        `featureValue must be a positive normal float, got: ${weight} for feature ${token}`,
      )
  }
}

const VECTOR_PARAMETERS: Parameters = {
  element_type: oneOf('float', 'byte', 'bit'),
  dims: { read: readDimensions, updatable: (from) => from === null },
}

export const VECTOR_TYPES = {
  dense_vector: unindexedType(
    {
      ...VECTOR_PARAMETERS,
      index: { ...flag(true), shown: 'always' },
      similarity: { read: oneOf('cosine', 'l2_norm', 'dot_product', 'max_inner_product').read },
      index_options: {
        ...objectOf('type', 'm', 'ef_construction', 'confidence_interval', 'rescore_vector'),
        updatable: true,
      },
    },
    { check: checkDenseVector, isOneValue: () => true, listsElements: true },
  ),
  rank_vectors: unindexedType(VECTOR_PARAMETERS, {
    check(value, field, sink) {
      for (const vector of readList(value)) checkVector(vector, field, sink)
    },
    isOneValue: () => true,
    listsElements: true,
  }),
  sparse_vector: unindexedType(
    { store: flag(false), index_options: { ...objectOf('prune', 'pruning_config'), updatable: true } },
    { check: checkWeights, takesObjects: true },
  ),
}
