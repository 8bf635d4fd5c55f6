import {
  type AsyncBuffer,
  type FileMetaData,
  type ParquetParsers,
  parquetMetadataAsync,
  parquetReadObjects,
  type SchemaElement,
} from 'hyparquet'
import { compressors } from 'hyparquet-compressors'
import { LIMITS } from '../../../common/limits.js'
import type { InputFile } from '../../bytes/input-file.js'
import { checkInterruption, importError } from '../../problems.js'
import type { SizeLimit } from './size-limit.js'

const LINES_AT_ONCE = 1000

/** The rows of a Parquet file as NDJSON. One row group is in memory at a time. */
export async function* parquetLines(
  input: InputFile,
  limit: SizeLimit,
  signal?: AbortSignal,
): AsyncGenerator<string> {
  const file: AsyncBuffer = {
    byteLength: input.size,
    slice: async (start, end = input.size) => new Uint8Array(await input.read(start, end)).buffer,
  }
  const metadata = await parquetMetadataAsync(file, { parsers: PARSERS })
  checkSize(input.name, metadata, limit)
  const writers = new Map(metadata.schema.map((element) => [element.name, writerFor(element)]))
  const member = ([name, value]: [string, unknown]): string =>
    `${JSON.stringify(name)}:${(writers.get(name) ?? jsonText)(value)}`

  let rowStart = 0
  for (const group of metadata.row_groups) {
    const rowEnd = rowStart + Number(group.num_rows)
    const rows = await parquetReadObjects({ file, metadata, compressors, parsers: PARSERS, rowStart, rowEnd })
    for (let at = 0; at < rows.length; at += LINES_AT_ONCE) {
      checkInterruption(input.name, signal)
      let lines = ''
      for (const row of rows.slice(at, at + LINES_AT_ONCE)) {
        const line = `{${Object.entries(row).map(member).join(',')}}\n`
        limit.add(line.length)
        lines += line
      }
      yield lines
    }
    rowStart = rowEnd
  }
}

/** Refuses by the sizes that the file declares, before any of it is unpacked. */
function checkSize(file: string, { row_groups: groups }: FileMetaData, limit: SizeLimit): void {
  limit.expect(groups.reduce((sum, group) => sum + Number(group.total_byte_size), 0))
  for (const { columns } of groups) {
    const values = columns.reduce((sum, column) => sum + Number(column.meta_data?.num_values ?? 0), 0)
    if (values <= LIMITS.cellsInMemory) continue
    const reason = `a row group has more than ${LIMITS.cellsInMemory} values; write the file with smaller row groups`
    throw importError({ file }, reason)
  }
}

/** The library's own parsers give a `Date`, which would drop microseconds and nanoseconds. */
const PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: (millis) => timestamp(millis, 3),
  timestampFromMicroseconds: (micros) => timestamp(micros, 6),
  timestampFromNanoseconds: (nanos) => timestamp(nanos, 9),
  dateFromDays: (days) => timestamp(BigInt(days) * 86_400_000n, 3)?.replace(/T.*/, ''),
}

/** `count` is in units of a second with this many `digits` after the point. There is none beyond a `Date`'s range. */
function timestamp(count: bigint, digits: number): string | undefined {
  const perSecond = 10n ** BigInt(digits)
  const fraction = ((count % perSecond) + perSecond) % perSecond
  const date = new Date(Number((count - fraction) / perSecond) * 1000)
  if (Number.isNaN(date.getTime())) return undefined
  const decimals =
    fraction === 0n
      ? ''
      : `.${String(fraction)
          .padStart(digits, '0')
          .replace(/(000)+$/, '')}`
  return `${date.toISOString().slice(0, -5)}${decimals}Z`
}

const TIME_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 }

/** The library leaves a time of day as a count, and widens a float, so that 0.1 becomes 0.10000000149011612. */
function writerFor({
  type,
  logical_type: logical,
  converted_type: converted,
}: SchemaElement): (value: unknown) => string {
  const unit = logical?.type === 'TIME' ? logical.unit : /^TIME_(MILLIS|MICROS)$/.exec(converted ?? '')?.[1]
  const digits = Object.entries(TIME_DIGITS).find(([name]) => name === unit)?.[1]
  return (value) => {
    if (typeof value !== 'number' && typeof value !== 'bigint') return jsonText(value)
    if (digits) return jsonText(timestamp(BigInt(value), digits)?.slice(11, -1))
    return jsonText(type === 'FLOAT' ? shortestFloat(Number(value)) : value)
  }
}

function shortestFloat(value: number): number {
  const spellings = [6, 7, 8].map((digits) => Number(value.toPrecision(digits)))
  return spellings.find((short) => Math.fround(short) === value) ?? value
}

/** `NaN` and `Infinity` are written bare, and read as they are in any JSON file. */
function jsonText(value: unknown): string {
  if (value === null || value === undefined) return 'null'
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value !== 'object') return String(value)
  if (value instanceof Uint8Array) return `"${Buffer.from(value).toString('base64')}"`
  if (Symbol.iterator in value) return `[${Array.from(value as Iterable<unknown>, jsonText).join(',')}]`
  const members = Object.entries(value).map(([name, inner]) => `${JSON.stringify(name)}:${jsonText(inner)}`)
  return `{${members.join(',')}}`
}
