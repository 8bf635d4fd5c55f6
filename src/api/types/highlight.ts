// The options take the type of a query as a parameter, because a query can hold them in turn, in `inner_hits`.

export interface HighlightOf<Query> extends HighlightOptions<Query> {
  /** By name or pattern. A field's own options replace those beside `fields`. */
  fields: HighlightFields<Query> | readonly HighlightFields<Query>[]
}

type HighlightFields<Query> = Partial<Record<string, HighlightField<Query>>>

interface HighlightField<Query> extends HighlightOptions<Query> {
  /** Other fields, such as `title.english`, whose matches are marked in this one's text. */
  matched_fields?: string | readonly string[]
  fragment_offset?: number
}

interface HighlightOptions<Query> {
  /** Default: `unified`. */
  type?: 'unified' | 'plain' | 'fvh' | (string & {})
  /** Default: `<em>`. Only the first is used. */
  pre_tags?: readonly string[]
  post_tags?: readonly string[]
  tags_schema?: 'default' | 'styled'
  /** `html` escapes the document's text, and not the tags. */
  encoder?: 'default' | 'html'
  /** Default: 5. With 0, each matching value is given whole. */
  number_of_fragments?: number
  /** In characters. Default: 100. */
  fragment_size?: number
  boundary_scanner?: 'sentence' | 'word' | 'chars'
  boundary_scanner_locale?: string
  /** `score` puts the best fragment first. By default they are in the order of the text. */
  order?: 'score' | 'none'
  /** How much of the start of a field to give if nothing in it matches. Default: 0. */
  no_match_size?: number
  /** With `false`, words that the query seeks in other fields are marked too. */
  require_field_match?: boolean
  /** Marks the matches of this query instead of the search's. */
  highlight_query?: Query | undefined
  /** Looks no further into a value, instead of failing on a very long one. */
  max_analyzed_offset?: number
  boundary_chars?: string
  boundary_max_scan?: number
  force_source?: boolean
  fragmenter?: 'simple' | 'span'
  highlight_filter?: boolean
  options?: Record<string, unknown>
  phrase_limit?: number
}
