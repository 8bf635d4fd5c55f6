import { illegalArgument, unsupported } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { readString } from '../../../common/read.js'
import { compareText } from '../../../common/values.js'
import type { FieldSpec } from '../field-spec.js'
import type { FieldType } from '../field-type.js'
import { flag, OPTIONAL_TEXT, type Parameter } from '../parameters.js'
import { KEYWORD_PARAMETERS, KeywordField } from './keyword-field.js'

/** ICU's names for the orders that a language tag abbreviates. */
const ORDER_TAGS = new Map([
  ['phonebook', 'phonebk'],
  ['traditional', 'trad'],
  ['dictionary', 'dict'],
])

/** `Intl.Collator` behaves as these do at their defaults, and cannot be told otherwise. */
const NOT_IN_INTL = ['decomposition', 'hiragana_quaternary_mode', 'rules', 'variable_top']

function localeOf({ language, country, variant }: JsonObject): string {
  // English has no rules of its own, so it is ICU's root order; `und` would follow the machine's locale.
  if (language === undefined) return 'en'
  const order = variant === undefined ? undefined : /^@collation=(\w+)$/.exec(String(variant))?.[1]
  const extension = order === undefined ? variant : `u-co-${ORDER_TAGS.get(order) ?? order}`
  const tag = [language, country, extension].filter(Boolean).join('-').replaceAll('_', '-')
  try {
    return new Intl.Locale(tag).toString()
  } catch {
    throw illegalArgument(`Invalid collation locale [${tag}]`)
  }
}

function sensitivityOf(definition: JsonObject): Intl.CollatorOptions['sensitivity'] {
  const { strength = 'tertiary', case_level: caseLevel, alternate, language } = definition
  if (strength === 'primary') return caseLevel ? 'case' : 'base'
  if (caseLevel) throw unsupported(`[case_level] with the strength [${strength}]`)
  if (strength === 'secondary') return 'accent'
  // Intl has no fourth level. ICU puts only shifted punctuation and the Japanese kana there.
  if (strength !== 'tertiary' && (alternate === 'shifted' || language === 'ja')) {
    throw unsupported(`the strength [${strength}] with [alternate: shifted] or in Japanese`)
  }
  return 'variant'
}

/** Holds the text rather than ICU's sort key, so that a file stays right under another version of ICU. */
class CollationField extends KeywordField {
  override readonly matchable = false
  readonly collate: (a: string, b: string) => number

  constructor(spec: FieldSpec) {
    super(spec)
    const { definition } = spec
    const lacking = NOT_IN_INTL.find((name) => definition[name] !== undefined)
    if (lacking)
      throw unsupported(`the mapping parameter [${lacking}] with the value [${definition[lacking]}]`)
    const locales = [localeOf(definition), 'en']
    const options: Intl.CollatorOptions = {
      sensitivity: sensitivityOf(definition),
      numeric: definition.numeric === true,
      caseFirst: definition.case_first as 'lower' | 'upper' | undefined,
      ignorePunctuation: definition.alternate === undefined ? undefined : definition.alternate === 'shifted',
    }
    // Loading a locale's rules takes milliseconds, which opening an index should not pay.
    let collator: Intl.Collator | undefined
    const compare = (a: string, b: string): number => {
      collator ??= new Intl.Collator(locales, options)
      return collator.compare(a, b)
    }
    this.collate =
      definition.strength === 'identical'
        ? (a, b) => compare(a, b) || compareText(a.normalize('NFD'), b.normalize('NFD'))
        : compare
  }

  /** A query would have to match by the collation, and the stored text is ordered by its bytes. */
  override assertSearchable(): never {
    throw unsupported(
      `searching the [icu_collation_keyword] field [${this.name}]; search a [keyword] field instead`,
    )
  }
}

function choice(...choices: string[]): Parameter {
  return {
    nullable: true,
    read(value, name) {
      const text = readString(value, name).toLowerCase()
      if (!choices.includes(text)) throw illegalArgument(`Invalid ${name}: ${value}`)
      return text
    },
  }
}

export const COLLATION_KEYWORD: FieldType = {
  parameters: {
    ...KEYWORD_PARAMETERS,
    language: OPTIONAL_TEXT,
    country: OPTIONAL_TEXT,
    variant: OPTIONAL_TEXT,
    strength: choice('primary', 'secondary', 'tertiary', 'quaternary', 'identical'),
    alternate: choice('shifted', 'non-ignorable'),
    case_level: flag(false),
    case_first: choice('lower', 'upper'),
    numeric: flag(false),
    decomposition: { ...choice('canonical', 'no'), default: 'canonical' },
    hiragana_quaternary_mode: flag(false),
    rules: OPTIONAL_TEXT,
    variable_top: OPTIONAL_TEXT,
  },
  create: (spec) => new CollationField(spec),
}
