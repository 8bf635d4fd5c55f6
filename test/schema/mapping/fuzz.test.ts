import fc from 'fast-check'
import { expect, test } from 'vitest'
import { SortliteError } from '../../../src/common/errors.js'
import { Decimal, type Json, type JsonObject } from '../../../src/common/json.js'
import { parseJson } from '../../../src/common/json-parser.js'
import { stringifyJson } from '../../../src/common/json-writer.js'
import { LONG_MAX, LONG_MIN, toInt, type Value } from '../../../src/common/values.js'
import type { Field } from '../../../src/schema/fields/field.js'
import { parseDocument } from '../../../src/schema/mapping/document-parser.js'
import { Mapping } from '../../../src/schema/mapping/mapping.js'
import { Settings } from '../../../src/schema/mapping/settings.js'

const words = (text: string): fc.Arbitrary<string> => fc.constantFrom(...text.split(/\s+/))
const objectOf = (
  key: fc.Arbitrary<string>,
  value: fc.Arbitrary<Json>,
  maxLength: number,
): fc.Arbitrary<JsonObject> => fc.array(fc.tuple(key, value), { maxLength }).map(Object.fromEntries)

const name = fc.oneof(
  { weight: 9, arbitrary: words('a b c a.b __proto__ toString 7 gte lt') },
  words(' . _id a. \0 \ud800'),
)
const scalar = fc.oneof(
  fc.constantFrom<Json>(null, true, false, 0, -1, 1.5, 300, LONG_MAX, LONG_MIN, 2n ** 64n, ''),
  words('-0.0 1e400 -1e-400 1e18 4.0').map((text) => new Decimal(text)),
  words(
    '1 -0 NaN 2030-01-02 2030/01/02 now+999999999y 1,2 ::1 1.2.3.4/8 aGk= \udc00 lowercase primary strict a b',
  ),
)
const value: fc.Arbitrary<Json> = fc.letrec<{ value: Json }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    scalar,
    scalar,
    fc.array(tie('value'), { maxLength: 3 }),
    objectOf(name, tie('value'), 2),
  ),
})).value
const type =
  words(`keyword text long byte unsigned_long double float half_float scaled_float boolean date date_nanos ip
  geo_point binary icu_collation_keyword alias version wildcard constant_keyword flattened token_count join
  match_only_text search_as_you_type rank_feature rank_features integer_range float_range date_range ip_range
  geo_shape point completion dense_vector rank_vectors sparse_vector histogram aggregate_metric_double`)
const parameter =
  words(`null_value ignore_above ignore_malformed coerce normalizer analyzer doc_values index enabled copy_to
  format locale fields meta path language strength dynamic properties type scaling_factor __proto__ value dims
  relations metrics contexts similarity norms index_prefixes depth_limit script`)
const leaf = fc.tuple(type, objectOf(parameter, value, 1)).map(([type, rest]) => ({
  type,
  ...(type === 'scaled_float' && { scaling_factor: 10 }),
  ...(type === 'token_count' && { analyzer: 'simple' }),
  ...rest,
}))
const definition: fc.Arbitrary<Json> = fc.letrec<{ node: Json }>((tie) => ({
  node: fc.oneof(
    { maxDepth: 2 },
    leaf,
    fc.record({ type: words('object nested'), properties: objectOf(name, tie('node'), 2) }),
    fc.record({
      subobjects: fc.boolean(),
      dynamic: words('true runtime'),
      properties: objectOf(name, tie('node'), 2),
    }),
  ),
})).node
const mappings = fc.record(
  {
    properties: objectOf(name, definition, 2),
    dynamic_templates: fc.array(fc.record({ t: fc.record({ match: name, mapping: definition }) }), {
      maxLength: 1,
    }),
  },
  { requiredKeys: ['properties'] },
)

function orRefusal<T>(run: () => T): T | undefined {
  try {
    return run()
  } catch (error) {
    if (error instanceof SortliteError) return undefined
    throw error
  }
}

function fitsStorage(field: Field, value: Value): boolean {
  if (field.storage === 'text') return typeof value === 'string' && value.isWellFormed()
  if (field.storage === 'real') return Number.isFinite(value)
  return (
    typeof value !== 'string' &&
    Object.is(toInt(BigInt(value)), value) &&
    value >= LONG_MIN &&
    value <= LONG_MAX
  )
}

test('any mapping and documents end in a refusal, or in storable values and a mapping that reads back', () => {
  let accepted = 0
  const documents = fc.array(objectOf(name, value, 3), { maxLength: 4 })
  const property = fc.property(mappings, mappings, documents, (first, second, sources) => {
    const empty = Mapping.parse({}, Settings.parse({}))
    let mapping = [first, second].reduce((old, json) => orRefusal(() => old.merge(json)) ?? old, empty)
    for (const source of sources) {
      const before = stringifyJson(mapping.toJson())
      const parsed = orRefusal(() => parseDocument(mapping, '1', source))
      expect(stringifyJson(mapping.toJson())).toBe(before)
      if (!parsed) continue
      accepted++
      mapping = parsed.mapping
      for (const { field, values } of parsed.objects.flatMap((object) => object.fields)) {
        // Some columns, such as a flattened field's entries, cannot be named in a request.
        expect(mapping.concreteField(field.name)?.storage ?? field.storage).toBe(field.storage)
        expect(values.filter((each) => !fitsStorage(field, each))).toEqual([])
      }
    }
    const text = stringifyJson(mapping.toJson())
    expect(stringifyJson(Mapping.parse(parseJson(text), mapping.settings).toJson())).toBe(text)
  })
  fc.assert(property, { seed: 11, numRuns: 2000 })
  expect(accepted).toBeGreaterThan(1000)
})

test('any term or bound ends in a refusal or in storable bounds', () => {
  const property = fc.property(leaf, value, fc.boolean(), (f, given, inclusive) => {
    const field = orRefusal(() => Mapping.parse({ properties: { f } }, Settings.parse({})))?.field('f')
    if (!field) return
    const bound = { value: given, inclusive }
    const ranges = [
      orRefusal(() => field.termRange(given, 0)),
      orRefusal(() => field.range({ from: bound, now: 0 })),
      orRefusal(() => field.range({ to: bound, now: 0 })),
    ]
    const bounds = ranges.flatMap((range) => [range?.from ?? [], range?.to ?? []].flat())
    // A bound beyond what a float holds is infinite.
    const finite = bounds.filter(({ value }) => field.storage !== 'real' || Math.abs(value) !== Infinity)
    expect(finite.filter((each) => !fitsStorage(field, each.value))).toEqual([])
  })
  fc.assert(property, { seed: 12, numRuns: 4000 })
})
