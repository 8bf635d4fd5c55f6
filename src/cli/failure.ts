import { SortliteError } from '../common/errors.js'
import { isObject, type Json, type JsonObject } from '../common/json.js'
import { readList } from '../common/read.js'

/** A failure as the CLI words it: what went wrong, and what to try. */
export class CliError extends Error {
  /** The first line and its details. */
  readonly lines: readonly string[]
  readonly hint: string | undefined

  constructor(problem: string | readonly string[], hint?: string) {
    const lines = [problem].flat()
    super(lines.join('\n'))
    this.lines = lines
    this.hint = hint
  }
}

/** Failures of the CLI's own making, whose type would tell nobody anything. */
const OWN_TYPES = ['import_exception', 'bad_row_exception']

/** An error body's `error` for people: the cause that matters, without the layers around it. */
export function errorLines(error: SortliteError | JsonObject): string[] {
  const outer = error instanceof SortliteError ? error.toJSON() : error
  const [shard] = readList(outer.failed_shards ?? [])
  const inner = isObject(shard) ? shard.reason : outer.reason === '' ? outer.caused_by : undefined
  const { type, reason, script_stack: stack = [], caused_by: cause } = isObject(inner) ? inner : outer
  const lines = OWN_TYPES.includes(String(type)) ? [String(reason)] : `${reason} (${type})`.split(/\n\t/)
  return [...lines, ...readList(stack).map(String), ...causeLines(cause, String(reason))]
}

function causeLines(cause: Json | undefined, said: string): string[] {
  if (!isObject(cause)) return []
  const reason = String(cause.reason)
  const own = said.includes(reason) ? [] : [`caused by: ${reason}`]
  return [
    ...own,
    ...readList(cause.script_stack ?? []).map(String),
    ...causeLines(cause.caused_by, said + reason),
  ]
}
