import { checkOptions, FLAG, ofType, oneOf, type Rules, SIGNAL } from '../api/check-options.js'
import { toJson } from '../api/input.js'
import { fromJson } from '../api/output.js'
import { sessionOf } from '../api/perform.js'
import type { Store } from '../api/store.js'
import type { ImportOptions, ImportResult } from '../api/types/import.js'
import { illegalArgument, SortliteError } from '../common/errors.js'
import { readObject } from '../common/read.js'
import { runImport } from './import/import-files.js'
import {
  DATE_ORDERS,
  DECIMAL_MARKS,
  FORMATS,
  type ImportSummary,
  isDelimiter,
  MAX_FOOTER_ROWS,
} from './options.js'
import { placeText } from './problems.js'

type Rule = Rules<ImportOptions>['index']

const isText = (value: unknown): boolean => typeof value === 'string'
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' &&
  value !== null &&
  [Object.prototype, null].includes(Object.getPrototypeOf(value))
const isPoint = (value: unknown): boolean =>
  isRecord(value) && [value.field, value.lat, value.lon].every(isText)

const TEXT = ofType('string')
const TEXTS: Rule = ['an array of strings', (value) => Array.isArray(value) && value.every(isText)]
const wholeNumber = (min: number, max = Number.MAX_SAFE_INTEGER): Rule => [
  `a whole number from ${min}${max < Number.MAX_SAFE_INTEGER ? ` to ${max}` : ' on'}`,
  (value) => Number.isInteger(value) && Number(value) >= min && Number(value) <= max,
]

const RULES: Rules<ImportOptions> = {
  index: TEXT,
  files: TEXTS,
  id: TEXT,
  points: ['an array of { field, lat, lon }', (value) => Array.isArray(value) && value.every(isPoint)],
  mapping: ['the body of a create-index request', (value) => typeof value === 'object' && value !== null],
  types: ['an object of types by field', (value) => isRecord(value) && Object.values(value).every(isText)],
  dynamic: FLAG,
  rejects: TEXT,
  replace: FLAG,
  dryRun: FLAG,
  format: oneOf(...FORMATS),
  encoding: TEXT,
  records: TEXT,
  sheet: TEXT,
  delimiter: [
    'one character other than a quote or a line end',
    (value) => isText(value) && isDelimiter(String(value)),
  ],
  quotes: FLAG,
  header: wholeNumber(1),
  columns: TEXTS,
  skip: wholeNumber(0),
  footer: wholeNumber(0, MAX_FOOTER_ROWS),
  decimal: oneOf(...DECIMAL_MARKS),
  dateOrder: oneOf(...DATE_ORDERS),
  nulls: TEXTS,
  maxUnpackedBytes: wholeNumber(1),
  signal: SIGNAL,
  onProgress: ofType('function'),
  onNote: ofType('function'),
  onReject: ofType('function'),
}

/** `importFiles` for a store on this thread. */
export async function importIntoStore(store: Store, options: ImportOptions): Promise<ImportResult> {
  checkOptions(options, RULES)
  if (options.index === undefined) throw illegalArgument('the option [index] is needed')
  if (!options.files?.length) throw illegalArgument('the option [files] must name at least one file')
  const body = options.mapping && readObject(toJson(options.mapping), 'mapping')
  const { failure, mapping, ...result } = await runImport(sessionOf(store), {
    ...options,
    mapping: body?.properties === undefined ? body : { mappings: body },
    types: options.types && new Map(Object.entries(options.types)),
  })
  if (failure) throw withProgress(failure, result)
  return { ...result, mapping: mapping && (fromJson(mapping, false) as ImportResult['mapping']) }
}

/** A caller must learn that an import which failed has stored a part of its rows. */
function withProgress(
  failure: SortliteError,
  { stored, last }: Pick<ImportSummary, 'stored' | 'last'>,
): SortliteError {
  if (!last) return failure
  const reason = `${failure.reason}; the rows up to ${placeText(last)} were stored`
  return new SortliteError(failure.type, reason, {
    status: failure.status,
    cause: failure.cause,
    details: { stored },
  })
}
