import type { Point } from '../../common/geo/point.js'
import { doubleText } from '../../common/java-numbers.js'
import { hashOfAll } from '../../painless/runtime/objects.js'
import { Box, JavaObject, type Value } from '../../painless/runtime/value.js'

export class GeoPoint extends JavaObject implements Point {
  readonly className = 'GeoPoint'
  readonly lat: number
  readonly lon: number

  constructor({ lat, lon }: Point) {
    super()
    this.lat = lat
    this.lon = lon
  }

  override equals(other: Value): boolean {
    return other instanceof GeoPoint && other.lat === this.lat && other.lon === this.lon
  }

  override hashCode(): number {
    return hashOfAll([new Box('double', this.lat), new Box('double', this.lon)])
  }

  override toString(): string {
    return `${doubleText(this.lat)}, ${doubleText(this.lon)}`
  }
}
