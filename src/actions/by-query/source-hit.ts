import { illegalArgument } from '../../common/errors.js'
import type { Json, JsonObject } from '../../common/json.js'
import type { Int } from '../../common/values.js'
import { parseScript } from '../../dsl/scripts/script.js'
import type { WriteUsage } from '../../dsl/scripts/write-context.js'
import { type ScriptedDocument, writeScript } from '../../dsl/scripts/write-script.js'
import type { Session } from '../../indices/session.js'
import { readSource } from '../documents/source.js'

/** A hit that a write is made from. */
export type SourceHit = {
  _index: string
  _id: string
  _routing?: string
  _source?: Json
  _version?: Int
  _seq_no?: number
}

/** Writing a hit without its source would empty the document. */
export function requiredSource({ _index, _id, _source }: SourceHit): Json {
  if (_source === undefined) throw illegalArgument(`[${_index}][${_id}] didn't store _source`)
  return _source
}

/** Compiles a request's `script`, if it has one, to a function that runs it on a hit. */
export function hitScript(
  session: Session,
  { script }: JsonObject,
  usage: WriteUsage,
): ((hit: SourceHit) => ScriptedDocument) | undefined {
  if (script === undefined) return undefined
  const run = writeScript(parseScript(script, session), usage, session.folder)
  return (hit) =>
    run({
      op: 'index',
      index: hit._index,
      id: hit._id,
      version: hit._version,
      routing: hit._routing,
      source: readSource(requiredSource(hit)).json,
    })
}
