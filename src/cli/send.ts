// What `request` and `run` share.
import { isObject } from '../common/json.js'
import { parseJson } from '../common/json-parser.js'
import { dispatch, requestTo } from '../rest/dispatch.js'
import type { Store } from '../store/store.js'
import type { ConsoleRequest } from './console-notation.js'
import { CliError } from './failure.js'
import { StoreSearcher } from './searcher.js'
import { print, printJson, report, warn } from './terminal.js'

export type Request = Omit<ConsoleRequest, 'line'>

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
  if (status >= 400 && isObject(error)) {
    const index = /^\/([^_/?][^/?]*)/.exec(url)?.[1] ?? '*'
    const searcher = new StoreSearcher(store, status === 400 && url.includes('/_search') ? index : '*,-*')
    report('error', await searcher.explain(error))
  } else if (status >= 400)
    report('error', new CliError(typeof error === 'string' ? error : `status ${status}`))
  const hasFailedItems = errors === true && url.includes('/_bulk')
  if (hasFailedItems) report('error', new CliError('some items of the bulk failed'))
  return status < 400 && !hasFailedItems
}
