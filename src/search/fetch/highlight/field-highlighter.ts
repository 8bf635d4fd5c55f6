// Highlights one field: reads its text from a hit, finds the matches in it, and makes the fragments.
import { illegalArgument } from '../../../common/errors.js'
import { isObject, type Json } from '../../../common/json.js'
import type { Clause } from '../../../dsl/resolved/clause.js'
import type { Field } from '../../../schema/fields/field.js'
import { METADATA_FIELDS } from '../../../schema/fields/metadata-fields.js'
import type { FieldHighlight } from '../../parse/highlight.js'
import type { HitList } from '../../resolve/hit-list.js'
import { joinedLength, occurrencesOf, type TextValue, textValues } from './field-text.js'
import { fragmentsOf } from './fragments.js'
import { hasMatchesByPart, type IsMatched, type MatchFinder, matchFinder } from './query-matches.js'

const DEFAULT_MAX_OFFSET = 1_000_000

export interface HighlightedField {
  readonly field: Field
  readonly options: FieldHighlight
}

/** Nothing if the field can have no fragments. */
export function fieldHighlighter(
  target: HighlightedField,
  query: Clause,
  list: HitList,
  isMatched: IsMatched,
): ((shown: readonly Json[], doc: number) => string[]) | undefined {
  const { field, options } = target
  const finders = findersOf(target, query, list, isMatched)
  if (finders.length === 0 && options.noMatchSize <= 0) return undefined
  return (shown, doc) => {
    // A range or a point is no text.
    const values = textValues(shown.filter((value) => !isObject(value)))
    const maxOffset = analyzedLength(target, values, list, doc)
    const matches = finders
      .flatMap(({ analyzed, find }) => find(occurrencesOf(analyzed, values, maxOffset), doc))
      .filter(({ start, end }) => end > start)
      .sort((a, b) => a.start - b.start || a.end - b.end)
    return fragmentsOf(values, matches, options, field.tokenized)
  }
}

/** One for the field, and one for each of its `matched_fields`, which analyze the same text in their own ways. */
function findersOf(
  { field, options }: HighlightedField,
  query: Clause,
  { context: { mapping, settings } }: HitList,
  isMatched: IsMatched,
): { analyzed: Field; find: MatchFinder }[] {
  const { type, requireFieldMatch, matchedFields } = options
  const isEnabled = String(settings.get('highlight.weight_matches_mode.enabled')) !== 'false'
  const byPart = type === 'unified' && requireFieldMatch && isEnabled && hasMatchesByPart(query)
  const others = type === 'plain' ? [] : matchedFields.flatMap((name) => mapping.field(name) ?? [])
  const fields = type === 'fvh' && others.length > 0 ? others : [field, ...others]
  return [...new Set(fields)].flatMap((analyzed) => {
    const find =
      analyzed.textual &&
      matchFinder(query, {
        takes: ({ name, textual }) =>
          requireFieldMatch ? name === analyzed.name : textual && !METADATA_FIELDS.has(name),
        joinsPhrases: byPart || type === 'fvh',
        isMatched: byPart ? isMatched : undefined,
      })
    return find ? [{ analyzed, find }] : []
  })
}

/** How far into a value tokens count. Elasticsearch has no limit for a field whose offsets it keeps. */
function analyzedLength(
  { field, options }: HighlightedField,
  values: readonly TextValue[],
  { context }: HitList,
  doc: number,
): number {
  const { index_options: indexed, term_vector: vectors } = field.definition
  if (indexed === 'offsets' || String(vectors).includes('offsets')) return Number.POSITIVE_INFINITY
  const limit = Number(context.settings.get('highlight.max_analyzed_offset') ?? DEFAULT_MAX_OFFSET)
  const asked =
    options.maxAnalyzedOffset === -1 ? limit : (options.maxAnalyzedOffset ?? Number.POSITIVE_INFINITY)
  const length = joinedLength(values)
  if (asked <= limit || length <= limit) return asked
  throw illegalArgument(
    `The length [${length}] of field [${field.name}] in doc[${doc}]/index[${context.index.name}] exceeds the [index.highlight.max_analyzed_offset] limit [${limit}]. To avoid this error, set the query parameter [max_analyzed_offset] to a value less than index setting [${limit}] and this will tolerate long field values by truncating them.`,
  )
}
