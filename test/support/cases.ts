// Runs a conformance case: REST requests, and what Elasticsearch answers to them. See ../cases/README.md.
import { readdirSync, readFileSync } from 'node:fs'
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

/** Each file of `test/cases`: its name, and its cases. */
export function caseFiles(): [string, Case[]][] {
  const folder = new URL('../cases/', import.meta.url)
  return readdirSync(folder)
    .filter((file) => file.endsWith('.json'))
    .map((file) => [
      file.replace('.json', ''),
      parseJson(readFileSync(new URL(file, folder), 'utf8')) as Case[],
    ])
}

export interface CaseRequest {
  readonly method: string
  readonly url: string
  readonly body: string | undefined
}

export interface CaseResponse {
  readonly status: number
  readonly body: string
}

/** Yields each request, and checks the response that it is resumed with. */
type Exchange = Generator<CaseRequest, void, CaseResponse>

export function runCase(store: Store, testCase: Case): void {
  const exchange = exchangeOf(testCase)
  for (let next = exchange.next(); !next.done; ) {
    const { method, url, body } = next.value
    next = exchange.next(dispatch(store, requestTo(method, url, body)))
  }
}

/** Runs a case against a server or through a client. */
export async function runCaseWith(
  send: (request: CaseRequest) => Promise<CaseResponse>,
  testCase: Case,
): Promise<void> {
  const exchange = exchangeOf(testCase)
  for (let next = exchange.next(); !next.done; ) next = exchange.next(await send(next.value))
}

function* exchangeOf({ steps }: Case): Exchange {
  const saved = new Map<string, Json>()
  for (const [position, step] of steps.entries()) {
    expect(STEP_KEYS.split(' ')).toEqual(expect.arrayContaining(Object.keys(step)))
    yield* 'load' in step ? load(step) : request(step, saved, `step ${position + 1}`)
  }
}

function* load({ load: index, properties, settings, docs = [] }: Load): Exchange {
  const puts: [string, Json][] = [
    [`/${index}`, { settings, mappings: properties && { properties } }],
    ...docs.map(([id, source]): [string, Json] => [
      `/${index}/_doc/${encodeURIComponent(String(id))}?refresh=true`,
      source,
    ]),
  ]
  for (const [url, json] of puts) {
    const { status, body } = yield { method: 'PUT', url, body: stringifyJson(json) }
    expect(status, `PUT ${url}: ${body}`).toBeLessThan(300)
  }
}

function* request(step: Request, saved: Map<string, Json>, label: string): Exchange {
  const [method = '', ...url] = step.request.split(' ')
  const { status, body } = yield { method, url: url.join(' '), body: bodyOf(step, saved) }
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
