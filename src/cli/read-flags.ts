// The flags that say how to read files, which `import` and `sort` share.
import { type Command, InvalidArgumentError, Option } from 'commander'
import {
  DATE_ORDERS,
  DECIMAL_MARKS,
  isDelimiter,
  MAX_FOOTER_ROWS,
  type PointFields,
  type ReadOptions,
} from '../files/options.js'
import { commaList } from './arguments.js'
import { repeated, wholeNumber } from './options.js'

type SameInFlags = Omit<ReadOptions, 'format' | 'nulls' | 'maxUnpackedBytes' | 'signal'>

export interface ReadFlags extends SameInFlags {
  readonly null?: readonly string[]
  readonly maxUnpacked?: number
  readonly type?: ReadonlyMap<string, string>
  readonly point?: readonly PointFields[]
}

export function addTypeFlags(command: Command): Command {
  return command
    .option('--type <field=type>', 'such as zip=keyword; repeat it for more fields', parseType)
    .option('--point <field=lat,lon>', 'make a geo_point of two fields; repeat it for more', parsePoint)
    .option('--null <text>', 'a value that means none, such as -999; repeat it for more', repeated)
}

export function addReadFlags(command: Command): Command {
  return command
    .option('--encoding <name>', 'such as windows-1251 or shift_jis')
    .addOption(new Option('--date-order <order>', 'of dates like 03/04/2024').choices(DATE_ORDERS))
    .addOption(new Option('--decimal <mark>', 'what comes before a fraction').choices(DECIMAL_MARKS))
    .option('--records <path>', 'JSON: the array that holds the documents')
    .option('--sheet <name|number>', 'xlsx: the sheet to read')
    .option('--delimiter <character>', 'CSV: what is between cells; tab for a tab', parseDelimiter)
    .option('--quotes', 'CSV: " encloses a cell')
    .option('--no-quotes', 'CSV: " is a character like any other')
    .option('--header <line>', 'CSV: the line with the column names', wholeNumber(1))
    .option('--columns <names>', 'CSV: the column names, if the file has none', commaList)
    .option('--skip <rows>', 'CSV: how many rows to leave out below the header', wholeNumber(0))
    .option('--footer <rows>', 'CSV: how many rows to leave out at the end', wholeNumber(0, MAX_FOOTER_ROWS))
    .option('--max-unpacked <MB>', 'how large a zip, xlsx or Parquet file may be unpacked', wholeNumber(1))
}

export function readOptionsOf(
  flags: ReadFlags,
): ReadOptions & { types?: ReadFlags['type']; points?: ReadFlags['point'] } {
  const { encoding, dateOrder, decimal, records, sheet, delimiter, quotes, header, columns, skip, footer } =
    flags
  return {
    ...{ encoding, dateOrder, decimal, records, sheet, delimiter, quotes, header, columns, skip, footer },
    nulls: flags.null?.map((text) => text.trim().normalize()),
    maxUnpackedBytes: flags.maxUnpacked && flags.maxUnpacked * 2 ** 20,
    types: flags.type,
    points: flags.point,
  }
}

function parseType(
  text: string,
  earlier: ReadonlyMap<string, string> = new Map(),
): ReadonlyMap<string, string> {
  const [, field, type] = /^(.+)=(\w+)$/s.exec(text) ?? []
  if (!field || !type) throw new InvalidArgumentError('Expected FIELD=TYPE, such as zip=keyword.')
  return new Map([...earlier, [field, type]])
}

function parsePoint(text: string, earlier: readonly PointFields[] = []): PointFields[] {
  const [, field, lat, lon] = /^(.+)=([^,]+),([^,]+)$/s.exec(text) ?? []
  if (!field || !lat || !lon)
    throw new InvalidArgumentError('Expected three field names, such as location=lat,lon.')
  return [...earlier, { field, lat, lon }]
}

function parseDelimiter(text: string): string {
  const delimiter = text === 'tab' || text === '\\t' ? '\t' : text
  if (isDelimiter(delimiter)) return delimiter
  throw new InvalidArgumentError('Expected one character other than a quote, or tab.')
}
