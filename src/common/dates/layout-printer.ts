import { zoneName } from './date-locale.js'
import { type Instant, toLocal } from './instant.js'
import type { DateLayout, FractionPart, NumberPart, OffsetPart, Part } from './layout.js'
import { fixedZone, type TimeZone } from './time-zone.js'
import { unitOf } from './units.js'

/** Prints a moment as the zone's clocks show it, optional sections included. */
export function printLayout(layout: DateLayout, instant: Instant, zone: TimeZone): string {
  const offset = zone.offsetAt(instant.seconds)
  const time = toLocal(instant, offset)
  const print = (part: Part): string => {
    switch (part.kind) {
      case 'literal':
        return part.text
      case 'optional':
        return part.parts.map(print).join('')
      case 'number':
        return printNumber(part, unitOf(part.unit, time, layout.weeks))
      case 'fraction':
        return printFraction(part, time.nanos)
      case 'name':
        return part.names[unitOf(part.unit, time, layout.weeks) - part.first] ?? ''
      case 'offset':
        return printOffset(part, offset)
      case 'zone':
        if (part.prints === 'offset') return fixedZone(offset).id
        return part.prints === 'id' ? zone.id : zoneName(zone, instant, part.prints, part.language)
    }
  }
  return layout.parts.map(print).join('')
}

function printNumber(part: NumberPart, value: number): string {
  const digits = String(part.century ? Math.abs(value) % 100 : Math.abs(value)).padStart(part.width, '0')
  if (part.century) return digits
  if (value < 0) return `-${digits}`
  return part.sign === 'wide' && digits.length > part.width ? `+${digits}` : digits
}

function printFraction({ printed: [min, max], points }: FractionPart, nanos: number): string {
  const digits = String(nanos).padStart(9, '0').replace(/0+$/, '').padEnd(min, '0')
  return points.slice(0, 1) + digits.slice(0, max)
}

function printOffset(part: OffsetPart, offset: number): string {
  if (offset === 0) return part.prefix + part.zero
  const size = Math.abs(offset)
  const numbers = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60].slice(0, part.max)
  while (numbers.length > part.min && numbers.at(-1) === 0) numbers.pop()
  const texts = numbers.map((number, at) => String(number).padStart(at > 0 || part.padsHours ? 2 : 1, '0'))
  return part.prefix + (offset < 0 ? '-' : '+') + texts.join(part.separator)
}
