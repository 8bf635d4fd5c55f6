// The functions that only a score script has.

import { DEFAULT_DATE_FORMAT, dateFormat } from '../../common/dates/date-format.js'
import { parseDateMath } from '../../common/dates/date-math.js'
import { toMillis } from '../../common/dates/instant.js'
import { arcDistance, parseDistance } from '../../common/geo/distance.js'
import { parsePoint } from '../../common/geo/point.js'
import { mix } from '../../common/hashing.js'
import { readDuration } from '../../common/read.js'
import { spend } from '../../painless/runtime/budget.js'
import type { Members } from '../../painless/runtime/library.js'
import { hashOf } from '../../painless/runtime/objects.js'
import type { Moment } from '../../painless/time/moment.js'
import type { ResolveContext } from '../resolved/context.js'
import type { DocCursor } from '../resolved/doc-cursor.js'
import { type DecayCurve, decayed, decayRate } from './decay-curves.js'
import type { DocLookup } from './document.js'
import type { GeoPoint } from './geo-point.js'

/** Reads a text once, as long as it stays the same from one document to the next. */
function remembering<T>(read: (text: string) => T): (text: string) => T {
  let last: { text: string; value: T } | undefined
  return (text) => {
    if (last?.text !== text) {
      spend(text.length + 200)
      last = { text, value: read(text) }
    }
    return last.value
  }
}

function decayFunctions(title: string, curve: DecayCurve, now: number): Members {
  const weigh = (distance: number, scale: number, offset: number, decay: number): number =>
    decayed(curve, Math.max(0, distance - offset), decayRate(curve, scale, decay))
  const point = remembering((text) => parsePoint(text))
  const date = remembering((text) =>
    Number(toMillis(parseDateMath(text, dateFormat(DEFAULT_DATE_FORMAT), { now }))),
  )
  const [scaleMetres, offsetMetres] = [remembering(parseDistance), remembering(parseDistance)]
  const scaleMillis = remembering((text) => readDuration(text, 'scale'))
  const offsetMillis = remembering((text) => readDuration(text, 'offset'))
  return {
    [`double decayNumeric${title}(double,double,double,double,double)`]: (
      origin: number,
      scale: number,
      offset: number,
      decay: number,
      value: number,
    ) => weigh(Math.abs(value - origin), scale, offset, decay),
    [`double decayGeo${title}(String,String,String,double,GeoPoint)`]: (
      origin: string,
      scale: string,
      offset: string,
      decay: number,
      value: GeoPoint,
    ) => {
      const { lat, lon } = point(origin)
      return weigh(
        arcDistance(lat, lon, value.lat, value.lon),
        scaleMetres(scale),
        offsetMetres(offset),
        decay,
      )
    },
    [`double decayDate${title}(String,String,String,double,ZonedDateTime)`]: (
      origin: string,
      scale: string,
      offset: string,
      decay: number,
      value: Moment,
    ) =>
      weigh(
        Math.abs(Number(toMillis(value.instant)) - date(origin)),
        scaleMillis(scale),
        offsetMillis(offset),
        decay,
      ),
  }
}

export function scoreFunctions(context: ResolveContext, cursor: DocCursor, doc: DocLookup): Members {
  const random = (seed: number, hash: number): number =>
    (mix(hash ^ mix(seed ^ hashOf(context.index.name))) >>> 8) / 2 ** 24
  return {
    'double saturation(double,double)': (value: number, pivot: number) => value / (pivot + value),
    'double sigmoid(double,double,double)': (value: number, pivot: number, power: number) =>
      value ** power / (pivot ** power + value ** power),
    'double randomScore(int)': (seed: number) => random(seed, cursor.doc()),
    'double randomScore(int,String)': (seed: number, field: string) =>
      random(seed, hashOf(String(doc.get(field).get(0)))),
    ...decayFunctions('Linear', 'linear', context.now),
    ...decayFunctions('Exp', 'exp', context.now),
    ...decayFunctions('Gauss', 'gauss', context.now),
  }
}
