import { illegalArgument, queryShardError } from '../../common/errors.js'
import { isObject, type Json } from '../../common/json.js'
import type { Value } from '../../common/values.js'
import type { Field } from '../../schema/fields/field.js'
import type { ParseContext } from '../resolved/context.js'
import type { KeySource, NestedChoice, Shortcut } from '../resolved/sort-key.js'
import { type Collate, parseCollation } from './collation.js'
import { computedSource } from './computed-source.js'
import { docKey, shardDocKey } from './doc-key.js'
import { castOf, fieldType, type NumericType, parseNumericType } from './field-type.js'
import { type KeyType, typedKey } from './key-types.js'
import { listReducer } from './list-modes.js'
import { convertThenReduce, isExtreme, type Reducer, reducer, unlessLone } from './modes.js'
import { type NestedSpec, nestedForField, parseNested, withLegacyNested } from './nested.js'
import { defaultMode, KeyOptions, type OptionNames, parseMode, type Scalar } from './options.js'
import { parseRanking, resolveRanking } from './ranking.js'
import type { ResolvedKey, SortContext, SortMode, SortOrder, SortSpec } from './sort-spec.js'

const OPTIONS: OptionNames = {
  label: 'field_sort',
  current: ['order', 'mode', 'missing', 'unmapped_type', 'numeric_type', 'format', 'nested'],
  lenient: ['reverse', 'ignore_unmapped', 'nested_path', 'nested_filter', 'collation', 'ranking'],
}

interface FieldSort {
  readonly name: string
  readonly order: SortOrder
  readonly mode: SortMode
  readonly missing?: Scalar
  readonly unmappedType?: string
  readonly numericType?: NumericType
  readonly format?: string
  readonly nested?: NestedSpec
  readonly collate?: Collate
  readonly ranking?: readonly Scalar[]
}

/** What the options make of each stored value before the mode applies. */
interface Conversion {
  readonly type: KeyType
  readonly convert?: (value: Value) => Value
  readonly shortcut?: Shortcut
}

/** A key on a field. Elasticsearch reads `_doc` and `_shard_doc` as fields too, and heeds only their order. */
export function parseFieldKey(name: string, json: Json, context: ParseContext): SortSpec {
  const sort = readOptions(name, new KeyOptions(json, OPTIONS, context), context)
  if (name !== '_doc' && name !== '_shard_doc')
    return { kind: 'field', name, order: sort.order, resolve: (index) => resolveField(sort, index) }
  if (sort.collate || sort.ranking) throw illegalArgument(`[${name}] takes neither [collation] nor [ranking]`)
  return name === '_doc' ? docKey(sort.order) : shardDocKey(sort.order)
}

function readOptions(name: string, options: KeyOptions, context: ParseContext): FieldSort {
  const order = options.order('asc', context)
  const ignoreUnmapped = options.flag('ignore_unmapped')
  if (ignoreUnmapped !== undefined)
    context.deprecated(
      'The field sort option [ignore_unmapped] was removed from Elasticsearch; use "unmapped_type": "long"',
    )
  const nested = options.read('nested', isObject, (json) => parseNested(json, context))
  const sort: FieldSort = {
    name,
    order,
    mode: options.text('mode', parseMode) ?? defaultMode(order),
    missing: options.missing(),
    unmappedType: options.text('unmapped_type', String) ?? (ignoreUnmapped ? 'long' : undefined),
    numericType: options.text('numeric_type', parseNumericType),
    format: options.text('format', String),
    nested: withLegacyNested(nested, options.json, context),
    collate: options.read('collation', isObject, parseCollation),
    ranking: options.read('ranking', Array.isArray, parseRanking),
  }
  const rival =
    sort.ranking &&
    ['collation', 'numeric_type', 'format'].find((option) => options.json[option] !== undefined)
  if (rival) throw illegalArgument(`[ranking] cannot be combined with [${rival}]`)
  return sort
}

function resolveField(sort: FieldSort, context: SortContext): ResolvedKey {
  const mapped = context.mapping.field(sort.name)
  const nested = mapped && nestedForField(sort.nested, mapped, sort.mode, context)
  const field = mapped ?? unmappedField(sort, context)
  checkSortable(sort, field, context)

  const conversion = conversionOf(sort, field, context)
  const key = typedKey(sort.name, sort.order, conversion.type, sort.missing)
  key.mode = sort.mode
  key.unsigned = field.kind === 'unsigned_long' && !sort.ranking
  key.collate = sort.ranking ? undefined : (sort.collate ?? field.collate)
  if (!mapped) return key
  if (field.computed) {
    const { type, convert } = conversion
    const ofObjects = reducer(sort.mode, type.sortType, key.collate)
    const ofValues = unlessLone(ofObjects)
    const reduce = convert ? convertThenReduce(convert, sort.mode, ofValues) : ofValues
    key.source = computedSource(
      field,
      { reduce, nested: nested && { ...nested, reduce: ofObjects } },
      context,
    )
    return key
  }
  key.source = sourceOf(field, nested, sort.mode, conversion)
  key.reads = { field, ranks: sort.ranking !== undefined, show: (value) => field.formatter()(value) }
  return key
}

function unmappedField({ name, unmappedType }: FieldSort, context: SortContext): Field {
  if (unmappedType !== undefined) return context.mapping.anonymousField(unmappedType)
  throw queryShardError(context.index, `No mapping found for [${name}] in order to sort on`)
}

function checkSortable(sort: FieldSort, field: Field, context: SortContext): void {
  const refuse = (reason: string): never => {
    throw queryShardError(context.index, reason)
  }
  const isAllowedId = field.name === '_id' && (context.idFieldData() || sort.ranking !== undefined)
  if (!isAllowedId) field.assertDocValues(context.index.name)
  if (!field.numeric && !isExtreme(sort.mode) && !sort.ranking)
    refuse('we only support AVG, MEDIAN and SUM on number based fields')
  if (!field.numeric && sort.numericType)
    refuse(`[numeric_type] option cannot be set on a non-numeric field, got ${field.type}`)
  if (sort.collate && !field.textual && field.name !== '_id')
    refuse(
      `[collation] option can only be set on a keyword field, but [${sort.name}] is of type [${field.type}]`,
    )
  field.assertSortable()
}

function conversionOf(sort: FieldSort, field: Field, context: SortContext): Conversion {
  if (!sort.ranking)
    return { type: fieldType(field, sort.numericType, sort.format), convert: castOf(field, sort.numericType) }
  const { type, rankOf, shortcut } = resolveRanking(sort.ranking, field, context.now)
  return { type, convert: rankOf, shortcut: isExtreme(sort.mode) ? shortcut : undefined }
}

function sourceOf(
  field: Field,
  nested: NestedChoice | undefined,
  mode: SortMode,
  { type, convert, shortcut }: Conversion,
): KeySource {
  const valueReducer = (): Reducer =>
    nested ? reducer(mode, type.sortType) : unlessLone(reducer(mode, type.sortType))
  if (convert)
    return {
      kind: 'derived',
      field,
      nested,
      reduce: convertThenReduce(convert, mode, valueReducer()),
      shortcut,
    }
  if (isExtreme(mode)) return { kind: 'extreme', field, nested, pick: mode }
  return {
    kind: 'derived',
    field,
    nested,
    reduce: valueReducer(),
    reduceLists: listReducer(mode, type.sortType),
    shortcut: { kind: 'mode', mode },
  }
}
