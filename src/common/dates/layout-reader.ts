import { matchAt } from '../scanning.js'
import { readZoneName } from './date-locale.js'
import type { DateLayout, FractionPart, NumberPart, OffsetPart, Part, Unit } from './layout.js'
import { findTimeZone, MAX_OFFSET, type TimeZone } from './time-zone.js'

/** What a text says, before it is checked against the calendar. */
interface Reading {
  units: Partial<Record<Unit, number>>
  /** An offset, where one is given apart from the zone. */
  offset?: number
  zone?: TimeZone
}

const FAILED = -1
const ZONE = /(?:UTC|GMT|UT)?[+-]\d\d:\d\d(?::\d\d)?|[A-Z][\w/+-]{0,63}/y
const ISO_ZONE = /[+-]\d\d(?::\d\d(?::\d\d)?|\d\d)?/y

/** Matches the whole text against a layout. */
export function readLayout(layout: DateLayout, text: string): Reading | undefined {
  const reading: Reading = { units: {} }
  return readParts(layout.parts, text, 0, reading) === text.length ? reading : undefined
}

// Each function below returns the place after what it has read, or FAILED.

function readParts(parts: readonly Part[], text: string, start: number, reading: Reading): number {
  let at = start
  let next = 0
  for (const part of parts) {
    next++
    at =
      part.kind === 'number'
        ? readNumber(part, fixedDigits(parts, next), text, at, reading)
        : readPart(part, text, at, reading)
    if (at === FAILED) break
  }
  return at
}

function readPart(part: Exclude<Part, NumberPart>, text: string, at: number, reading: Reading): number {
  switch (part.kind) {
    case 'literal':
      return text.startsWith(part.text, at) ? at + part.text.length : FAILED
    case 'optional': {
      const [first] = part.parts
      if (first?.kind === 'literal' && !text.startsWith(first.text, at)) return at
      const before = { offset: reading.offset, zone: reading.zone, units: { ...reading.units } }
      const end = readParts(part.parts, text, at, reading)
      if (end === FAILED) Object.assign(reading, before)
      return end === FAILED ? at : end
    }
    case 'name': {
      const [name] = part.names.filter((one) => text.startsWith(one, at)).sort((a, b) => b.length - a.length)
      if (name === undefined) return FAILED
      return note(reading, part.unit, part.names.indexOf(name) + part.first, at + name.length)
    }
    case 'fraction':
      return readFraction(part, text, at, reading)
    case 'offset':
      return readOffset(part, text, at, reading)
    case 'zone':
      return readZone(part.prints, text, at, reading)
  }
}

/** The digits that directly following numbers need. In `yyyyMMdd` the year must leave them four. */
function fixedDigits(parts: readonly Part[], from: number): number {
  const part = parts[from]
  const bare = part?.kind === 'number' || (part?.kind === 'fraction' && part.points === '')
  return bare && part.min === part.max ? part.min + fixedDigits(parts, from + 1) : 0
}

function readNumber(part: NumberPart, reserved: number, text: string, at: number, reading: Reading): number {
  const minus = part.sign !== 'none' && text[at] === '-'
  const plus = part.sign === 'wide' && text[at] === '+'
  const start = minus || plus ? at + 1 : at
  const found = countDigits(text, start, part.max + reserved)
  const length = Math.max(part.min, found - reserved)
  if (length > found || (part.sign === 'wide' && !minus && plus !== length > part.width)) return FAILED
  const size = Number(text.slice(start, start + length))
  if (minus && size === 0) return FAILED
  return note(reading, part.unit, (minus ? -size : size) + (part.century ?? 0), start + length)
}

function readFraction(part: FractionPart, text: string, at: number, reading: Reading): number {
  if (part.points && !part.points.includes(text[at] ?? ' ')) return FAILED
  const start = part.points ? at + 1 : at
  const length = countDigits(text, start, part.max)
  if (length < part.min) return FAILED
  return note(reading, 'nano', Number(text.slice(start, start + length)) * 10 ** (9 - length), start + length)
}

function readOffset(part: OffsetPart, text: string, start: number, reading: Reading): number {
  if (!text.startsWith(part.prefix, start)) return FAILED
  let at = start + part.prefix.length
  const sign = text[at]
  if (sign !== '+' && sign !== '-') {
    reading.offset = 0
    return text.startsWith(part.zero, at) ? at + part.zero.length : FAILED
  }
  let size = 0
  let read = 0
  for (; read < part.max; read++) {
    const lead = read === 0 ? sign : part.separator
    const from = at + lead.length
    const length = text.startsWith(lead, at) ? countDigits(text, from, 2) : 0
    const value = Number(text.slice(from, from + length))
    if (length < (read === 0 && !part.padsHours ? 1 : 2) || value > 59) break
    size += value * 60 ** (2 - read)
    at = from + length
  }
  reading.offset = sign === '-' ? 0 - size : size
  return read < part.min || size > MAX_OFFSET ? FAILED : at
}

function readZone(
  style: 'id' | 'offset' | 'short' | 'long',
  text: string,
  at: number,
  reading: Reading,
): number {
  const named = style === 'short' || style === 'long' ? readZoneName(text, at) : undefined
  const id = named ? '' : (style === 'offset' && matchAt(ISO_ZONE, text, at)) || matchAt(ZONE, text, at)
  reading.zone = named?.zone ?? findTimeZone(id)
  return reading.zone ? at + (named?.length ?? id.length) : FAILED
}

/** A unit may be given twice only with the same value. */
function note(reading: Reading, unit: Unit, value: number, end: number): number {
  reading.units[unit] ??= value
  return reading.units[unit] === value ? end : FAILED
}

function countDigits(text: string, start: number, most: number): number {
  let count = 0
  while (count < most && text.charCodeAt(start + count) >= 48 && text.charCodeAt(start + count) <= 57) count++
  return count
}
