// The classes that Elasticsearch adds to Java's.
import { arcDistance, planeDistance } from '../../common/geo/distance.js'
import { type Point, parsePoint } from '../../common/geo/point.js'
import { JAVA_PACKAGES } from '../../painless/java-packages.js'
import { arrayOf } from '../../painless/runtime/collections.js'
import { type Classes, type ClassSpec, Library, type Members } from '../../painless/runtime/library.js'
import { Box, type Value } from '../../painless/runtime/value.js'
import { EXTRACTOR } from './dissect.js'
import { type DocValues, ELEMENT_TYPES } from './doc-values.js'
import type { FieldAccessor } from './document.js'
import { GeoPoint } from './geo-point.js'

const firstPoint = (self: DocValues): Point => self.read(0) as GeoPoint

const coordinates = (axis: keyof Point) => (self: DocValues) =>
  arrayOf(
    'double',
    self.items().map((point) => new Box('double', (point as GeoPoint)[axis])),
  )

/** In metres, from the document's first point. */
function distances(name: string, measure: typeof arcDistance): Members {
  const distance = (self: DocValues, lat: number, lon: number): number => {
    const point = firstPoint(self)
    return measure(point.lat, point.lon, lat, lon)
  }
  return {
    [`double ${name}(double,double)`]: distance,
    [`double ${name}WithDefault(double,double,double)`]: (
      self: DocValues,
      lat: number,
      lon: number,
      fallback: number,
    ) => (self.size() === 0 ? fallback : distance(self, lat, lon)),
  }
}

function geohashDistance(self: DocValues, hash: string): number {
  const [from, to] = [firstPoint(self), parsePoint(hash)]
  return arcDistance(from.lat, from.lon, to.lat, to.lon)
}

const geoMethods = (): Members => ({
  ...distances('arcDistance', arcDistance),
  ...distances('planeDistance', planeDistance),
  'double geohashDistance(String)': geohashDistance,
  'double geohashDistanceWithDefault(String,double)': (self: DocValues, hash: string, fallback: number) =>
    self.size() === 0 ? fallback : geohashDistance(self, hash),
  'double getLat()': (self: DocValues) => firstPoint(self).lat,
  'double getLon()': (self: DocValues) => firstPoint(self).lon,
  'double[] getLats()': coordinates('lat'),
  'double[] getLons()': coordinates('lon'),
})

const docValuesClass = (type: string): ClassSpec => ({
  extends: ['List'],
  methods: {
    [`${type} getValue()`]: (self: DocValues) => self.read(0),
    ...(type === 'GeoPoint' ? geoMethods() : {}),
  },
})

const GEO_POINT: ClassSpec = {
  methods: {
    'double getLat()': (self: GeoPoint) => self.lat,
    'double getLon()': (self: GeoPoint) => self.lon,
  },
  statics: { 'GeoPoint new(double,double)': (lat: number, lon: number) => new GeoPoint({ lat, lon }) },
}

const FIELD: ClassSpec = {
  methods: {
    'String getName()': (self: FieldAccessor) => self.name,
    'int size()': (self: FieldAccessor) => self.size(),
    'boolean isEmpty()': (self: FieldAccessor) => self.size() === 0,
    'def get(def)': (self: FieldAccessor, fallback: Value) => self.get(0, fallback),
    'def get(int,def)': (self: FieldAccessor, index: number, fallback: Value) => self.get(index, fallback),
  },
}

export const SCRIPT_LIBRARY = new Library([
  ['org.elasticsearch.index.fielddata', docValuesClasses],
  ['org.elasticsearch.common.geo', () => ({ GeoPoint: GEO_POINT })],
  ['org.elasticsearch.script.field', () => ({ Field: FIELD })],
  ['org.elasticsearch.runtimefields', () => ({ NamedGroupExtractor: EXTRACTOR })],
  ...JAVA_PACKAGES,
])

function docValuesClasses(): Classes {
  return Object.fromEntries(Object.entries(ELEMENT_TYPES).map(([name, type]) => [name, docValuesClass(type)]))
}
