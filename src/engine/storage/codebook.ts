// Compression by a table of common strings, after FSST (Boncz, Neumann and Leis, 2020). One short document
// shrinks about as much as a block of them does under zlib, and is read without its neighbours.

/** The code that says the next byte stands for itself. Every other code stands for a symbol. */
const ESCAPE = 255
const SYMBOL_BYTES = 16
const TRAINING_ROUNDS = 8

/**
 * A byte without a symbol costs two, so it comes first. Length counts only a little, or the table would
 * fill with near copies of the longest strings.
 */
const worth = ([{ length }, times]: [string, number]): number =>
  times * (length === 1 ? 4 : Math.min(length, 3))

/** The longest text, in bytes, that a codebook takes. */
export const MAX_CODED_BYTES = 4096

// One text is coded at a time, so all codebooks share their working space.
const space = Buffer.allocUnsafeSlow(2 * MAX_CODED_BYTES + SYMBOL_BYTES)
const words = new DataView(space.buffer)

/** From a node and a byte to the next node, and from a node to the code of the symbol that ends there. */
interface Trie {
  readonly next: Uint16Array
  readonly codes: Uint8Array
}

export class Codebook {
  /** Each is a string of up to 16 bytes, one to a character. Its place is its code. */
  readonly symbols: readonly string[]
  private readonly lengths = new Uint8Array(256)
  private readonly table = new DataView(new ArrayBuffer(256 * SYMBOL_BYTES))
  private trie: Trie | undefined

  constructor(symbols: readonly string[]) {
    this.symbols = symbols
    const table = Buffer.from(this.table.buffer)
    for (const [code, symbol] of symbols.entries())
      this.lengths[code] = table.write(symbol, code * SYMBOL_BYTES, 'latin1')
  }

  /** Each round codes the samples, and keeps the symbols and the pairs of them that are worth the most. */
  static train(samples: readonly Buffer[]): Codebook {
    let book = new Codebook([])
    for (let round = 1; round <= TRAINING_ROUNDS; round++) {
      const counts = new Map<string, number>()
      const count = (symbol: string): unknown => counts.set(symbol, (counts.get(symbol) ?? 0) + 1)
      for (const sample of samples) {
        let previous = ''
        for (const symbol of book.split(sample)) {
          count(symbol)
          if (previous && round < TRAINING_ROUNDS) count((previous + symbol).slice(0, SYMBOL_BYTES))
          previous = symbol
        }
      }
      const common = [...counts].filter(([, times]) => times > 1).sort((a, b) => worth(b) - worth(a))
      book = new Codebook(common.slice(0, ESCAPE).map(([symbol]) => symbol))
    }
    return book
  }

  /** The longest symbol at each step. The result is valid until the next call. */
  encode(bytes: Uint8Array): Buffer {
    this.trie ??= buildTrie(this.symbols)
    const { next, codes } = this.trie
    let end = 0
    for (let at = 0; at < bytes.length; ) {
      let code = ESCAPE
      for (let ahead = at, node = 0; ahead < bytes.length; ahead++) {
        node = next[(node << 8) | (bytes[ahead] as number)] as number
        if (node === 0) break
        if (codes[node] !== ESCAPE) code = codes[node] as number
      }
      space[end++] = code
      if (code === ESCAPE) space[end++] = bytes[at++] as number
      else at += this.lengths[code] as number
    }
    return space.subarray(0, end)
  }

  /** Reads the codes from `start` on, as UTF-8. */
  decode(codes: Uint8Array, start: number): string {
    let end = 0
    for (let at = start; at < codes.length && end <= MAX_CODED_BYTES; at++) {
      const code = codes[at] as number
      if (code === ESCAPE) {
        space[end++] = codes[++at] as number
        continue
      }
      // Four bytes at a time; the next symbol overwrites what is too much.
      const length = this.lengths[code] as number
      for (let done = 0; done < length; done += 4)
        words.setUint32(end + done, this.table.getUint32(code * SYMBOL_BYTES + done))
      end += length
    }
    return space.toString('utf8', 0, end)
  }

  private split(bytes: Buffer): string[] {
    const codes = this.encode(bytes)
    const symbols: string[] = []
    for (let at = 0; at < codes.length; at++) {
      symbols.push(this.symbols[codes[at] as number] ?? String.fromCharCode(codes[++at] as number))
    }
    return symbols
  }
}

function buildTrie(symbols: readonly string[]): Trie {
  const most = symbols.reduce((sum, { length }) => sum + length, 1)
  const trie = { next: new Uint16Array(most << 8), codes: new Uint8Array(most).fill(ESCAPE) }
  let nodes = 1
  for (const [code, symbol] of symbols.entries()) {
    let node = 0
    for (let at = 0; at < symbol.length; at++) {
      const edge = (node << 8) | symbol.charCodeAt(at)
      trie.next[edge] ||= nodes++
      node = trie.next[edge]
    }
    trie.codes[node] = code
  }
  return trie
}
