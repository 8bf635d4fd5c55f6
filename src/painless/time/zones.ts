import { fixedZone, MAX_OFFSET, type TimeZone, timeZone, UTC } from '../../common/dates/time-zone.js'
import { spendOnIntl } from '../runtime/budget.js'
import type { Classes } from '../runtime/library.js'
import { hashOf } from '../runtime/objects.js'
import { JavaObject, type Value } from '../runtime/value.js'
import { dateTimeError } from './moment.js'

export class Zone extends JavaObject {
  readonly className: 'ZoneId' | 'ZoneOffset'
  readonly rules: TimeZone

  constructor(rules: TimeZone) {
    super()
    this.className = /^(Z$|[+-])/.test(rules.id) ? 'ZoneOffset' : 'ZoneId'
    this.rules = rules
  }

  override equals(other: Value): boolean {
    return other instanceof Zone && other.rules.id === this.rules.id
  }

  override hashCode(): number {
    return hashOf(this.rules.id)
  }

  override toString(): string {
    return this.rules.id
  }
}

export function offsetZone(seconds: number): Zone {
  if (Math.abs(seconds) > MAX_OFFSET) throw dateTimeError('Zone offset not in valid range: -18:00 to +18:00')
  return new Zone(fixedZone(seconds))
}

function namedZone(id: string): Zone {
  spendOnIntl()
  return new Zone(timeZone(id))
}

export const zoneClasses = (): Classes => ({
  ZoneId: {
    methods: { 'String getId()': String },
    statics: {
      'ZoneId of(String)': namedZone,
      'ZoneId systemDefault()': () => new Zone(fixedZone(0, 'UTC')),
    },
  },
  ZoneOffset: {
    extends: ['ZoneId'],
    methods: { 'int getTotalSeconds()': (self: Zone) => self.rules.offsetAt(0) },
    statics: {
      'ZoneOffset UTC': () => new Zone(UTC),
      'ZoneOffset of(String)': (id: string) => {
        const zone = namedZone(id)
        if (zone.className === 'ZoneOffset') return zone
        throw dateTimeError(`Invalid ID for ZoneOffset, invalid format: ${id}`)
      },
      'ZoneOffset ofHours(int)': (hours: number) => offsetZone(hours * 3600),
      'ZoneOffset ofHoursMinutes(int,int)': (hours: number, minutes: number) =>
        offsetZone(hours * 3600 + minutes * 60),
      'ZoneOffset ofTotalSeconds(int)': offsetZone,
    },
  },
})
