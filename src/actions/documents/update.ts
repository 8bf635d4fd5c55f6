// What an update makes of its document: the same document merged with `doc`, or whatever its script decides.
import { illegalArgument, SortliteError } from '../../common/errors.js'
import { type JsonObject, RawJson } from '../../common/json.js'
import { stringifyJson } from '../../common/json-writer.js'
import type { ScriptedDocument, WriteScript } from '../../dsl/scripts/write-script.js'
import { type DocumentSource, mergeObjects, readSource } from './source.js'

export type Change =
  { readonly kind: 'doc'; readonly doc: JsonObject; readonly detectNoop: boolean } | ScriptChange

interface ScriptChange {
  readonly kind: 'script'
  /** Compiling is put off until the write, so that in a bulk a bad script fails only its own item. */
  readonly compile: () => WriteScript
  /** `scripted_upsert` */
  readonly runsOnUpsert: boolean
}

type Address = Omit<ScriptedDocument, 'op' | 'source'>

/** The new source of a document whose source is `text`, or what is to happen instead of a write. */
export function applyChange(
  change: Change,
  address: Address,
  text: string,
): DocumentSource | 'noop' | 'delete' {
  const before = readSource(new RawJson(text)).json
  if (change.kind === 'doc') {
    const after = readSource(mergeObjects(before, change.doc))
    return change.detectNoop && after.text === stringifyJson(before) ? 'noop' : after
  }
  const { op, source } = runScript(change, { ...address, op: 'index', source: before })
  if (op === 'index') return readSource(source)
  return op === 'delete' ? op : 'noop'
}

/** The source to create where there is no document yet, unless the script says not to. */
export function applyUpsert(change: Change, address: Address, upsert: JsonObject): JsonObject | 'noop' {
  if (change.kind === 'doc' || !change.runsOnUpsert) return upsert
  const { op, source } = runScript(change, { ...address, op: 'create', source: upsert })
  return op === 'create' ? source : 'noop'
}

function runScript({ compile }: ScriptChange, document: ScriptedDocument): ScriptedDocument {
  try {
    return compile()(document)
  } catch (error) {
    throw error instanceof SortliteError ? illegalArgument('failed to execute script', error) : error
  }
}
