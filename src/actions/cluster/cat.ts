// Tables for people: arrays of rows in which every cell is text.

import { optional, readNumber, readObject } from '../../common/read.js'
import { attempt } from '../../indices/folder.js'
import type { Action } from '../action.js'
import { picksAlias } from '../aliases/aliases.js'
import { CLUSTER_READ, names } from '../params.js'
import { count } from '../search/count.js'
import { targetIndices } from '../targets.js'
import { type CatRow, type Columns, table } from './cat-rows.js'
import { health, readHealth } from './cluster.js'

const CAT_PARAMS = ['format', 'h', 's', 'bytes', ...CLUSTER_READ]

const INDEX_COLUMNS: Columns = [
  ['health', 'h'],
  ['status', 's'],
  ['index', 'i', 'idx'],
  ['uuid', 'id'],
  ['pri', 'p'],
  ['rep', 'r'],
  ['docs.count', 'dc'],
  ['docs.deleted', 'dd'],
  ['store.size', 'ss'],
  ['pri.store.size'],
  ['dataset.size'],
]

const ALIAS_COLUMNS: Columns = [
  ['alias', 'a'],
  ['index', 'i', 'idx'],
  ['filter', 'f'],
  ['routing.index', 'ri'],
  ['routing.search', 'rs'],
  ['is_write_index', 'w'],
]

const COUNT_COLUMNS: Columns = [
  ['epoch', 't'],
  ['timestamp', 'ts'],
  ['count', 'dc'],
]

const HEALTH_COLUMNS: Columns = [
  ['epoch', 't'],
  ['timestamp', 'ts'],
  ['cluster', 'cl'],
  ['status', 'st'],
  ['node.total', 'nt'],
  ['node.data', 'nd'],
  ['shards', 'sh'],
  ['pri', 'p'],
  ['relo', 'r'],
  ['init', 'i'],
  ['unassign', 'u'],
  ['unassign.pri', 'up'],
  ['pending_tasks', 'pt'],
  ['max_task_wait_time', 'mtwt'],
  ['active_shards_percent', 'asp'],
]

export const catHealth: Action = {
  routes: ['GET /_cat/health'],
  url: CAT_PARAMS,
  table: true,
  run(session, params) {
    const state = readObject(health.run(session, {}), 'health')
    const [active, unassigned] = [Number(state.active_shards), Number(state.unassigned_shards)]
    const percent = readNumber(state.active_shards_percent_as_number, 'percent').toFixed(1)
    const cluster = [String(state.cluster_name), String(state.status), 1, 1]
    const shards = [active, active, 0, 0, unassigned, unassigned]
    return table(HEALTH_COLUMNS, [[...timeCells(), ...cluster, ...shards, 0, '-', `${percent}%`]], params)
  },
}

export const catIndices: Action = {
  routes: ['GET /_cat/indices', 'GET /_cat/indices/{index}'],
  url: [...CAT_PARAMS, 'expand_wildcards', 'health', 'include_unloaded_segments', 'pri'],
  table: true,
  run({ folder }, params) {
    const wanted = optional(params.health, 'health', readHealth)
    const rows = targetIndices(folder, params).map((index): CatRow => {
      const row = attempt(() =>
        folder.file(index).read((reader) => {
          const size = reader.sizeInBytes()
          // Elasticsearch counts nested objects as documents here.
          return [
            'green',
            'open',
            index,
            reader.uuid,
            1,
            0,
            reader.docCount + reader.nestedCount(),
            0,
            size,
            size,
            size,
          ]
        }),
      )
      return row ?? ['red', 'open', index]
    })
    return table(
      INDEX_COLUMNS,
      rows.filter(([status]) => wanted === undefined || status === wanted),
      params,
    )
  },
}

export const catAliases: Action = {
  routes: ['GET /_cat/aliases', 'GET /_cat/aliases/{name}'],
  url: [...CAT_PARAMS, 'expand_wildcards'],
  table: true,
  run({ folder }, params) {
    const patterns = names(params, 'name')
    const indices = new Set(targetIndices(folder, params, { expandWildcards: 'all' }))
    const rows = folder.aliases
      .all()
      .filter(({ alias, index }) => indices.has(index) && picksAlias(patterns, alias))
      .map(({ alias, index, definition }) => [
        alias,
        index,
        definition.filter ? '*' : '-',
        definition.index_routing ?? '-',
        definition.search_routing ?? '-',
        String(definition.is_write_index ?? '-'),
      ])
    return table(ALIAS_COLUMNS, rows, params)
  },
}

export const catCount: Action = {
  routes: ['GET /_cat/count', 'GET /_cat/count/{index}'],
  url: CAT_PARAMS,
  table: true,
  run(session, params) {
    const counted = count(session, { index: params.index })
    return table(COUNT_COLUMNS, [[...timeCells(), counted.count]], params)
  },
}

/** The columns `epoch` and `timestamp`. */
function timeCells(): CatRow {
  const now = new Date()
  return [Math.floor(now.getTime() / 1000), now.toISOString().slice(11, 19)]
}
