// What the first bytes of a file say about it.

const BYTE_ORDER_MARKS = {
  efbbbf: 'utf-8',
  fffe0000: 'utf-32le',
  '0000feff': 'utf-32be',
  fffe: 'utf-16le',
  feff: 'utf-16be',
}

const CONTAINERS = {
  '504b0304': 'zip',
  '504b0506': 'zip',
  '5041523115': 'parquet',
  '5041523119': 'parquet',
} as const

const UNPACK = 'unpack it into a pipe and name - as the file'

/** Each is a regular expression over the first bytes in hexadecimal. */
const UNREADABLE = {
  d0cf11e0: 'an Excel workbook in the older .xls format, or one with a password; save it as .xlsx or CSV',
  '53514c69746520666f726d6174': 'an SQLite database; export a table as CSV or JSON',
  '.{16}4455434b': 'a DuckDB database; export a table as Parquet or CSV',
  '4152524f5731|4645413100': 'an Arrow or Feather file; convert it to Parquet or CSV',
  '4f626a01': 'an Avro file; convert it to Parquet or JSON',
  '4f5243(0|1)': 'an ORC file; convert it to Parquet or CSV',
  '50415245(?!(2|3|4|5|6|7|0a|0d|09))': 'an encrypted Parquet file; decrypt it first',
  '89484446|4344460[125]': 'an HDF5 or NetCDF file; export a table as CSV',
  '5244(58|41)3[23]0a|580a000000': 'a file of R objects; save a data frame with write.csv',
  '3c73746174615f647461': 'a Stata file; export it as CSV',
  '24464c3[23]40': 'an SPSS file; export it as CSV',
  '0{24}c2ea8160': 'a SAS file; export it as CSV',
  '934e554d5059': 'a NumPy array; save it as CSV',
  '800[2-5]': 'a Python pickle; save the data as CSV, JSON or Parquet',
  '0000270a': 'a shapefile; convert it to GeoJSON',
  '255044462d': 'a PDF document',
  '89504e47|ffd8ff|474946383[79]61': 'an image',
  '28b52ffd': `packed with zstd; ${UNPACK}`,
  fd377a585a: `packed with xz; ${UNPACK}`,
  '425a683.314159': `packed with bzip2; ${UNPACK}`,
  '04224d18': `packed with LZ4; ${UNPACK}`,
  '377abcaf271c': 'a 7z archive; unpack it first',
  '526172211a07': 'a RAR archive; unpack it first',
  '.{514}7573746172(00|202000)': 'a tar archive; unpack it first',
  '504b0304|5041523115': 'an archive, a workbook or a Parquet file that was packed again; unpack it first',
}

function bySignature<T>(table: Record<string, T>, start: Buffer): T | undefined {
  const hex = start.toString('hex', 0, 300)
  return Object.entries(table).find(([signature]) => new RegExp(`^(?:${signature})`).test(hex))?.[1]
}

/** The encoding that a byte-order mark declares. */
export const markedEncoding = (start: Buffer): string | undefined => bySignature(BYTE_ORDER_MARKS, start)

/** The binary formats that can be read. A workbook is a zip archive. */
export const containerOf = (start: Buffer): 'zip' | 'parquet' | undefined => bySignature(CONTAINERS, start)

/** What a file is that cannot be read as text, and what to do about it. */
export const unreadableFormat = (start: Buffer): string | undefined => bySignature(UNREADABLE, start)
