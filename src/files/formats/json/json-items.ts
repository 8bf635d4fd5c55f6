import { LIMITS } from '../../../common/limits.js'
import { CHUNK_BYTES } from '../../bytes/input-file.js'
import { importError } from '../../problems.js'
import { type JsonItem, JsonScanner, type Surroundings, TOO_LARGE } from './json-scanner.js'

/** One value a line. Blank lines and `//` comments pass. */
export async function* jsonLines(file: string, texts: AsyncIterable<string>): AsyncGenerator<JsonItem[]> {
  let line = 0
  let rest = ''
  const toItems = (lines: string[]): JsonItem[] => {
    const items: JsonItem[] = []
    for (const written of lines) {
      const text = written.trim()
      line++
      if (text !== '' && !text.startsWith('//')) items.push({ line, text })
    }
    return items
  }
  for await (const text of texts) {
    const lines = text.split('\n')
    lines[0] = rest + lines[0]
    if (lines[0].length > LIMITS.bodyBytes) throw importError({ file, line: line + 1 }, TOO_LARGE)
    rest = lines.pop() ?? ''
    yield toItems(lines)
  }
  yield toItems([rest])
}

/**
 * The values of JSON text in any layout, without holding more than a batch of them. With a `path`, they are the
 * items of the array there; without, the items of top-level arrays, and any other top-level values.
 */
export async function* jsonItems(
  file: string,
  texts: AsyncIterable<string>,
  path: readonly string[],
  surroundings?: Surroundings,
): AsyncGenerator<JsonItem[]> {
  const scanner = new JsonScanner(file, texts, surroundings)
  let batch: JsonItem[] = []
  let size = 0
  try {
    for await (const item of scanner.items(path)) {
      batch.push(item)
      size += item.text.length
      if (size < CHUNK_BYTES) continue
      yield batch
      batch = []
      size = 0
    }
  } catch (error) {
    // The whole items before the damage are still good.
    yield batch
    throw error
  } finally {
    await scanner.close()
  }
  yield batch
}
