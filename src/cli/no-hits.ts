// A `-q` that finds nothing is often written as in SQL, or in another letter case than the data.
import { SortliteError } from '../common/errors.js'
import { isObject, type Json, type JsonObject } from '../common/json.js'
import { readList, readObject } from '../common/read.js'
import { isContainer, type ListedField } from './field-list.js'
import {
  escapeInQuery,
  isJsonQuery,
  type QueriedField,
  type QueryFlags,
  queriedFields,
  withTokenReplaced,
} from './query-flag.js'
import type { Searcher } from './searcher.js'
import { remark } from './terminal.js'

/** Each costs up to three small searches. */
const MAX_TERMS = 8

/** Says how each `-q` could be written to mean what was likely meant. Call it when nothing was found. */
export async function hintAtNoHits({ query = [] }: QueryFlags, searcher: Searcher): Promise<void> {
  for (const text of query.filter((each) => !isJsonQuery(each))) {
    const fields = await searcher.fields()
    const respelled = withQuerySyntax(text, fields)
    const reasons =
      respelled === text
        ? []
        : ['a condition is written FIELD:VALUE or FIELD:>VALUE, and joined by AND or OR']
    let better = respelled
    for (const queried of queriedFields(respelled).slice(0, MAX_TERMS).reverse()) {
      const change = await betterTerm(queried, fields, searcher)
      if (!change) continue
      better = change.apply(better)
      reasons.push(change.reason)
    }
    if (better !== text) remark(`hint: try -q ${shellWord(better)}; ${[...new Set(reasons)].join('; ')}`)
  }
}

const OPERATORS: Partial<Record<string, string>> = { '=': '', '==': '', ':=': '' }

/** Rewrites `price > 10`, `city=Oslo`, `a != 1`, `x and y`, and names with spaces or in another letter case. */
function withQuerySyntax(text: string, fields: readonly ListedField[]): string {
  const names = [...new Set(fields.filter((field) => !isContainer(field)).map(({ name }) => name))]
  if (names.length === 0) return text
  const choices = names.sort((a, b) => b.length - a.length).map((name) => name.replace(/[^\w]/g, '\\$&'))
  const quoted = String.raw`"(?:[^"\\]|\\.)*"`
  const condition = new RegExp(
    String.raw`${quoted}|(?<=^|[\s(+-])(${choices.join('|')})\s*(:\s*[<>]=?|<>|[<>!=:]=|[<>=:])\s*('[^']*'|${quoted})?|(?<=\s)(and|or|not)(?=\s)`,
    'gi',
  )
  const rewritten = text.replace(
    condition,
    (whole, written?: string, sign = '', value = '', joiner?: string) => {
      if (!written) return joiner?.toUpperCase() ?? whole
      const name = escapeInQuery(
        names.includes(written)
          ? written
          : (names.find((other) => other.toLowerCase() === written.toLowerCase()) ?? written),
      )
      const phrase = value.replace(/^'(.*)'$/s, '"$1"')
      if (sign === '!=' || sign === '<>') return `NOT ${name}:${phrase}`
      const operator = OPERATORS[sign] ?? sign.replace(/[:\s]/g, '')
      // A bound is written bare, as in `day:>2024-01-31`.
      return `${name}:${operator}${operator ? escapeInQuery(phrase.slice(1, -1)) : phrase}`
    },
  )
  // A space after the colon is allowed, so that change alone would not help.
  return rewritten.replaceAll(/:\s+/g, ':') === text.replaceAll(/:\s+/g, ':') ? text : rewritten
}

interface Change {
  readonly reason: string
  apply(query: string): string
}

/** For a keyword that no document has: the spelling that one does have, or the sub-field that has it as a word. */
async function betterTerm(
  { name, nameToken, value, valueToken }: QueriedField,
  fields: readonly ListedField[],
  searcher: Searcher,
): Promise<Change | undefined> {
  const isKeyword = fields.some((field) => field.name === name && field.type === 'keyword')
  if (!isKeyword || value === undefined || !valueToken || /^[<>]/.test(value)) return undefined
  const find = (query: JsonObject): Promise<JsonObject | undefined> => firstHit(searcher, query, name)
  if (await find({ term: { [name]: value } })) return undefined

  const hit = await find({ term: { [name]: { value, case_insensitive: true } } })
  const words = fields.find((field) => field.parent === name && field.type === 'text')?.name
  // Only ASCII letters are folded by that query, so others are looked for among the words.
  const wordHit = hit || !words ? undefined : await find({ match_phrase: { [words]: value } })
  const stored = valuesOf(hit ?? wordHit, name).find((each) => each.toLowerCase() === value.toLowerCase())
  if (stored !== undefined) {
    const spelling = escapeInQuery(stored) === stored ? stored : `"${stored.replace(/["\\]/g, '\\$&')}"`
    return {
      reason: `letter case counts in [${name}]`,
      apply: (query) => withTokenReplaced(query, valueToken, spelling),
    }
  }
  if (!wordHit || !words) return undefined
  return {
    reason: `[${name}] matches only a whole value, and [${words}] any word in it`,
    apply: (query) => withTokenReplaced(query, nameToken, escapeInQuery(words)),
  }
}

/** A hint is never worth an error. */
async function firstHit(
  searcher: Searcher,
  query: JsonObject,
  field: string,
): Promise<JsonObject | undefined> {
  try {
    const response = await searcher.search({
      query,
      size: 1,
      _source: false,
      docvalue_fields: [field],
      track_total_hits: false,
    })
    return readList(readObject(response.hits, 'hits').hits ?? []).find(isObject)
  } catch (error) {
    if (error instanceof SortliteError) return undefined
    throw error
  }
}

function valuesOf(hit: JsonObject | undefined, field: string): string[] {
  const values: Json | undefined = isObject(hit?.fields) ? hit.fields[field] : undefined
  return readList(values ?? []).map(String)
}

function shellWord(text: string): string {
  return /^[\w.:@/-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`
}
