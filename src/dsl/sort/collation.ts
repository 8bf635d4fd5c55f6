// The `collation` extension: text in the order that people of one language expect.
import { LRUCache } from 'lru-cache'
import { illegalArgument } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { optional, readBoolean, readString, refuseUnknown } from '../../common/read.js'

export type Collate = (a: string, b: string) => number

/** English has no rules of its own, so it is Unicode's root order, whatever the machine's language. */
const ROOT = 'en'

const FLAGS = ['numeric', 'ignorePunctuation']
const CHOICES = ['sensitivity', 'caseFirst', 'collation', 'usage', 'localeMatcher']

/** A collator takes longer to make than a small search takes to run. */
const collations = new LRUCache<string, Collate>({ max: 64 })

/** Reads `locale` and the options of `Intl.Collator`. */
export function parseCollation(json: JsonObject): Collate {
  const known = ['locale', ...FLAGS, ...CHOICES]
  refuseUnknown(json, known, (name) =>
    illegalArgument(`unknown collation option [${name}], expected one of [${known.join(', ')}]`),
  )
  const locale = optional(json.locale, 'locale', readString)?.replaceAll('_', '-') ?? ROOT
  const options: Intl.CollatorOptions = Object.fromEntries([
    ...FLAGS.map((name) => [name, optional(json[name], name, readBoolean)]),
    ...CHOICES.map((name) => [name, optional(json[name], name, readString)]),
  ])
  const key = JSON.stringify([locale, options])
  const collate =
    collations.get(key) ?? createCollator(locale.replace(/^(und|root)\b/, ROOT), options).compare
  collations.set(key, collate)
  return collate
}

/** Intl falls back in silence where it lacks a language or a variant. That would be a wrong order, so refuse. */
function createCollator(locale: string, options: Intl.CollatorOptions): Intl.Collator {
  try {
    const collator = new Intl.Collator([locale, ROOT], options)
    // Many languages are known for their dates alone, because the root order suits them.
    const known = [
      ...Intl.Collator.supportedLocalesOf(locale),
      ...Intl.DateTimeFormat.supportedLocalesOf(locale),
    ]
    if (known.length === 0) throw illegalArgument(`unknown collation locale [${locale}]`)
    if (options.collation !== undefined && collator.resolvedOptions().collation !== options.collation)
      throw illegalArgument(`locale [${locale}] has no collation [${options.collation}]`)
    return collator
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
    throw illegalArgument(`invalid collation for locale [${locale}]: ${error.message}`)
  }
}
