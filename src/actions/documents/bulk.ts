import { illegalArgument, type SortliteError, unsupported, validationError } from '../../common/errors.js'
import { isObject, type Json, type JsonObject, RawJson } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { stringifyJson } from '../../common/json-writer.js'
import { optional, readBoolean, readList, tokenName } from '../../common/read.js'
import type { Session } from '../../indices/session.js'
import { parseSourceFilter, SOURCE_PARAMS, type SourceFilter } from '../../search/source-filter.js'
import type { Action } from '../action.js'
import { flag, readRefresh } from '../params.js'
import { type AddressedWrite, applyWrites, type WriteOutcome } from './batch.js'
import { EMPTY_ID, type Write } from './document-writer.js'
import { readCondition, VERSION_PARAMS } from './versions.js'
import { INGEST_PARAMS, WRITE_PARAMS, writeResponse } from './write.js'
import {
  checkRetries,
  optionalString,
  readOpType,
  readUpdate,
  readUpdateBody,
  writeProblems,
} from './write-requests.js'

const LINE_PARAMS = new Set([
  '_index',
  '_id',
  'routing',
  'op_type',
  'require_alias',
  'require_data_stream',
  'retry_on_conflict',
  '_source',
  ...VERSION_PARAMS,
])
/** Parameters of a line that would change the outcome, unless they hold the harmless value that is given here. */
const REFUSED_LINE_PARAMS = new Map([
  ['pipeline', '"_none"'],
  ['dynamic_templates', '{}'],
  ['list_executed_pipelines', 'false'],
])

const EXTRA_KEYS_WARNING =
  'A bulk action object contained multiple keys. Additional keys are currently ignored but will be rejected in a future version.'

/** More would make an error as long as the request. */
const REPORTED_PROBLEMS = 100

const STATUSES = { created: 201, updated: 200, deleted: 200, noop: 200, not_found: 404 }

/** What the request says for the lines that do not. */
interface Defaults {
  readonly index: string
  readonly routing: string | undefined
  readonly requireAlias: boolean
  readonly requireDataStream: boolean
  readonly shown: SourceFilter | undefined
}

/** A malformed action refuses the whole request before any write; a bad document fails only its item. */
export const bulk: Action = {
  routes: ['POST|PUT /_bulk', 'POST|PUT /{index}/_bulk'],
  url: [...WRITE_PARAMS, ...INGEST_PARAMS, ...SOURCE_PARAMS, 'list_executed_pipelines'],
  body: { parameter: 'operations' },
  run(session, params) {
    const start = performance.now()
    const writes = readWrites(session, readList(params.operations ?? []), {
      index: optionalString(params.index, 'index') ?? '',
      routing: optionalString(params.routing, 'routing'),
      requireAlias: flag(params, 'require_alias'),
      requireDataStream: flag(params, 'require_data_stream'),
      shown: parseSourceFilter(params),
    })
    const forcedRefresh = readRefresh(params.refresh)
    const outcomes = applyWrites(session, writes)
    return {
      errors: outcomes.some((outcome) => 'error' in outcome),
      took: Math.round(performance.now() - start),
      items: writes.map((write, at) => ({
        [write.kind]: item(write, outcomes[at] as WriteOutcome, forcedRefresh),
      })),
    }
  },
}

function item(write: Write, outcome: WriteOutcome, forcedRefresh: boolean): JsonObject {
  if ('error' in outcome) {
    return {
      _index: outcome.index,
      _id: write.id ?? null,
      status: outcome.error.status,
      error: outcome.error.toJSON(),
    }
  }
  const response = writeResponse(write, outcome, forcedRefresh)
  response.status = STATUSES[outcome.result]
  return response
}

function readWrites(session: Session, lines: readonly Json[], defaults: Defaults): AddressedWrite[] {
  const writes: AddressedWrite[] = []
  const problems: string[] = []
  let hasExtraKeys = false
  for (let at = 0; at < lines.length; at++) {
    const { kind, target, isAlone } = readAction(lines[at] ?? null, at + 1)
    hasExtraKeys ||= !isAlone
    const index = optionalString(target._index, '_index') ?? defaults.index
    const id = optionalString(target._id, '_id')
    const routing = (optionalString(target.routing, 'routing') ?? defaults.routing) || undefined
    const requireAlias = optional(target.require_alias, 'require_alias', readBoolean) ?? defaults.requireAlias
    const condition = readCondition(target)

    if (kind === 'delete') {
      writes.push({ kind, index, id: id ?? '', routing, condition })
      continue
    }
    const document = lines[++at]
    if (document === undefined)
      throw illegalArgument(`Action/metadata line [${at}] is not followed by a document`)
    if (kind !== 'update') {
      const opType = kind === 'create' ? kind : (readOpType(target.op_type) ?? kind)
      const requireDataStream =
        optional(target.require_data_stream, 'require_data_stream', readBoolean) ?? defaults.requireDataStream
      writes.push({ kind: opType, index, id, routing, condition, requireAlias, requireDataStream, document })
      continue
    }
    if (condition.version !== undefined || condition.versionType !== 'internal') {
      throw illegalArgument(
        'Update requests do not support versioning. Please use `if_seq_no` and `if_primary_term` instead',
      )
    }
    const body = readUpdateBody(document)
    const changes = readUpdate(body, session, parseSourceFilter(target) ?? defaults.shown)
    const combined = { ...target, ...body }
    problems.push(...checkRetries(combined))
    if (typeof changes === 'string') problems.push(changes)
    else
      writes.push({
        ...changes,
        index,
        id: id ?? '',
        routing,
        requireAlias,
        condition: readCondition(combined),
      })
  }
  if (hasExtraKeys) session.deprecated(EXTRA_KEYS_WARNING)
  // An empty id is found again when its document is written, where it fails only its own item.
  for (const write of writes) problems.push(...writeProblems(write).filter((problem) => problem !== EMPTY_ID))
  if (problems.length > 0) throw validationError(...problems.slice(0, REPORTED_PROBLEMS))
  if (writes.length === 0) throw validationError('no requests added')
  return writes
}

interface ActionLine {
  readonly kind: Write['kind']
  /** The parameters, less those that are `null`, which counts as absent. */
  readonly target: JsonObject
  /** No other key stands beside the action. */
  readonly isAlone: boolean
}

function readAction(json: Json, line: number): ActionLine {
  const action = json instanceof RawJson ? parseJson(json.text) : json
  if (!isObject(action)) throw malformed(line, 'START_OBJECT', tokenName(action))
  const [kind, extra] = Object.keys(action)
  if (kind === undefined) throw malformed(line, 'FIELD_NAME', 'END_OBJECT')
  if (kind !== 'index' && kind !== 'create' && kind !== 'update' && kind !== 'delete') {
    throw malformed(line, 'field [create], [delete], [index] or [update]', kind)
  }
  const given = action[kind]
  if (!isObject(given)) throw malformed(line, 'START_OBJECT or END_OBJECT', tokenName(given))

  const target: JsonObject = {}
  for (const key of Object.keys(given)) {
    const value = given[key] ?? null
    if (value === null) continue
    if (REFUSED_LINE_PARAMS.has(key)) {
      if (stringifyJson(value) === REFUSED_LINE_PARAMS.get(key)) continue
      throw unsupported(`[${key}] on action/metadata line [${line}]`)
    }
    if (key !== '_source' && (Array.isArray(value) || isObject(value))) {
      throw malformed(line, `a simple value for field [${key}]`, tokenName(value))
    }
    if (!LINE_PARAMS.has(key))
      throw illegalArgument(`Action/metadata line [${line}] contains an unknown parameter [${key}]`)
    target[key] = value
  }
  return { kind, target, isAlone: extra === undefined }
}

function malformed(line: number, expected: string, found: string): SortliteError {
  return illegalArgument(
    `Malformed action/metadata line [${line}], expected ${expected} but found [${found}]`,
  )
}
