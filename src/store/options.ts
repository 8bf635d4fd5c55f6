import { illegalArgument } from '../common/errors.js'

export interface OpenOptions {
  /** Give integers beyond 2^53 as `bigint`, not as decimal strings. */
  bigint?: boolean
  /** Refuse older spellings and sortlite's extensions, as Elasticsearch 8 does. */
  strict?: boolean
  /** Refuse every write and create nothing. The store must exist; its folder may be read-only. */
  readonly?: boolean
  /** Hears of each older spelling, in a message that gives today's. */
  onDeprecation?: (message: string) => void
  /** Allow sorting by `_id`: the default of the setting `indices.id_field_data.enabled`. */
  idFieldData?: boolean
  /**
   * What a power cut can cost: nothing (`full`), the last writes (`normal`), or the store (`off`).
   * A killed process never loses a write. Default: `full`, and `off` for a throw-away store.
   */
  durability?: 'full' | 'normal' | 'off'
  /** The path of better-sqlite3's compiled addon, or the addon itself, for Electron and bundlers. */
  nativeBinding?: string | object
}

type Rule = readonly [wanted: string, accepts: (value: unknown) => boolean]

const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean']

const RULES: Record<keyof OpenOptions, Rule> = {
  bigint: FLAG,
  strict: FLAG,
  readonly: FLAG,
  onDeprecation: ['a function', (value) => typeof value === 'function'],
  idFieldData: FLAG,
  durability: [
    '[full], [normal] or [off]',
    (value) => value === 'full' || value === 'normal' || value === 'off',
  ],
  nativeBinding: ['a path or an addon', (value) => typeof value === 'string' || typeof value === 'object'],
}

/** For callers without a type checker: a misspelt `readOnly` must not open a store for writing. */
export function checkOptions(options: OpenOptions): void {
  if (typeof options !== 'object' || options === null) throw illegalArgument('the options must be an object')
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name))
      throw illegalArgument(`unknown option [${name}]; there are [${Object.keys(RULES).join(', ')}]`)
    const [wanted, accepts] = RULES[name as keyof OpenOptions]
    if (value !== undefined && !accepts(value))
      throw illegalArgument(`the option [${name}] must be ${wanted}`)
  }
}
