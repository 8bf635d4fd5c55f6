import { contentError, illegalArgument } from '../../../common/errors.js'
import { floatText } from '../../../common/java-numbers.js'
import type { JsonObject } from '../../../common/json.js'
import { readObject, readString, refuseUnknown } from '../../../common/read.js'
import type { Field } from '../../../schema/fields/field.js'
import { NONE } from '../../resolved/clause.js'
import type { Dictionary } from '../../resolved/dictionary.js'
import { featureClause } from '../clauses/feature.js'
import { checkFields, defineQuery, queriedField, readBoost, readFloat } from '../define-query.js'
import type { ParsedQuery } from '../query.js'
import { termsWithPrefix } from '../terms/rewrite.js'

const KIND = 'rank_feature'
const float = Math.fround

/** A feature's score before the boost, with the roundings of Lucene's `FeatureField`. */
type Curve = (field: Field, dictionary: Dictionary) => (feature: number) => number

const CURVES: Record<string, { readonly members: readonly string[]; read(body: JsonObject): Curve }> = {
  saturation: {
    members: ['pivot'],
    read(body) {
      const given = body.pivot === undefined ? undefined : readPositive(body, 'pivot')
      return (field, dictionary) => {
        const pivot = given ?? typicalFeature(field, dictionary)
        return (feature) => float(1 - float(pivot / float(feature + pivot)))
      }
    },
  },
  log: {
    members: ['scaling_factor'],
    read(body) {
      const factor = readPositive(body, 'scaling_factor')
      if (factor < 1) throw illegalArgument(`scalingFactor must be >= 1, got: ${floatText(factor)}`)
      return ({ feature }) => {
        if (!feature?.positiveImpact)
          throw illegalArgument(
            'Cannot use the [log] function with a field that has a negative score impact as it would trigger negative scores',
          )
        return (value) => Math.log(float(factor + value))
      }
    },
  },
  sigmoid: {
    members: ['pivot', 'exponent'],
    read(body) {
      const exponent = readPositive(body, 'exponent')
      const raised = readPositive(body, 'pivot') ** exponent
      return () => (feature) => 1 - raised / (feature ** exponent + raised)
    },
  },
  linear: { members: [], read: () => () => (feature) => feature },
}

/** Matches the documents that have a feature, and scores them by a curve of its value. */
export function parseRankFeature(body: JsonObject): ParsedQuery {
  checkFields(KIND, body, ['field', ...Object.keys(CURVES)])
  if (body.field === undefined) throw illegalArgument('Required [field]')
  const name = readString(body.field, 'field')
  const curve = readCurve(body)
  // Lucene multiplies by the boost before it rounds.
  const boost = readBoost(body.boost, KIND)

  return defineQuery(KIND, { _name: body._name }, (context) => {
    const field = queriedField(name, context)
    if (!field) return NONE
    if (!field.feature)
      throw illegalArgument(
        `[${KIND}] query only works on [rank_feature] fields and features of [rank_features] fields, not [${field.type}]`,
      )
    const scoreOf = curve(field, context.dictionary)
    return featureClause(field, (value) => boost * scoreOf(Number(value)), context)
  })
}

function readCurve(body: JsonObject): Curve {
  const [name = 'saturation', second] = Object.keys(CURVES).filter((key) => body[key] !== undefined)
  if (second) throw illegalArgument('Can only specify one of [log], [saturation], [sigmoid] and [linear]')
  const { members, read } = CURVES[name] as (typeof CURVES)[string]
  const options = readObject(body[name] ?? {}, name)
  refuseUnknown(options, members, (key) => contentError(`[${name}] unknown field [${key}]`))
  return read(options)
}

function readPositive(body: JsonObject, name: string): number {
  if (body[name] === undefined) throw illegalArgument(`Required [${name}]`)
  const number = readFloat(body[name], name)
  if (number > 0 && Number.isFinite(number)) return number
  throw illegalArgument(`${name} must be > 0, got: ${floatText(number)}`)
}

/** Lucene keeps a feature's float without this many low bits. */
const DROPPED_BITS = 15

/** The float whose bits are the mean of the features' bits, which is close to their geometric mean. */
function typicalFeature(field: Field, dictionary: Dictionary): number {
  const bits = new DataView(new ArrayBuffer(4))
  let [sum, count] = [0, 0]
  for (const [feature, docs] of featureCounts(field, dictionary)) {
    bits.setFloat32(0, feature)
    sum += (bits.getUint32(0) >>> DROPPED_BITS) * docs
    count += docs
  }
  if (count === 0) return 1
  bits.setUint32(0, Math.trunc(float(sum / count)) << DROPPED_BITS)
  return bits.getFloat32(0)
}

function featureCounts(field: Field, dictionary: Dictionary): (readonly [feature: number, docs: number])[] {
  const { origin } = field
  if (origin.kind !== 'key' || origin.hasColumn)
    return dictionary.valueCounts(field).map(([value, docs]) => [Number(value), docs])
  return Array.from(termsWithPrefix(origin.entries, origin.prefix, dictionary), (entry) => [
    Number(entry.slice(origin.prefix.length)),
    dictionary.docFreq(origin.entries, entry),
  ])
}
