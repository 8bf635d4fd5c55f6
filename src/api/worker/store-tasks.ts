// The thread's side of the methods of a `WorkerStore`.

import { isAction } from '../../actions/actions.js'
import { RawJson } from '../../common/json.js'
import { stringifyJson } from '../../common/json-writer.js'
import { callAction } from '../call-action.js'
import { fromJson, mayHoldLargeInteger } from '../output.js'
import type { ScanRequest } from '../types/search.js'
import { pollStore } from '../watch/poll.js'
import type { Poll, PollResult } from '../watch/watcher.js'
import type { RunningCall, Task } from './host.js'
import type { MethodCall, MethodResult, ScanBatch, ScanCall } from './protocol.js'

/** Hits in one message: enough to hide the round trip, and few enough not to stall the thread that copies them. */
const SCAN_BATCH = 256

const scans = new Map<number, Iterator<unknown>>()

export const STORE_TASKS = { call: callMethod, scan: nextHits, endScan, poll } satisfies Record<string, Task>

function callMethod({ method, request, keepsBigint }: MethodCall, call: RunningCall): MethodResult {
  const { store } = call
  const given = readRequest(request)
  // What is not an action is one of the store's own methods, such as `check`.
  if (!isAction(method)) return { value: call.runMethod(method, () => Reflect.get(store, method)(given)) }
  const answer = call.runMethod(method, () => callAction(store, method, given))
  const text = stringifyJson(answer)
  return mayHoldLargeInteger(text) ? { value: fromJson(answer, keepsBigint) } : { text }
}

/** An object stays text, which `toParams` reads with every digit. */
function readRequest(text: string): unknown {
  return text.startsWith('{') ? new RawJson(text) : JSON.parse(text)
}

function nextHits({ scan, request }: ScanCall, call: RunningCall): ScanBatch {
  if (request !== undefined) scans.set(scan, call.store.scan(readRequest(request) as ScanRequest))
  return call.read(() => {
    const hits: unknown[] = []
    while (hits.length < SCAN_BATCH) {
      const next = scans.get(scan)?.next()
      if (!next || next.done) return { hits, done: true }
      hits.push(next.value)
    }
    return { hits, done: false }
  })
}

function endScan({ scan }: ScanCall): void {
  scans.get(scan)?.return?.()
  scans.delete(scan)
}

function poll(input: Poll, call: RunningCall): PollResult {
  return call.read(() => pollStore(call.store, input))
}
