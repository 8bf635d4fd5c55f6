// `-q`, which means the same in every command that has it.
import type { Command } from 'commander'
import type { Json } from '../common/json.js'
import { QueryStringLexer, type SyntaxToken } from '../dsl/queries/text/query-string-lexer.js'
import { attempt } from '../indices/folder.js'
import { parseObjectArgument } from './arguments.js'
import { type FieldsOf, fieldByHeading } from './field-list.js'
import { repeated } from './options.js'

export interface QueryFlags {
  readonly query?: readonly string[]
}

export function addQueryFlag(command: Command): Command {
  return command.option(
    '-q, --query <query>',
    "such as 'country:SE AND rating:>4', or JSON; repeats must all match",
    repeated,
  )
}

export const isJsonQuery = (text: string): boolean => /^\s*\{\s*"/.test(text)

/** A query as JSON, or in the `query_string` syntax. */
export function parseQueryFlag(text: string, flag: string): Json {
  return isJsonQuery(text) ? parseObjectArgument(text, flag) : { query_string: { query: text } }
}

/** What matches every `-q`, and the query of a body too. */
export function queryOf({ query = [] }: QueryFlags, ofBody?: Json): Json | undefined {
  const queries = query.map((text) => parseQueryFlag(text, '-q'))
  if (ofBody !== undefined) queries.unshift(ofBody)
  return queries.length > 1 ? { bool: { must: queries } } : queries[0]
}

/** A field's name in the `query_string` syntax, and the one word or phrase after it, if that is all it asks for. */
export interface QueriedField {
  readonly name: string
  readonly nameToken: SyntaxToken
  readonly value?: string
  readonly valueToken?: SyntaxToken
}

/** The fields that one `-q` names. A mistake in its syntax is for the search to report. */
export function queriedFields(text: string): QueriedField[] {
  if (isJsonQuery(text)) return []
  const lexer = new QueryStringLexer(text)
  const found: QueriedField[] = []
  attempt(() => {
    for (let token = lexer.next(); token.kind !== 'end'; token = lexer.next()) {
      if (token.kind !== 'term' || !lexer.take(':')) continue
      const valueToken = lexer.take('term', 'quoted')
      const value =
        valueToken &&
        lexer.unescape(valueToken.kind === 'quoted' ? valueToken.text.slice(1, -1) : valueToken.text)
      found.push({ name: lexer.unescape(token.text), nameToken: token, value, valueToken })
    }
  })
  return found
}

/** A name or a word with a backslash before each character that the syntax would act on. */
export const escapeInQuery = (text: string): string => text.replace(/[\s!():^[\]"{}~*?\\/]|^[-+]/g, '\\$&')

export function withTokenReplaced(
  text: string,
  { offset, text: written }: SyntaxToken,
  replacement: string,
): string {
  return text.slice(0, offset) + replacement + text.slice(offset + written.length)
}

/** The same query, where it names a column by its heading, with the name of its field. */
export async function withFieldNames(text: string, fields: FieldsOf): Promise<string> {
  let result = text
  for (const { name, nameToken } of queriedFields(text).reverse()) {
    const field = await fieldByHeading(name, fields)
    if (field !== name) result = withTokenReplaced(result, nameToken, escapeInQuery(field))
  }
  return result
}
