// `-q`, which means the same in every command that has it.
import type { Command } from 'commander'
import type { Json } from '../common/json.js'
import { QueryStringLexer } from '../dsl/queries/text/query-string-lexer.js'
import { attempt } from '../indices/folder.js'
import { parseObjectArgument } from './arguments.js'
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

const isJsonQuery = (text: string): boolean => /^\s*\{\s*"/.test(text)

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

/** The fields that the flags name in the `query_string` syntax. A mistake in it is for the search to report. */
export function queriedFields({ query = [] }: QueryFlags): string[] {
  return query.filter((text) => !isJsonQuery(text)).flatMap((text) => attempt(() => fieldsIn(text)) ?? [])
}

function fieldsIn(text: string): string[] {
  const lexer = new QueryStringLexer(text)
  const names: string[] = []
  for (let token = lexer.next(); token.kind !== 'end'; token = lexer.next()) {
    if (token.kind === 'term' && lexer.take(':')) names.push(lexer.unescape(token.text))
  }
  return names
}
