import { contentError, illegalArgument, parsingError, unsupported } from '../../common/errors.js'
import { entriesOf, type Json, type JsonObject } from '../../common/json.js'
import { readBoolean, readInteger, readList, readObject, readString } from '../../common/read.js'
import { parseQuery } from '../../dsl/queries/parse-query.js'
import type { ParsedQuery } from '../../dsl/queries/query.js'
import type { ParseContext } from '../../dsl/resolved/context.js'
import { membersOf } from './members.js'

/** How to highlight the fields of one name or pattern. */
export interface FieldHighlight extends HighlightOptions {
  readonly pattern: string
}

export interface HighlightOptions {
  readonly type: 'unified' | 'plain' | 'fvh'
  readonly preTag: string
  readonly postTag: string
  readonly escapesHtml: boolean
  /** 0 gives each matching value whole. */
  readonly fragmentCount: number
  readonly fragmentSize: number
  readonly boundary: 'sentence' | 'word' | 'chars'
  readonly byScore: boolean
  readonly noMatchSize: number
  readonly requireFieldMatch: boolean
  /** Other fields whose matches are marked in this one's text. */
  readonly matchedFields: readonly string[]
  /** Replaces the search's query. */
  readonly query?: ParsedQuery
  /** -1 stands for the index's limit. */
  readonly maxAnalyzedOffset?: number
}

const DEFAULTS: HighlightOptions = {
  type: 'unified',
  preTag: '<em>',
  postTag: '</em>',
  escapesHtml: false,
  fragmentCount: 5,
  fragmentSize: 100,
  boundary: 'sentence',
  byScore: false,
  noMatchSize: 0,
  requireFieldMatch: true,
  matchedFields: [],
}

/** These steer how `plain` and `fvh` cut their fragments, or nothing at all any more. Each is only checked. */
const CHECKED: Readonly<Record<string, (value: Json, name: string) => unknown>> = {
  boundary_chars: readString,
  boundary_max_scan: readInteger,
  force_source: readBoolean,
  fragmenter: (value, name) => readOneOf(value, name, ['simple', 'span']),
  highlight_filter: readBoolean,
  options: readObject,
  phrase_limit: readInteger,
}

const SHARED = `type pre_tags post_tags tags_schema encoder number_of_fragments fragment_size boundary_scanner
  boundary_scanner_locale order no_match_size require_field_match highlight_query max_analyzed_offset`
  .split(/\s+/)
  .concat(Object.keys(CHECKED))

export function parseHighlight(json: Json, context: ParseContext): FieldHighlight[] {
  const body = readObject(json, 'highlight')
  const shared = parseOptions(body, 'highlight', ['fields'], DEFAULTS, context)
  // An array of objects with one field each is the way to keep an order.
  return readList(body.fields ?? [])
    .flatMap((item) => entriesOf(readObject(item, 'fields')))
    .map(([pattern, options]) => ({
      ...parseOptions(
        readObject(options, pattern),
        'highlight_field',
        ['matched_fields', 'fragment_offset'],
        shared,
        context,
      ),
      pattern,
    }))
}

function parseOptions(
  body: JsonObject,
  name: string,
  ownMembers: readonly string[],
  outer: HighlightOptions,
  context: ParseContext,
): HighlightOptions {
  const read = membersOf(body, name, [...SHARED, ...ownMembers])
  for (const [key, check] of Object.entries(CHECKED)) read(key, check)
  read('fragment_offset', readInteger)
  const locale = read('boundary_scanner_locale', readString)
  // Java finds boundaries by the same rules in every language but Thai.
  if (locale && /^th\b/i.test(locale)) throw unsupported(`[boundary_scanner_locale: ${locale}]`)
  if (body.pre_tags !== undefined && body.post_tags === undefined && body.tags_schema === undefined)
    throw parsingError('pre_tags are set but post_tags are not set')
  const schema = read('tags_schema', (value, key) => readOneOf(value, key, ['default', 'styled']))
  const tags = schema ? { ...DEFAULTS, ...(schema === 'styled' && { preTag: '<em class="hlt1">' }) } : outer
  const encoder = read('encoder', readString)
  const order = read('order', readString)
  return {
    type: readType(read('type', readString) ?? outer.type),
    preTag: read('pre_tags', readFirstTag) ?? tags.preTag,
    postTag: read('post_tags', readFirstTag) ?? tags.postTag,
    escapesHtml: encoder === undefined ? outer.escapesHtml : encoder === 'html',
    fragmentCount: read('number_of_fragments', readCount) ?? outer.fragmentCount,
    fragmentSize: read('fragment_size', readInteger) ?? outer.fragmentSize,
    boundary:
      read('boundary_scanner', (value, key) => readOneOf(value, key, ['sentence', 'word', 'chars'])) ??
      outer.boundary,
    byScore: order === undefined ? outer.byScore : order.toLowerCase() === 'score',
    noMatchSize: read('no_match_size', readInteger) ?? outer.noMatchSize,
    requireFieldMatch: read('require_field_match', readBoolean) ?? outer.requireFieldMatch,
    matchedFields:
      read('matched_fields', (value, key) => readList(value).map((item) => readString(item, key))) ?? [],
    query: body.highlight_query === undefined ? outer.query : parseQuery(body.highlight_query, context),
    maxAnalyzedOffset: read('max_analyzed_offset', readMaxOffset) ?? outer.maxAnalyzedOffset,
  }
}

function readType(type: string): HighlightOptions['type'] {
  if (type === 'unified' || type === 'plain' || type === 'fvh') return type
  if (type === 'annotated' || type === 'semantic') throw unsupported(`the [${type}] highlighter`)
  throw illegalArgument(`unknown highlighter type [${type}]`)
}

function readOneOf<T extends string>(value: Json, name: string, choices: readonly T[]): T {
  const text = readString(value, name)
  const choice = choices.find((known) => known === text.toLowerCase())
  if (choice === undefined)
    throw illegalArgument(`[${name}] must be one of [${choices.join(', ')}], but was [${text}]`)
  return choice
}

function readFirstTag(value: Json, name: string): string {
  const [first] = readList(value).map((tag) => readString(tag, name))
  if (first === undefined) throw contentError('pre_tags or post_tags must not be empty')
  return first
}

function readCount(value: Json, name: string): number {
  const count = readInteger(value, name)
  if (count < 0) throw illegalArgument(`[${name}] must not be negative, but was [${count}]`)
  return count
}

function readMaxOffset(value: Json, name: string): number {
  const offset = readInteger(value, name)
  if (offset < -1 || offset === 0)
    throw illegalArgument(`[${name}] must be an integer >= -1, but not equal to zero`)
  return offset
}
