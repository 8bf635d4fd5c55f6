import { illegalArgument } from '../common/errors.js'
import { optional, readDuration } from '../common/read.js'
import { checkOptions, FLAG, ofType, oneOf, type Rules } from './check-options.js'
import type { OpenOptions } from './options.js'

const RULES: Rules<OpenOptions> = {
  bigint: FLAG,
  strict: FLAG,
  readonly: FLAG,
  onDeprecation: ofType('function'),
  idFieldData: FLAG,
  searchTimeout: ofType('string'),
  cacheSize: ['a number of bytes', (value) => Number.isSafeInteger(value) && Number(value) >= 0],
  durability: oneOf('full', 'normal', 'off'),
  nativeBinding: ['a path or an addon', (value) => typeof value === 'string' || typeof value === 'object'],
}

/** Checks the arguments of `open`, `openCopy` and `openWorker`. */
export function checkOpenOptions(dir: string | undefined, options: OpenOptions): void {
  checkOptions(options, RULES)
  optional(options.searchTimeout, 'searchTimeout', readDuration)
  if (dir === undefined && options.readonly) throw illegalArgument('[readonly] needs the folder of a store')
}
