// Tables for people: arrays of rows in which every cell is text.

import { illegalArgument, unsupported } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { optional, readString } from '../../common/read.js'
import { compareValues } from '../../common/values.js'
import { matchesPattern } from '../../common/wildcards.js'
import { attempt } from '../../indices/folder.js'
import type { Action } from '../action.js'
import { picksAlias } from '../aliases/aliases.js'
import { CLUSTER_READ, names } from '../params.js'
import { count } from '../search/count.js'
import { targetIndices } from '../targets.js'
import { readHealth } from './cluster.js'

const CAT_PARAMS = ['format', 'h', 's', 'bytes', ...CLUSTER_READ]

const BYTE_UNITS = ['b', 'kb', 'mb', 'gb', 'tb', 'pb']

/** Each column's name, then its short forms. A column whose name ends in `size` holds bytes. */
type Columns = readonly (readonly [string, ...string[]])[]

type Row = readonly (string | number | undefined)[]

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

export const catIndices: Action = {
  routes: ['GET /_cat/indices', 'GET /_cat/indices/{index}'],
  url: [...CAT_PARAMS, 'expand_wildcards', 'health', 'include_unloaded_segments', 'pri'],
  table: true,
  run({ folder }, params) {
    const health = optional(params.health, 'health', readHealth)
    const rows = targetIndices(folder, params).map((index): Row => {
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
      rows.filter(([status]) => health === undefined || status === health),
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
    const now = new Date()
    return table(
      COUNT_COLUMNS,
      [[Math.floor(now.getTime() / 1000), now.toISOString().slice(11, 19), counted.count]],
      params,
    )
  },
}

function table(columns: Columns, rows: Row[], params: JsonObject): JsonObject[] {
  if ((params.format ?? 'json') !== 'json')
    throw unsupported(`the format [${params.format}] in a library call`)
  const unit = optional(params.bytes, 'bytes', readByteUnit)
  for (const key of names(params, 's').reverse()) {
    const name = key.replace(/:(asc|desc)$/, '')
    const at = columns.findIndex((column) => column.includes(name))
    if (at < 0) throw illegalArgument(`Unable to sort by unknown sort key \`${name}\``)
    const sign = key.endsWith(':desc') ? -1 : 1
    rows.sort((a, b) => sign * compareCells(a[at], b[at]))
  }
  const shown = (params.h === undefined ? ['*'] : names(params, 'h')).flatMap((name) =>
    pickColumns(columns, name),
  )
  return rows.map((row) =>
    Object.fromEntries(
      shown.map(({ title, at }) => {
        const cell = row[at]
        if (cell === undefined) return [title, null]
        return [title, columns[at]?.[0].endsWith('size') ? bytesText(Number(cell), unit) : String(cell)]
      }),
    ),
  )
}

function pickColumns(columns: Columns, name: string): { title: string; at: number }[] {
  const picked = columns.flatMap((column, at) => {
    if (column.includes(name)) return [{ title: name, at }]
    return matchesPattern(name, column[0]) ? [{ title: column[0], at }] : []
  })
  if (picked.length === 0)
    throw unsupported(`the column [${name}]; there are [${columns.map(([title]) => title).join(', ')}]`)
  return picked
}

function compareCells(a: Row[number], b: Row[number]): number {
  return a === undefined || b === undefined
    ? Number(a !== undefined) - Number(b !== undefined)
    : compareValues(a, b)
}

/** The power of 1,024. */
function readByteUnit(value: JsonObject[string], name: string): number {
  const text = readString(value, name)
  const power = BYTE_UNITS.findIndex((unit) => unit === text || unit === `${text}b`)
  if (power < 0) throw illegalArgument(`failed to parse [${name}] with value [${text}]`)
  return power
}

function bytesText(bytes: number, unit: number | undefined): string {
  if (unit !== undefined) return String(Math.floor(bytes / 1024 ** unit))
  const power = Math.floor(Math.log2(Math.max(bytes, 1)) / 10)
  return `${Math.floor((10 * bytes) / 1024 ** power) / 10}${BYTE_UNITS[power]}`
}
