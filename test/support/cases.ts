// Runs a conformance case: REST requests, and what Elasticsearch answers to them. See ../cases/README.md.
import { expect } from 'vitest'
import type { Store } from '../../src/api/store.js'
import { Decimal, entriesOf, isNumber, isObject, type Json, member } from '../../src/common/json.js'
import { parseJson } from '../../src/common/json-parser.js'
import { stringifyJson } from '../../src/common/json-writer.js'
import { readList, readNumber, readObject } from '../../src/common/read.js'
import { dispatch, requestTo } from '../../src/server/rest/dispatch.js'

type Load = { load: string; properties?: Json; settings?: Json; docs?: [id: Json, source: Json][] }

type Request = {
  request: string
  body?: Json
  ndjson?: Json[]
  status?: number
  ids?: Json
  sort?: Json
  scores?: Json
  tolerance?: Json
  match?: Record<string, Json>
  absent?: string[]
  error?: { type?: string; reason?: string }
  save?: Record<string, string>
}

export type Case = { name: string; steps: (Load | Request)[] }

const STEP_KEYS =
  'load properties settings docs request body ndjson status ids sort scores tolerance match absent error save'

export function runCase(store: Store, { steps }: Case): void {
  const saved = new Map<string, Json>()
  steps.forEach((step, position) => {
    expect(STEP_KEYS.split(' ')).toEqual(expect.arrayContaining(Object.keys(step)))
    if ('load' in step) load(store, step)
    else request(store, step, saved, `step ${position + 1}`)
  })
}

function load(store: Store, { load: index, properties, settings, docs = [] }: Load): void {
  const put = (path: string, json: Json): void => {
    const { status, body } = dispatch(store, requestTo('PUT', path, stringifyJson(json)))
    expect(status, `PUT ${path}: ${body}`).toBeLessThan(300)
  }
  put(`/${index}`, { settings, mappings: properties && { properties } })
  for (const [id, source] of docs)
    put(`/${index}/_doc/${encodeURIComponent(String(id))}?refresh=true`, source)
}

function request(store: Store, step: Request, saved: Map<string, Json>, label: string): void {
  const [method = '', ...url] = step.request.split(' ')
  const { status, body } = dispatch(store, requestTo(method, url.join(' '), bodyOf(step, saved)))
  const answer = body ? parseJson(body) : null
  const context = `${label}: ${body.slice(0, 600)}`

  const wanted = step.status ?? (step.error && 400)
  if (wanted) expect(status, context).toBe(wanted)
  else expect(status, context).toBeLessThan(300)

  const tolerance = readNumber(step.tolerance ?? 1e-9, 'tolerance')
  const check = (what: string, expected: Json | undefined, actual: Json | undefined): void => {
    if (expected === undefined || same(expected, actual, tolerance)) return
    const got = actual === undefined ? 'nothing' : stringifyJson(actual)
    expect.fail(`${label}: ${what}: expected ${stringifyJson(expected)}, got ${got}`)
  }
  const hits = at(answer, 'hits.hits')
  const ofHits = (key: string): Json | undefined =>
    hits && readList(hits).map((hit) => readObject(hit, 'hit')[key] ?? null)
  check('ids', step.ids, ofHits('_id'))
  check('sort', step.sort, ofHits('sort'))
  check('scores', step.scores, ofHits('_score'))
  for (const [path, value] of Object.entries(step.match ?? {}))
    check(path, fill(value, saved), at(answer, path))
  for (const path of step.absent ?? []) expect(at(answer, path), `${label}: ${path}`).toBeUndefined()

  const { type, reason } = step.error ?? {}
  if (type) expect(stringsUnder('type', answer), context).toContain(type)
  if (reason) expect(stringsUnder('reason', answer), context).toContainEqual(expect.stringContaining(reason))

  for (const [name, path] of Object.entries(step.save ?? {})) {
    const value = at(answer, path)
    if (value === undefined) expect.fail(`${label}: nothing to save at ${path}`)
    saved.set(`$${name}`, value)
  }
}

function bodyOf({ body, ndjson }: Request, saved: Map<string, Json>): string | undefined {
  if (ndjson)
    return ndjson.map((line) => `${typeof line === 'string' ? line : stringifyJson(line)}\n`).join('')
  return body === undefined || body === null ? undefined : stringifyJson(fill(body, saved))
}

function fill(value: Json, saved: Map<string, Json>): Json {
  if (Array.isArray(value)) return value.map((item) => fill(item, saved))
  if (isObject(value))
    return Object.fromEntries(entriesOf(value).map(([key, item]) => [key, fill(item, saved)]))
  return typeof value === 'string' && saved.has(value) ? (saved.get(value) ?? null) : value
}

/** An expected integer compares exactly, and an expected fraction within the relative tolerance. */
function same(expected: Json, actual: Json | undefined, tolerance: number): boolean {
  if (Array.isArray(expected)) {
    if (!Array.isArray(actual) || actual.length !== expected.length) return false
    return expected.every((item, position) => same(item, actual[position], tolerance))
  }
  if (isObject(expected)) {
    if (!isObject(actual) || entriesOf(actual).length !== entriesOf(expected).length) return false
    return entriesOf(expected).every(([key, item]) => same(item, member(actual, key), tolerance))
  }
  if (!isNumber(expected) || !isNumber(actual)) return expected === actual
  const got = actual instanceof Decimal ? actual.value : actual
  if (typeof expected === 'bigint' || Number.isInteger(expected)) {
    return (typeof got === 'bigint' || Number.isInteger(got)) && BigInt(got) === BigInt(String(expected))
  }
  const [a, b] = [readNumber(expected, 'expected'), Number(got)]
  return Math.abs(a - b) <= tolerance * Math.max(Math.abs(a), Math.abs(b))
}

function at(json: Json, path: string): Json | undefined {
  let value: Json | undefined = json
  for (const part of path.split(/(?<!\\)\./)) {
    if (Array.isArray(value)) value = /^\d+$/.test(part) ? value[Number(part)] : undefined
    else value = isObject(value) ? member(value, part.replaceAll('\\.', '.')) : undefined
  }
  return value
}

function stringsUnder(key: string, json: Json): string[] {
  if (Array.isArray(json)) return json.flatMap((item) => stringsUnder(key, item))
  if (!isObject(json)) return []
  return entriesOf(json).flatMap(([name, item]) =>
    name === key && typeof item === 'string' ? [item] : stringsUnder(key, item),
  )
}
