// Compression by a table of common strings, after FSST (Boncz, Neumann and Leis, 2020). One short document
// shrinks about as much as a block of them does under zlib, and is read without its neighbours.

/** The code that says the next byte stands for itself. Every other code stands for a symbol. */
const ESCAPE = 255
const SYMBOL_BYTES = 32
const TRAINING_ROUNDS = 12

/**
 * How much a symbol is worth keeping. A single byte counts double, because without a symbol it takes two.
 * Length does not count, or the table would fill with near copies of the longest strings.
 */
const worth = ([{ length }, times]: [string, number]): number => times * (length === 1 ? 2 : 1)

const isDigit = (character = ''): boolean => character >= '0' && character <= '9'

/** Numbers drift, as counters and dates do, so a long symbol that ran into one would soon stop matching. */
function mayJoin(first: string, second: string): boolean {
  return first !== '' && (first.length + second.length <= 3 || isDigit(first.at(-1)) === isDigit(second[0]))
}

/** The longest text, in bytes, that a codebook takes. */
export const MAX_CODED_BYTES = 4096

// One text is coded at a time, so all codebooks share their working space.
const space = Buffer.allocUnsafeSlow(2 * MAX_CODED_BYTES + SYMBOL_BYTES)
const words = new DataView(space.buffer)
const text = Buffer.allocUnsafeSlow(MAX_CODED_BYTES + SYMBOL_BYTES)
const textWords = new DataView(text.buffer)

/** Finds the symbols that a text may go on with. `ESCAPE` stands for none. */
interface SymbolIndex {
  /** By two bytes, the code of the longest symbol that starts with them. */
  readonly byPair: Uint8Array
  /** By code, the next longest symbol that starts with the same two bytes. */
  readonly shorter: Uint8Array
  /** By a byte, the code of the symbol that is just that byte. */
  readonly byByte: Uint8Array
  /** By code, the symbol's first four bytes, and a mask of those that it has. */
  readonly heads: Int32Array
  readonly masks: Int32Array
}

export class Codebook {
  /** Each is a string of up to 32 bytes, one to a character. Its place is its code. */
  readonly symbols: readonly string[]
  private readonly lengths = new Uint8Array(256)
  private readonly table = new DataView(new ArrayBuffer(256 * SYMBOL_BYTES))
  private index: SymbolIndex | undefined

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
          if (round < TRAINING_ROUNDS && mayJoin(previous, symbol))
            count((previous + symbol).slice(0, SYMBOL_BYTES))
          previous = symbol
        }
      }
      const common = [...counts].filter(([, times]) => times > 1).sort((a, b) => worth(b) - worth(a))
      book = new Codebook(common.slice(0, ESCAPE).map(([symbol]) => symbol))
    }
    return book
  }

  /** Takes the longest symbol at each step. The result is valid until the next call. */
  encode(bytes: Uint8Array): Buffer {
    this.index ??= indexSymbols(this.symbols)
    const { byPair, shorter, byByte, heads, masks } = this.index
    const { lengths } = this
    const input = textWords
    const output = space
    const { length } = bytes
    // The copy has room behind it, so whole words can be read up to its last byte.
    text.set(bytes)
    let end = 0
    for (let at = 0; at < length; ) {
      const head = input.getInt32(at)
      let code = byPair[head >>> 16] as number
      for (; code !== ESCAPE; code = shorter[code] as number) {
        if ((head & (masks[code] as number)) !== heads[code]) continue
        const size = lengths[code] as number
        if (at + size <= length && (size <= 4 || this.tailMatches(code, input, at))) break
      }
      if (code === ESCAPE) code = byByte[head >>> 24] as number
      output[end++] = code
      if (code === ESCAPE) output[end++] = bytes[at++] as number
      else at += lengths[code] as number
    }
    return space.subarray(0, end)
  }

  /** Reads the codes from `start` up to `stop`, as UTF-8. */
  decode(codes: Uint8Array, start: number, stop: number): string {
    const { lengths, table } = this
    // A bundle makes `words` a variable, which would be checked again at each use.
    const output = words
    let end = 0
    for (let at = start; at < stop && end <= MAX_CODED_BYTES; at++) {
      const code = codes[at] as number
      if (code === ESCAPE) {
        space[end++] = codes[++at] as number
        continue
      }
      // Four bytes at a time; the next symbol overwrites what is too much. Most symbols take one step.
      const length = lengths[code] as number
      const symbol = code * SYMBOL_BYTES
      output.setInt32(end, table.getInt32(symbol, true), true)
      for (let done = 4; done < length; done += 4)
        output.setInt32(end + done, table.getInt32(symbol + done, true), true)
      end += length
    }
    return space.toString('utf8', 0, end)
  }

  /** Whether the text at `at` has this symbol's bytes after the first four. It compares four at a time. */
  private tailMatches(code: number, input: DataView, at: number): boolean {
    const length = this.lengths[code] as number
    for (let done = 4; done < length; done += 4) {
      const difference = input.getInt32(at + done) ^ this.table.getInt32(code * SYMBOL_BYTES + done)
      if (difference >>> (8 * Math.max(0, done + 4 - length)) !== 0) return false
    }
    return true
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

function indexSymbols(symbols: readonly string[]): SymbolIndex {
  const empty = (length: number): Uint8Array => new Uint8Array(length).fill(ESCAPE)
  const index = {
    byPair: empty(256 * 256),
    shorter: empty(256),
    byByte: empty(256),
    heads: new Int32Array(256),
    masks: new Int32Array(256),
  }
  for (const [code, symbol] of [...symbols.entries()].sort(([, a], [, b]) => a.length - b.length)) {
    index.heads[code] = Buffer.from(symbol.padEnd(4, '\0'), 'latin1').readInt32BE()
    index.masks[code] = -1 << (8 * Math.max(0, 4 - symbol.length))
    const first = symbol.charCodeAt(0)
    if (symbol.length === 1) index.byByte[first] = code
    else {
      const pair = (first << 8) | symbol.charCodeAt(1)
      index.shorter[code] = index.byPair[pair] as number
      index.byPair[pair] = code
    }
  }
  return index
}
