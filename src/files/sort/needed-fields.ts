// Which fields of a file a search needs. It errs towards too many: a field that is left out would change the answer.
import { entriesOf, isObject, type Json, type JsonObject } from '../../common/json.js'
import { readList } from '../../common/read.js'
import { matchesPattern } from '../../common/wildcards.js'
import { QueryStringLexer, type TokenKind } from '../../dsl/queries/text/query-string-lexer.js'
import { attempt } from '../../indices/folder.js'
import { RESERVED_NAMES } from '../../schema/fields/metadata-fields.js'
import { namesForHeading } from '../field-names.js'
import type { FieldSelection } from '../inference/choose-mapping.js'

/** The queries that search every field unless they are given `fields`. */
const MULTI_FIELD_QUERIES = ['simple_query_string', 'multi_match', 'combined_fields']
/** A script that computes a field's name, or takes the whole document or source, may read any field. */
const READS_ANY_FIELD =
  /(?:\bdoc\b|\b_source\b(?:['"]\])?)(?!\s*\??\.\s*(?!get\b|keySet|values|entrySet|size|forEach)\w|\s*\[\s*(?:'[^']*'|"[^"]*"|params\.\w+)\s*\])|(?:\$|\bfield)\(\s*(?!(?:'[^']*'|"[^"]*"|params\.\w+)\s*[,)])/
const VALUE_TOKENS: readonly TokenKind[] = ['term', 'prefix', 'wildcard', 'quoted', 'regexp', 'sign', 'open']

/** Enough of the file's names to suggest one for a misspelt name. */
const MAX_OFFERED = 5000

export class NeededFields implements FieldSelection {
  /** The paths that `needs` was asked about, which are those that the files have. */
  readonly offered = new Set<string>()
  /** The paths that the search treats as nested objects, and the fields that it measures distances to. */
  readonly nestedPaths = new Set<string>()
  readonly pointFields = new Set<string>()
  /** Whether a script reads `_source`. */
  readsSource = false
  /** Every key and every string of the search, any of which may be a field's name. */
  private readonly mentions = new Set<string>()
  private readonly patterns: string[] = []
  private readonly scripts: string[] = []
  private searchesAll = false
  private readsAll = false
  private readonly answers = new Map<string, boolean>()

  constructor(search: JsonObject) {
    const { sort = [], ...others } = search
    // A sort's own words, such as `order` and `unit`, are likely names of columns too.
    for (const key of readList(sort)) this.addSortKey(key)
    for (const [key, value] of entriesOf(others)) this.addMember(key, value, true)
  }

  /** Adds a field that is needed for another reason than the search. */
  add(name: string): void {
    for (const spelling of namesForHeading(name)) this.mentions.add(spelling)
    this.answers.clear()
  }

  needs = (path: string): boolean => {
    let answer = this.answers.get(path)
    if (answer !== undefined) return answer
    answer = isMetadata(path) ? this.names(path) : this.searchesAll || this.readsAll || this.isRelated(path)
    if (this.offered.size < MAX_OFFERED) {
      this.offered.add(path)
      this.answers.set(path, answer)
    }
    return answer
  }

  names(path: string): boolean {
    return this.mentions.has(path) || this.scripts.some((script) => hasWord(script, path))
  }

  searchesWords(path: string): boolean {
    const words = `${path}.text`
    return (
      this.searchesAll || this.names(words) || this.patterns.some((pattern) => matchesPattern(pattern, words))
    )
  }

  private isRelated(path: string): boolean {
    for (const name of this.mentions)
      if (name === path || name.startsWith(`${path}.`) || path.startsWith(`${name}.`)) return true
    // A script may reach a member step by step, so all of an object that it names is needed.
    const [top = ''] = path.split('.')
    if (this.scripts.some((script) => hasWord(script, top))) return true
    // What comes after a pattern's first `*` may be in the name of a member or a sub-field.
    const starts = this.patterns.map((pattern) => pattern.slice(0, pattern.indexOf('*')))
    return starts.some((start) => path.startsWith(start) || start.startsWith(`${path}.`))
  }

  private addSortKey(key: Json): void {
    if (!isObject(key)) this.add(String(key).replace(/:(asc|desc)$/, ''))
    for (const [name, options] of isObject(key) ? entriesOf(key) : []) {
      this.add(name)
      for (const [option, value] of isObject(options) ? entriesOf(options) : []) {
        if (/^(script|nested.*)$/.test(option)) this.addMember(option, value)
        else if (/^_geo_?distance$/i.test(name) && !GEO_OPTIONS.includes(option)) {
          this.add(option)
          this.pointFields.add(option)
        }
      }
    }
  }

  /** `isParameter` says that the key is a part of the search itself, such as `query`, and so no field's name. */
  private addMember(key: string, value: Json, isParameter = false): void {
    if (!isParameter) this.addText(key)
    const options = isObject(value) ? value : {}
    if (key === 'script') {
      const source = String(options.source ?? options.inline ?? value)
      this.scripts.push(source)
      this.readsSource ||= source.includes('_source')
      this.readsAll ||= READS_ANY_FIELD.test(
        source.replace(/\bdoc\.containsKey\(\s*('[^']*'|"[^"]*")\s*\)/g, ''),
      )
    }
    // A runtime field without a script is read from the source.
    if (key === 'runtime_mappings') this.readsSource = true
    if (key === 'nested' && typeof options.path === 'string') this.nestedPaths.add(options.path)
    if (key === 'query_string') this.addQueryString(options)
    if (
      key === 'wrapper' ||
      (MULTI_FIELD_QUERIES.includes(key) && readList(options.fields ?? []).length === 0)
    )
      this.searchesAll = true
    // The text of a query or a script has been read above. As a name, any `*` in it would look like a pattern.
    const isRead = key === 'script' || key === 'query_string'
    this.addValue(isRead ? { ...options, source: undefined, inline: undefined, query: undefined } : value)
  }

  private addValue(value: Json): void {
    if (typeof value === 'string') this.addText(value)
    else if (Array.isArray(value)) for (const item of value) this.addValue(item)
    else if (isObject(value)) for (const [key, inner] of entriesOf(value)) this.addMember(key, inner)
  }

  private addText(text: string): void {
    const name = text.replace(/\^[\d.]+$/, '')
    if (name.includes('*')) this.patterns.push(name)
    this.add(name)
  }

  private addQueryString({ query, fields, default_field: defaultField }: JsonObject): void {
    const hasDefault = defaultField !== undefined || readList(fields ?? []).length > 0
    const lexer = new QueryStringLexer(String(query))
    /** For each open bracket, whether a field's name came before it. */
    const groups: boolean[] = []
    let hasField = false
    // A mistake in the syntax is for the search to report.
    attempt(() => {
      for (let token = lexer.next(); token.kind !== 'end'; token = lexer.next()) {
        const isName = lexer.peek().kind === ':'
        if (isName || token.kind === 'term') this.addText(lexer.unescape(token.text))
        if (token.kind === '(') groups.push(hasField)
        else if (token.kind === ')') groups.pop()
        else if (!isName && VALUE_TOKENS.includes(token.kind) && !hasField && !groups.includes(true))
          this.searchesAll ||= !hasDefault
        hasField = token.kind === ':'
      }
    })
  }
}

/** Whether a search means something else by this name than a field of the document. */
export const isMetadata = (path: string): boolean =>
  RESERVED_NAMES.has(path) || path === '_score' || path === '_doc'

const GEO_OPTIONS = ['order', 'unit', 'mode', 'distance_type', 'ignore_unmapped', 'validation_method']

/** Whether a script has this name with no letter or digit next to it. */
function hasWord(script: string, name: string): boolean {
  for (let at = script.indexOf(name); at >= 0 && name !== ''; at = script.indexOf(name, at + 1))
    if (!/\w/.test(script.charAt(at - 1) + script.charAt(at + name.length))) return true
  return false
}
