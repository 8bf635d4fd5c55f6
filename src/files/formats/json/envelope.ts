// An API wraps its records in an object, beside a status, a count or links. This finds the array of records in it.
import { SortliteError } from '../../../common/errors.js'
import { isObject } from '../../../common/json.js'
import type { TextFile } from '../../bytes/text-file.js'
import { tryParse } from './json-dialects.js'
import { JsonScanner } from './json-scanner.js'

/** An array that lies in the file's one object, or in objects within it. */
export interface FoundArray {
  readonly path: readonly string[]
  /** The first character of its first item, or '' if it has none. */
  opener: string
  count: number
  /** The characters in its items. */
  length: number
  /** The items' text, kept only for an array whose name says that it lists columns. */
  readonly texts: string[]
}

const MAX_DEPTH = 6
/** An object with more arrays than this has data for keys, and is no envelope. */
const MAX_ARRAYS = 1000
const MAX_COLUMNS = 20_000

const RECORDS_NAME = /^(data|items|results?|records|rows|values?|docs|documents|features|hits)$/i
const COLUMNS_NAME = /^(columns|cols|column_?names|fields|headers?)$/i

/** The arrays in a file that is one JSON object. There are none in any other file. */
export async function findArrays(file: TextFile): Promise<FoundArray[]> {
  const scanner = new JsonScanner(file.name, file.readUnixText())
  const found: FoundArray[] = []
  const visit = async (path: readonly string[]): Promise<void> => {
    if (path.length < MAX_DEPTH && (await scanner.take('{'))) {
      for (; found.length <= MAX_ARRAYS && !(await scanner.take('}')); await scanner.take(','))
        await visit([...path, await scanner.key()])
    } else if (await scanner.take('[')) found.push(await measureArray(scanner, path))
    else await scanner.value()
  }
  try {
    await visit([])
    return found.length <= MAX_ARRAYS && (await scanner.peek()) === '' ? found : []
  } catch (error) {
    // Reading the records meets the same fault, and reports it with its place.
    if (error instanceof SortliteError) return []
    throw error
  } finally {
    await scanner.close()
  }
}

async function measureArray(scanner: JsonScanner, path: readonly string[]): Promise<FoundArray> {
  const array: FoundArray = { path, opener: '', count: 0, length: 0, texts: [] }
  const listsColumns = COLUMNS_NAME.test(path.at(-1) ?? '')
  for (; !(await scanner.take(']')); await scanner.take(',')) {
    const text = await scanner.value()
    array.opener ||= text.charAt(0)
    array.count++
    array.length += text.length
    if (listsColumns && array.count <= MAX_COLUMNS) array.texts.push(text)
  }
  return array
}

/** The arrays that may be the records: one if that is clear, several if it is in doubt, and none for a plain document. */
export function recordArrays(arrays: readonly FoundArray[]): FoundArray[] {
  const isNamed = ({ path }: FoundArray): boolean => RECORDS_NAME.test(path.at(-1) ?? '')
  const ofRecords = arrays.filter((array) => array.opener === '{' || (array.opener === '[' && isNamed(array)))
  if (ofRecords.length === 0) return arrays.filter((array) => array.count === 0 && isNamed(array)).slice(0, 1)
  const total = ofRecords.reduce((sum, { length }) => sum + length, 0)
  const dominant = ofRecords.find(({ length, count }) => count > 1 && length >= total * 0.9)
  const [named, alsoNamed] = ofRecords.filter(isNamed)
  const clear = named && !alsoNamed && (!dominant || named.opener === '[') ? named : dominant
  if (clear) return [clear]
  return ofRecords.length > 1 ? ofRecords : []
}

/** The names that an envelope gives the columns of its rows, as text or as objects with a `name`. */
export function listedColumns(arrays: readonly FoundArray[]): string[] | undefined {
  for (const { texts } of arrays) {
    const names = texts
      .map(tryParse)
      .map((column) => (isObject(column) ? (column.name ?? column.id) : column))
    if (names.length > 0 && names.every((name) => typeof name === 'string')) return names
  }
  return undefined
}
