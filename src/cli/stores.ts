import { accessSync, constants, existsSync } from 'node:fs'
import type { ActionName } from '../actions/actions.js'
import { open } from '../api/open.js'
import { perform, sessionOf } from '../api/perform.js'
import type { Store } from '../api/store.js'
import { SortliteError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import { nearestName } from '../common/nearest.js'
import { readObject } from '../common/read.js'
import { CliError, errorLines } from './failure.js'
import { upgradeReporter } from './progress.js'
import { warn } from './terminal.js'

export interface StoreFlags {
  /** Absent for a throw-away store. */
  readonly data?: string
  readonly strict?: boolean
  readonly allowIdSort?: boolean
}

/** Runs `work` on the store, which must exist unless the command may `create` it. */
export async function withStore(
  { data, strict, allowIdSort }: StoreFlags,
  need: 'existing' | 'writable' | 'create',
  work: (store: Store) => Promise<void>,
): Promise<void> {
  const isThere = data !== undefined && existsSync(data)
  if (data !== undefined && !isThere && need !== 'create') {
    const hint =
      'name its folder with --data or $SORTLITE_DATA, or start one with: sortlite import INDEX FILE'
    throw new CliError(`there is no store at [${data}]`, hint)
  }
  const warned = new Set<string>()
  const onDeprecation = (message: string): void => {
    if (!warned.has(message)) warn(message)
    warned.add(message)
  }
  // Writable where that can be, so that a read too finishes the indexes of a load that was killed.
  const readonly = isThere && !isWritable(data)
  if (readonly && need !== 'existing')
    throw new CliError(`the folder [${data}] is read-only`, 'copy it, or name another with --data')
  const store = open(data, { strict, idFieldData: allowIdSort, readonly, onDeprecation })
  sessionOf(store).folder.onUpgrade = upgradeReporter()
  try {
    await work(store)
  } catch (error) {
    if (!(error instanceof SortliteError) || error.type !== 'index_not_found_exception') throw error
    throw new CliError(errorLines(error), indexHint(store, String(error.toJSON().index)))
  } finally {
    store.close()
  }
}

/** An action whose answer is an object, with every digit. */
export function ask(store: Store, action: ActionName, params: JsonObject): JsonObject {
  return readObject(perform(store, action, params), action)
}

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK)
    return true
  } catch {
    return false
  }
}

function indexHint(store: Store, wanted: string): string {
  const names = sessionOf(store).folder.indexNames()
  const nearest = nearestName(wanted, names)
  if (nearest) return `did you mean [${nearest}]?`
  return names.length > 0
    ? 'list the indices with: sortlite indices'
    : `there is no index yet in [${store.dir}]`
}
