import type { Json, JsonObject } from '../../common/json.js'
import type { HitBatches } from '../searcher.js'
import { jsonLine, print } from '../terminal.js'

/** The values that `pick` gives for each hit, one a line. */
export async function printLines(pages: HitBatches, pick: (hit: JsonObject) => Json[]): Promise<void> {
  for await (const page of pages) {
    const lines: string[] = []
    for (const hit of page) for (const value of pick(hit)) lines.push(jsonLine(value))
    await print(...lines)
  }
}

/** One JSON value of any length: `open`, an item a line, and `close`. */
export async function printArray(
  pages: HitBatches,
  pick: (hit: JsonObject) => Json,
  open: string,
  close: string,
): Promise<void> {
  // A line is printed once it is known whether a comma must end it. So nothing is, if the search fails at once.
  let waiting = open
  let comma = ''
  for await (const page of pages) {
    const lines: string[] = []
    for (const hit of page) {
      lines.push(waiting + comma)
      waiting = jsonLine(pick(hit))
      comma = ','
    }
    await print(...lines)
  }
  await print(waiting, close)
}
