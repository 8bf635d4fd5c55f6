import { illegalArgument } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { readDuration, readObject } from '../../common/read.js'
import type { QueryContext } from '../../dsl/queries/query.js'
import { IndexDictionary } from '../../engine/sql/dictionary.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import { attempt, type Folder } from '../../indices/folder.js'
import type { Session } from '../../indices/session.js'
import type { IndexBoost } from '../parse/query.js'
import type { SearchRequest } from '../parse/search-request.js'
import type { Shard } from './shard.js'

/** One search that is under way: what its indices share. The searches for its inner hits share it too. */
export interface SearchTask {
  readonly session: Session
  readonly shards: readonly Shard[]
  /** `indices_boost`, by index name. */
  readonly boosts: ReadonlyMap<string, number>
  readonly now: number
  /** Fixes `Math.random()` in scripts, so that a random order holds from one page of a scroll to the next. */
  readonly seed: number
  /** The request's `timeout` or the store's default, in milliseconds; infinite for none. */
  readonly timeout: number
  /** When that time is up, by `performance.now()`. */
  readonly deadline: number
}

export function startTask(session: Session, request: SearchRequest, shards: readonly Shard[]): SearchTask {
  const timeout = resolveTimeout(session.folder, request)
  return {
    session,
    shards,
    boosts: resolveBoosts(session.folder, request),
    now: Date.now(),
    seed: Math.floor(Math.random() * 2 ** 31),
    timeout,
    deadline: performance.now() + timeout,
  }
}

/** A request's `-1` lifts the default too. A damaged catalog must not keep an index from being searched. */
function resolveTimeout(folder: Folder, request: SearchRequest): number {
  const name = 'search.default_search_timeout'
  const timeout = request.timeout ?? readDuration(attempt(() => folder.setting(name)) ?? '-1', name)
  return timeout < 0 ? Number.POSITIVE_INFINITY : timeout
}

const NO_BOOSTS: ReadonlyMap<string, number> = new Map()

/** The first entry that names an index counts. */
function resolveBoosts(
  folder: Folder,
  { indexBoosts, indexOptions }: SearchRequest,
): ReadonlyMap<string, number> {
  if (indexBoosts.length === 0) return NO_BOOSTS
  const boostsOf = ({ expression, boost }: IndexBoost): [string, number][] =>
    folder.resolve(expression, indexOptions).map(({ name }) => [name, boost])
  return new Map(indexBoosts.flatMap(boostsOf).reverse())
}

export function resolveContext(
  { session: { folder }, now }: Pick<SearchTask, 'session' | 'now'>,
  reader: IndexReader,
): QueryContext {
  return {
    index: { name: reader.name, uuid: reader.uuid },
    mapping: reader.mapping,
    settings: reader.mapping.settings,
    now,
    indexNames: () => [reader.name, ...aliasNames(folder, reader.name)],
    dictionary: new IndexDictionary(reader),
    idFieldData: () => folder.idFieldData,
    storedScript: (id) => folder.storedScript(id),
    lookup: (index, id) => lookupSource(folder, index, id),
    // Copies set these three. V8 is many times slower to add a member to a spread copy than to replace one.
    nestedPath: '',
    onNamed: undefined,
    onInnerHits: undefined,
  }
}

function aliasNames(folder: Folder, index: string): string[] {
  return folder.aliases.all().flatMap((member) => (member.index === index ? [member.alias] : []))
}

function lookupSource(folder: Folder, index: string, id: string): JsonObject | undefined {
  const [only, second] = folder.resolve(index, { allowNoIndices: false })
  if (!only || second) {
    throw illegalArgument(
      `[${index}] has more than one index associated with it, can't execute a single index op`,
    )
  }
  return folder.file(only.name).read((reader) => {
    const entry = reader.lookup(id)
    return entry && readObject(parseJson(reader.source(entry)), '_source')
  })
}
