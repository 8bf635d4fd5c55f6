// What `request` and `run` share.

import type { Store } from '../api/store.js'
import { isObject, type Json } from '../common/json.js'
import { parseJson } from '../common/json-parser.js'
import { dispatch, requestTo } from '../server/rest/dispatch.js'
import type { ConsoleRequest } from './console-notation.js'
import { CliError, errorLines } from './failure.js'
import { StoreSearcher } from './searcher.js'
import { print, printJson, report, warn } from './terminal.js'

type Request = Omit<ConsoleRequest, 'line'>

/** Whether a request is one that has a use for a store that does not exist yet. */
export function createsStore({ method, url }: Request): boolean {
  const isRead = /\/_(search|msearch|count|mget|pit|analyze|refresh)(\/|\?|$)/.test(url)
  return (method === 'PUT' || method === 'POST') && !isRead
}

/** Prints the answer, and on standard error what is wrong with it. Returns whether all went well. */
export async function send(store: Store, { method, url, body }: Request): Promise<boolean> {
  const { status, headers, body: text, warnings } = dispatch(store, requestTo(method, url, body))
  const isJson = text !== '' && headers['content-type']?.includes('json') === true
  const answer = isJson ? parseJson(text) : undefined
  if (answer !== undefined && process.stdout.isTTY) await printJson(answer)
  else await print(method === 'HEAD' ? String(status) : text.trimEnd())
  for (const warning of warnings) warn(warning)

  const { error, errors } = isObject(answer) ? answer : { error: undefined, errors: undefined }
  if (status >= 400) report('error', await failureOf(store, url, status, error))
  const hasFailedItems = errors === true && url.includes('/_bulk')
  if (hasFailedItems) report('error', new CliError('some items of the bulk failed'))
  return status < 400 && !hasFailedItems
}

async function failureOf(
  store: Store,
  url: string,
  status: number,
  error: Json | undefined,
): Promise<CliError> {
  if (!isObject(error)) return new CliError(typeof error === 'string' ? error : `status ${status}`)
  if (status !== 400 || !url.includes('/_search')) return new CliError(errorLines(error))
  const index = /^\/([^_/?][^/?]*)/.exec(url)?.[1] ?? '*'
  return new StoreSearcher(store, index).hinted(error)
}
