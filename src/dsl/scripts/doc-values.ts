import { fromMillis, fromNanos } from '../../common/dates/instant.js'
import { decodePoint } from '../../common/geo/encoding.js'
import { type Int, LONG_MIN, type Value as Stored } from '../../common/values.js'
import { spend } from '../../painless/runtime/budget.js'
import { JavaList } from '../../painless/runtime/collections.js'
import { badArgument, JavaException } from '../../painless/runtime/exception.js'
import { wrapLong } from '../../painless/runtime/numbers.js'
import { box, type Raw, type Value } from '../../painless/runtime/value.js'
import { Moment } from '../../painless/time/moment.js'
import type { Field } from '../../schema/fields/field.js'
import type { ValueCursor } from '../resolved/doc-cursor.js'
import { GeoPoint } from './geo-point.js'

/** The element type of each class of `doc['f']`. */
export const ELEMENT_TYPES = {
  'ScriptDocValues.Longs': 'long',
  'ScriptDocValues.Doubles': 'double',
  'ScriptDocValues.Booleans': 'boolean',
  'ScriptDocValues.Strings': 'String',
  'ScriptDocValues.Dates': 'ZonedDateTime',
  'ScriptDocValues.GeoPoints': 'GeoPoint',
} as const

interface Reading {
  readonly className: keyof typeof ELEMENT_TYPES
  /** Absent where the stored value is the script's too. */
  readonly decode?: (stored: Stored) => Raw
}

function readingOf(field: Field): Reading {
  if (field.interval) throw badArgument(`a script cannot read the range field [${field.name}]`)
  switch (field.kind) {
    case 'long':
      return { className: 'ScriptDocValues.Longs' }
    case 'unsigned_long':
      // Java has no unsigned type, so the upper half reads as negative.
      return { className: 'ScriptDocValues.Longs', decode: (stored) => wrapLong(BigInt(stored) - LONG_MIN) }
    case 'double':
      return { className: 'ScriptDocValues.Doubles' }
    case 'boolean':
      return { className: 'ScriptDocValues.Booleans', decode: (stored) => stored === 1 }
    case 'date':
    case 'date_nanos': {
      const toInstant = field.kind === 'date' ? fromMillis : fromNanos
      return {
        className: 'ScriptDocValues.Dates',
        decode: (stored) => new Moment('ZonedDateTime', toInstant(stored as Int)),
      }
    }
    case 'keyword':
    case 'text':
      return { className: 'ScriptDocValues.Strings' }
    case 'ip':
    case 'encoded': {
      const show = field.formatter()
      return { className: 'ScriptDocValues.Strings', decode: (stored) => String(show(stored)) }
    }
    case 'geo_point':
      return {
        className: 'ScriptDocValues.GeoPoints',
        decode: (stored) => new GeoPoint(decodePoint(stored as Int)),
      }
    case 'binary':
      throw badArgument(`sortlite does not support reading the binary field [${field.name}] in a script`)
  }
}

export function missingValue(offset?: number): JavaException {
  return new JavaException(
    'IllegalStateException',
    "A document doesn't have a value for a field! Use doc[<field>].size()==0 to check if a document is missing a field!",
    offset,
  )
}

/** `doc['f']`: a read-only list that always shows the current document's values. */
export class DocValues extends JavaList {
  readonly className: Reading['className']
  readonly field: Field
  readonly cursor: ValueCursor
  readonly decode: Reading['decode']

  constructor(field: Field, open: () => ValueCursor) {
    super()
    const { className, decode } = readingOf(field)
    this.className = className
    this.field = field
    this.cursor = open()
    this.decode = decode
  }

  get elementType(): string {
    return ELEMENT_TYPES[this.className]
  }

  override size(): number {
    return this.cursor.size()
  }

  /** One value, unboxed. */
  read(index: number): Raw {
    const size = this.cursor.size()
    if (size === 0) throw missingValue()
    if (index < 0 || index >= size) {
      throw new JavaException(
        'IndexOutOfBoundsException',
        `A document doesn't have a value for a field at position [${index}]! Use doc[<field>].size() to check the number of values.`,
      )
    }
    const stored = this.cursor.get(index)
    return this.decode ? this.decode(stored) : stored
  }

  override get(index: number): Value {
    return box(this.elementType, this.read(index))
  }

  items(): readonly Value[] {
    const items: Value[] = []
    spend(this.size())
    for (let at = 0; at < this.size(); at++) items.push(this.get(at))
    return items
  }
}
