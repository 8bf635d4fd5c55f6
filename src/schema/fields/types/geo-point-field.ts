import { illegalArgument } from '../../../common/errors.js'
import { decodePoint, encodePoint } from '../../../common/geo/encoding.js'
import { geohashOf } from '../../../common/geo/geohash.js'
import { isLatitude, isLongitude, normalizePoint, type Point, parsePoint } from '../../../common/geo/point.js'
import { doubleJson, doubleText } from '../../../common/java-numbers.js'
import { isNumber, type Json } from '../../../common/json.js'
import { readBoolean } from '../../../common/read.js'
import type { Int, Value } from '../../../common/values.js'
import type { FieldSpec } from '../field-spec.js'
import type { FieldType } from '../field-type.js'
import { LeafField } from '../leaf-field.js'
import { INHERITED_FLAG, SCRIPTED_PARAMETERS, VALUE_PARAMETERS } from '../parameters.js'

class GeoPointField extends LeafField {
  override readonly matchable = false
  override readonly takesObjects = true
  private readonly options: { readonly ignoreZValue: boolean }

  constructor(spec: FieldSpec) {
    super(spec, { kind: 'geo_point', storage: 'integer', sortType: 'LONG' })
    this.options = { ignoreZValue: spec.definition.ignore_z_value !== false }
  }

  override isOneValue(array: Json[]): boolean {
    return isNumber(array[0])
  }

  /** They get the point's geohash. */
  override forMultiFields(value: Json): Json[] {
    const given = value ?? this.nullValue
    return [given === null ? null : geohashOf(this.point(given))]
  }

  override assertSortable(): never {
    throw illegalArgument(
      "can't sort on geo_point field without using specific sorting feature, like geo_distance",
    )
  }

  termRange(): never {
    throw illegalArgument(
      `Geometry fields do not support exact searching, use dedicated geometry queries instead: [${this.name}]`,
    )
  }

  range(): never {
    throw illegalArgument(`Field [${this.name}] of type [${this.type}] does not support range queries`)
  }

  protected read(value: Json): Int {
    return encodePoint(this.point(value))
  }

  protected override show(value: Value): Json {
    const { lat, lon } = decodePoint(value as Int)
    return `${doubleText(lat)}, ${doubleText(lon)}`
  }

  /** `fields` shows the point as it was written, not as it was snapped. */
  protected override sourceFormatter(format = 'geojson'): (value: Value, source: Json) => Json {
    if (format !== 'geojson' && format !== 'wkt')
      throw illegalArgument(`Unrecognized geometry format [${format}].`)
    return (_, source) => {
      const { lat, lon } = this.point(source)
      if (format === 'wkt') return `POINT (${doubleText(lon)} ${doubleText(lat)})`
      return { type: 'Point', coordinates: [doubleJson(lon), doubleJson(lat)] }
    }
  }

  /** With `ignore_malformed`, a point out of range is wrapped around the globe rather than dropped. */
  private point(value: Json): Point {
    const point = parsePoint(value, this.options)
    const { lat, lon } = point
    if (isLatitude(lat) && isLongitude(lon)) return point
    if (this.ignoreMalformed && Number.isFinite(lat) && Number.isFinite(lon)) return normalizePoint(point)
    const [name, degrees] = isLatitude(lat) ? ['longitude', lon] : ['latitude', lat]
    throw illegalArgument(`illegal ${name} value [${doubleText(degrees)}] for ${this.name}`)
  }
}

export const GEO_POINT: FieldType = {
  parameters: {
    ...VALUE_PARAMETERS,
    ignore_malformed: INHERITED_FLAG,
    ignore_z_value: { read: readBoolean, updatable: true },
    ...SCRIPTED_PARAMETERS,
  },
  create: (spec) => new GeoPointField(spec),
}
