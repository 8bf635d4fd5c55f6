// Well-known text, such as `POLYGON ((0 0, 4 0, 4 4, 0 0))`, as GeoJSON.
import { parseError } from '../../../common/errors.js'
import type { Json, JsonObject } from '../../../common/json.js'

const MAX_DEPTH = 30
const TOKEN = /\s*([(),]|[^\s(),]+|$)/y

/** Each type's name in GeoJSON, and how many levels of parentheses its points lie in. */
const TYPES = new Map<string, readonly [name: string, levels: number]>([
  ['POINT', ['Point', 1]],
  ['MULTIPOINT', ['MultiPoint', 1]],
  ['LINESTRING', ['LineString', 1]],
  ['MULTILINESTRING', ['MultiLineString', 2]],
  ['POLYGON', ['Polygon', 2]],
  ['MULTIPOLYGON', ['MultiPolygon', 3]],
  ['BBOX', ['Envelope', 1]],
])

export function parseWkt(text: string): JsonObject {
  const reader = new WktReader(text)
  const geometry = reader.geometry(1)
  reader.expect('')
  return geometry
}

class WktReader {
  private readonly text: string
  private position = 0
  /** The next token in upper case, or '' at the end. */
  private token = ''

  constructor(text: string) {
    this.text = text
    this.advance()
  }

  geometry(depth: number): JsonObject {
    if (depth > MAX_DEPTH) throw parseError(`A geometry may be nested at most [${MAX_DEPTH}] levels deep`)
    const word = this.advance()
    if (word === 'GEOMETRYCOLLECTION')
      return { type: 'GeometryCollection', geometries: this.list(() => this.geometry(depth + 1)) }
    const [type, levels = 0] = TYPES.get(word) ?? []
    if (!type) throw parseError(`Unknown geometry type: ${word.slice(0, 50).toLowerCase()}`)
    if (!this.take('Z')) this.take('M')
    const points = this.points(levels)
    if (type === 'Point') return { type, coordinates: points.length === 1 ? points[0] : points }
    if (type !== 'Envelope') return { type, coordinates: points }
    const [left = null, right = null, top = null, bottom = null] = points.flat()
    return {
      type,
      coordinates: [
        [left, top],
        [right, bottom],
      ],
    }
  }

  expect(token: string): void {
    if (!this.take(token))
      throw parseError(`expected ${token || 'the end'} but found: ${this.token.slice(0, 50) || 'the end'}`)
  }

  private points(levels: number): Json[] {
    return this.list(() => (levels > 1 ? this.points(levels - 1) : this.point()))
  }

  /** In a `MULTIPOINT`, each point may have parentheses of its own. */
  private point(): number[] {
    const isEnclosed = this.take('(')
    const numbers: number[] = []
    while (this.token !== '' && Number.isFinite(Number(this.token))) numbers.push(Number(this.advance()))
    if (isEnclosed) this.expect(')')
    return numbers
  }

  private list(item: () => Json): Json[] {
    if (this.take('EMPTY')) return []
    this.expect('(')
    const items = [item()]
    while (this.take(',')) items.push(item())
    this.expect(')')
    return items
  }

  private take(token: string): boolean {
    const isNext = this.token === token
    if (isNext) this.advance()
    return isNext
  }

  private advance(): string {
    const { token } = this
    TOKEN.lastIndex = this.position
    this.token = TOKEN.exec(this.text)?.[1]?.toUpperCase() ?? ''
    this.position = TOKEN.lastIndex
    return token
  }
}
