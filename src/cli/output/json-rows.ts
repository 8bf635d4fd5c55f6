import {
  Decimal,
  entriesOf,
  isObject,
  type Json,
  type JsonObject,
  setMember,
  writtenOrder,
} from '../../common/json.js'
import type { RecordReader } from '../../files/formats/record-reader.js'
import { type PlainKind, plainKinds } from '../../files/inference/plain-kinds.js'
import type { Survey } from '../../files/inference/survey.js'
import type { RowText } from '../../files/sort/file-sorter.js'
import type { ChosenRows } from '../../files/sort/row-store.js'
import { isJsonNumber } from '../../files/spellings/numbers.js'
import { jsonLine, print } from '../terminal.js'
import { isChosen } from './converted-rows.js'
import type { RowChoices, RowOutput } from './row-output.js'

/** The rows of files as a JSON array, or one a line. */
export class JsonOutput implements RowOutput {
  readonly needsTypes: boolean
  private readonly format: 'json' | 'ndjson'
  private readonly fields: RowChoices['fields']

  constructor(readers: readonly RecordReader[], format: 'json' | 'ndjson', fields: RowChoices['fields']) {
    this.needsTypes = readers.some(({ table }) => table)
    this.format = format
    this.fields = fields
  }

  rowText(surveys: ReadonlyMap<RecordReader, Survey>): RowText {
    const { fields } = this
    const kinds = new Map(
      [...surveys].flatMap(([reader, survey]) => (reader.table ? [[reader, plainKinds(survey)]] : [])),
    )
    const headings = new Map([...surveys.keys()].map((reader) => [reader, headingsByField(reader)]))
    return (reader, record) => {
      const own = reader.table || fields ? undefined : reader.standalone(record)
      // A bulk action takes two lines, and Python's words for numbers are not JSON.
      if (own !== undefined && !/\n|NaN|Infinity/.test(own)) return own
      const object = reader.spelled(record)
      for (const [name, kind] of kinds.get(reader) ?? [])
        if (Object.hasOwn(object, name)) setMember(object, name, typed(String(object[name]), kind))
      const chosen = fields ? onlyChosen(object, fields, '') : object
      return jsonLine(withKeys(chosen, headings.get(reader)))
    }
  }

  async print(chosen: ChosenRows): Promise<void> {
    if (this.format === 'ndjson') {
      for (const rows of chosen.texts()) await print(rows.join('\n'))
      return
    }
    // A batch is printed once it is known whether a comma must end it.
    let waiting = '['
    let comma = ''
    for (const rows of chosen.texts()) {
      await print(waiting + comma)
      waiting = rows.join(',\n')
      comma = ','
    }
    await print(waiting, ']')
  }
}

/** The headings that differ from their fields' names, such as `No.`, and that can be keys. */
function headingsByField({ table }: RecordReader): Map<string, string> {
  const { names = [], headings = [] } = table ?? {}
  const isKey = (heading: string): boolean =>
    heading !== '' && !names.includes(heading) && headings.indexOf(heading) === headings.lastIndexOf(heading)
  return new Map(headings.flatMap((heading, at) => (isKey(heading) ? [[names[at] ?? '', heading]] : [])))
}

function withKeys(object: JsonObject, keys: ReadonlyMap<string, string> | undefined): JsonObject {
  if (!keys?.size) return object
  return objectOf(entriesOf(object).map(([name, value]) => [keys.get(name) ?? name, value]))
}

function objectOf(members: readonly (readonly [string, Json])[]): JsonObject {
  const object: JsonObject = {}
  for (const [key, value] of members) setMember(object, key, value)
  writtenOrder.set(
    object,
    members.map(([key]) => key),
  )
  return object
}

/** A cell that is spelled as JSON spells its column's kind loses its quotes. Any other stays text. */
function typed(cell: string, kind: PlainKind): Json {
  const text = cell.trim()
  if (kind === 'boolean') return /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : cell
  return isJsonNumber(text) ? new Decimal(text) : cell
}

function onlyChosen(object: JsonObject, patterns: readonly string[], prefix: string): JsonObject {
  const chosen: [string, Json][] = []
  for (const [key, value] of entriesOf(object)) {
    const path = prefix + key
    const kept = patterns.some((pattern) => isChosen(path, pattern))
      ? value
      : chosenWithin(value, patterns, `${path}.`)
    if (kept !== undefined) chosen.push([key, kept])
  }
  return objectOf(chosen)
}

function chosenWithin(value: Json, patterns: readonly string[], prefix: string): Json | undefined {
  if (Array.isArray(value)) {
    const items = value
      .map((item) => chosenWithin(item, patterns, prefix))
      .filter((item) => item !== undefined)
    return items.length > 0 ? items : undefined
  }
  const members = isObject(value) ? onlyChosen(value, patterns, prefix) : {}
  return entriesOf(members).length > 0 ? members : undefined
}
