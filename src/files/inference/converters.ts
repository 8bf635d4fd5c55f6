import { DEFAULT_DATE_FORMAT, dateFormat } from '../../common/dates/date-format.js'
import { Decimal, type Json } from '../../common/json.js'
import { toInt } from '../../common/values.js'
import type { Field } from '../../schema/fields/field.js'
import { quote, rowError } from '../problems.js'
import { readSerialDate, readSpelledDate } from '../spellings/dates.js'
import { meansNoValue, readSpelledNumber } from '../spellings/numbers.js'
import type { Survey } from './survey.js'

/** Turns a cell into the JSON that its field takes; `undefined` leaves the field out. */
export type CellReader = (cell: string) => Json | undefined

export type CellField = Pick<Field, 'kind' | 'definition'>

export function cellReader(name: string, field: CellField | undefined, survey: Survey): CellReader {
  const read = field && typedReader(name, field, survey)
  return read ? (cell) => (meansNoValue(cell) ? undefined : read(cell)) : (cell) => cell
}

function typedReader(name: string, { kind, definition }: CellField, survey: Survey): CellReader | undefined {
  const refuse = (cell: string, wanted: string): string => {
    if (definition.ignore_malformed === true) return cell
    throw rowError(`${quote(cell)} is not ${wanted}`, name)
  }
  switch (kind) {
    case 'long':
    case 'unsigned_long':
    case 'double': {
      const mark = survey.decimalMark(name)
      const unit = survey.profiles.get(name)?.numbers[mark].unit ?? ''
      return (cell) => {
        const number = readSpelledNumber(cell, mark)
        if (!number) return refuse(cell, mark === 'comma' ? 'a number with a decimal comma' : 'a number')
        if (number.unit !== '' && number.unit !== unit)
          return refuse(cell, `in ${unit}, as the first values are`)
        return /[.eE]/.test(number.literal) ? new Decimal(number.literal) : toInt(BigInt(number.literal))
      }
    }
    case 'date':
    case 'date_nanos':
      return dateReader(name, definition.format, survey, refuse)
    case 'boolean':
      return (cell) => {
        if (/^(true|yes|y|1)$/i.test(cell)) return true
        return /^(false|no|n|0)$/i.test(cell) ? false : refuse(cell, 'true or false')
      }
    case 'ip':
    case 'geo_point':
      return (cell) => cell
    default:
      return undefined
  }
}

function dateReader(
  name: string,
  spec: Json | undefined,
  survey: Survey,
  refuse: (cell: string, wanted: string) => string,
): CellReader {
  if (typeof spec === 'string') {
    const own = dateFormat(spec)
    return (cell) => (own.tryParse(cell) ? cell : (readSpelledDate(cell)?.[survey.dateOrder(name)] ?? cell))
  }
  const order = survey.dateOrder(name)
  const standard = dateFormat(DEFAULT_DATE_FORMAT)
  return (cell) => {
    const iso = readSpelledDate(cell)?.[order] ?? readSerialDate(cell)
    if (iso) return iso
    // The default format would take 20240131 or epoch seconds for a moment in 1970.
    if (/^\d{5,10}(\.\d+)?$/.test(cell))
      return refuse(cell, 'a date, unless --mapping gives the field a format')
    return standard.tryParse(cell) ? cell : refuse(cell, 'a date')
  }
}
