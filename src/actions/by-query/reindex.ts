import { contentError, unsupported, validationError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { readObject, refuseUnknown } from '../../common/read.js'
import type { ScriptedDocument } from '../../dsl/scripts/write-script.js'
import { writeMember } from '../../indices/aliases.js'
import { resolveDateMath } from '../../indices/date-math-names.js'
import type { Session } from '../../indices/session.js'
import type { AddressedWrite } from '../documents/batch.js'
import { readCondition, UNCONDITIONAL, type VersionCondition } from '../documents/versions.js'
import { optionalString, readOpType, writeProblems } from '../documents/write-requests.js'
import { checkParams, flag, requiredNames } from '../params.js'
import { hitScript, requiredSource, type SourceHit } from './source-hit.js'
import { COMMON_PARAMS, writeHits } from './write-hits.js'

/** A request's `dest`. */
interface Destination {
  readonly index: string
  readonly kind: 'index' | 'create'
  readonly versionType: VersionCondition['versionType']
  readonly requireAlias: boolean
  routingOf(hit: SourceHit): string | undefined
}

type Copy = Extract<AddressedWrite, { kind: Destination['kind'] }>

export function reindex(session: Session, params: JsonObject): JsonObject {
  checkParams(params, 'reindex', [...COMMON_PARAMS, 'source', 'dest', 'script', 'require_alias'], (key) =>
    contentError(`[reindex] unknown field [${key}]`),
  )
  const { size, remote, ...search } = readObject(params.source ?? {}, 'source')
  if (remote !== undefined) throw unsupported('[source.remote] in [reindex]; use [sortlite pull]')
  refuseUnknown(search, ['index', 'query', 'sort', 'slice', '_source', 'runtime_mappings'], (key) =>
    contentError(`[source] unknown field [${key}]`),
  )
  if (search.index === undefined)
    throw validationError('use _all if you really want to copy from all existing indexes')
  if (search._source === false) throw validationError('_source:false is not supported in this context')

  const destination = readDestination(params)
  refuseSameIndex(session, requiredNames(search, 'index'), destination.index)
  const script = hitScript(session, params, 'reindex')
  return writeHits(session, params, {
    search: { ...search, version: true },
    batchSize: size,
    toWrite(hit) {
      const copy = copyOf(hit, destination)
      return script ? withChanges(copy, hit, script(hit)) : copy
    },
  })
}

function readDestination(params: JsonObject): Destination {
  const dest = readObject(params.dest ?? {}, 'dest')
  refuseUnknown(dest, ['index', 'op_type', 'version_type', 'routing'], (key) =>
    key === 'pipeline'
      ? unsupported('[dest.pipeline] in [reindex]')
      : contentError(`[dest] unknown field [${key}]`),
  )
  const index = optionalString(dest.index, 'dest.index')
  if (!index) throw validationError('index must be specified')
  const kind = readOpType(dest.op_type) ?? 'index'
  const { versionType } = readCondition(dest)
  if (versionType !== 'internal' && kind === 'create')
    throw validationError('create operations only support internal versioning. use index instead')
  const routingOf = readRouting(optionalString(dest.routing, 'dest.routing') ?? 'keep')
  return { index, kind, versionType, routingOf, requireAlias: flag(params, 'require_alias') }
}

function refuseSameIndex({ folder }: Session, sources: string[], given: string): void {
  const destination = resolveDateMath(given)
  const found = folder.find(destination)
  const target = typeof found === 'object' ? writeMember(found)?.index : destination
  if (folder.resolve(sources).some(({ name }) => name === target)) {
    throw validationError(`reindex cannot write into an index its reading from [${target}]`)
  }
}

function readRouting(rule: string): (hit: SourceHit) => string | undefined {
  if (rule === 'keep') return (hit) => hit._routing
  if (rule === 'discard') return () => undefined
  if (rule.startsWith('=')) return () => rule.slice(1)
  throw validationError('routing must be unset, [keep], [discard] or [=<some new value>]')
}

function copyOf(hit: SourceHit, { index, kind, versionType, requireAlias, routingOf }: Destination): Copy {
  return {
    kind,
    index,
    id: hit._id,
    document: requiredSource(hit),
    routing: routingOf(hit),
    requireAlias,
    condition: versionType === 'internal' ? UNCONDITIONAL : { versionType, version: hit._version },
  }
}

/** A script sees the hit's own index, version and routing. Only where it changes one does that override `dest`. */
function withChanges(copy: Copy, hit: SourceHit, changed: ScriptedDocument): AddressedWrite | 'noop' {
  const { op, index, id, version, routing, source } = changed
  if (op === 'noop') return op
  const { condition = UNCONDITIONAL } = copy
  const versioned = version === undefined ? UNCONDITIONAL : { ...condition, version }
  const address = {
    index: index === hit._index ? copy.index : index,
    routing: routing === hit._routing ? copy.routing : routing,
    condition: version === hit._version ? condition : versioned,
  }
  const write: AddressedWrite =
    op === 'delete' ? { kind: op, ...address, id: id ?? '' } : { ...copy, ...address, id, document: source }
  const problems = writeProblems(write)
  if (problems.length > 0) throw validationError(...problems)
  return write
}
