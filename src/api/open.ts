import { ACTIONS, type ActionName } from '../actions/actions.js'
import { scanPages } from '../actions/search/scan.js'
import { closeAtExit } from '../common/at-exit.js'
import { unsupported } from '../common/errors.js'
import type { Json, JsonObject } from '../common/json.js'
import { BlockCache } from '../engine/storage/blocks/block-cache.js'
import { cloneFolder, snapshotFolder } from '../indices/copy.js'
import { Folder } from '../indices/folder.js'
import { closeContexts } from '../search/contexts/registry.js'
import { callAction } from './call-action.js'
import { check, compact } from './maintenance.js'
import { checkOpenOptions } from './open-rules.js'
import type { OpenOptions } from './options.js'
import { fromJson } from './output.js'
import { assertOpen, attachSession, sessionOf } from './perform.js'
import { toParams } from './requests.js'
import type { Store } from './store.js'
import { findFolder, makeFolder, makeTemporaryFolder, removeTemporaryFolder } from './store-folders.js'
import type { Watch } from './types/table.js'
import { pollStore } from './watch/poll.js'
import { type Poll, readWatch, startWatch } from './watch/watcher.js'

/**
 * Opens the store in a folder, which is created if need be. Several processes may have it open at once.
 * Without a folder, it gives a throw-away store that is gone once it is closed or the process exits.
 *
 * ```ts
 * const store = open('./data')
 * store.index({ index: 'shop', id: '1', document: { price: 20 } })
 * store.count({ index: 'shop' }).count // 1
 * store.close()
 * ```
 */
export function open(dir?: string, options: OpenOptions = {}): Store {
  checkOpenOptions(dir, options)
  if (dir !== undefined)
    return createStore(options.readonly ? findFolder(dir) : makeFolder(dir), options, false)
  return createStore(makeTemporaryFolder(), options, true)
}

/**
 * Opens a throw-away copy of a store, so that tests can write to a fixture without meeting each other.
 *
 * ```ts
 * const store = openCopy('test/fixtures/shop')
 * store.delete({ index: 'shop', id: '1' }) // the fixture still has it
 * store.close()
 * ```
 */
export function openCopy(dir: string, options: OpenOptions = {}): Store {
  checkOpenOptions(dir, options)
  const original = new Folder(findFolder(dir), {
    readonly: true,
    durability: 'off',
    nativeBinding: options.nativeBinding,
  })
  const copy = createStore(makeTemporaryFolder(), options, true)
  try {
    cloneFolder(original, copy.dir)
    return copy
  } catch (error) {
    copy.close()
    throw error
  } finally {
    original.close()
  }
}

function createStore(dir: string, options: OpenOptions, isThrowAway: boolean): Store {
  const {
    bigint = false,
    strict = false,
    onDeprecation = () => {},
    readonly,
    idFieldData,
    searchTimeout,
    nativeBinding,
  } = options
  const durability = options.durability ?? (isThrowAway ? 'off' : 'full')
  const cache = new BlockCache(options.cacheSize)
  const folder = new Folder(dir, { cache, readonly, idFieldData, searchTimeout, nativeBinding, durability })
  const cancelExit = isThrowAway ? closeAtExit(close) : undefined

  const watches = new Set<Watch>()

  // The interface `Store` says what each action answers, and its tests hold the two together.
  const answer = (json: Json): never => fromJson(json, bigint) as never

  function call(action: ActionName, request: unknown, transportOptions: unknown): never {
    // An `{ ignore: [404] }` left over from the official client must not go unheeded.
    if (typeof transportOptions === 'object' && transportOptions !== null)
      throw unsupported(`the official client's transport options in [${action}]`)
    return answer(callAction(store, action, request))
  }

  function close(): void {
    if (folder.closed) return
    cancelExit?.()
    for (const watch of watches) watch.stop()
    closeContexts(folder)
    folder.close()
    if (isThrowAway) removeTemporaryFolder(dir)
  }

  function* scan(params: JsonObject): Generator<never> {
    for (const hits of scanPages(sessionOf(store), params)) {
      for (const hit of hits) {
        yield answer(hit)
        // The caller's loop may have closed the store.
        if (folder.closed) assertOpen(store)
      }
    }
  }

  const store: Store = {
    dir,
    ...callsWithPrefix('', call),
    indices: callsWithPrefix('indices.', call),
    cluster: callsWithPrefix('cluster.', call),
    ilm: callsWithPrefix('ilm.', call),
    cat: callsWithPrefix('cat.', call),
    scan: (request) => scan(toParams('scan', request)),
    watch(request, callback, watchOptions) {
      const [first, listener] = readWatch(request, callback, watchOptions)
      const poll = (next: Poll) => pollStore(store, next)
      return startWatch({ poll, watches }, first, poll(first), listener) as never
    },
    snapshot: (target) => snapshotFolder(sessionOf(store).folder, makeFolder(target)),
    check: (request) => check(sessionOf(store).folder, toParams('check', request)),
    compact: (request) => compact(sessionOf(store).folder, toParams('compact', request)),
    close,
    [Symbol.dispose]: close,
  }
  attachSession(store, { folder, strict, deprecated: onDeprecation })
  return store
}

type Calls<Prefix extends string> = {
  [Name in ActionName as Name extends `${Prefix}${infer Rest}` ? Rest : never]: (request?: unknown) => never
}

/** A function for each action of one namespace. The compiler checks that none that `Store` promises is missing. */
function callsWithPrefix<Prefix extends string>(
  prefix: Prefix,
  call: (action: ActionName, request: unknown, transportOptions: unknown) => never,
): Calls<Prefix> {
  const calls = (Object.keys(ACTIONS) as ActionName[])
    .filter((action) => action.startsWith(prefix) && !action.includes('.', prefix.length))
    .map((action) => [action.slice(prefix.length), call.bind(undefined, action)])
  return Object.fromEntries(calls)
}
