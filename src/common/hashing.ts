const FNV_PRIME = 0x01000193

/** FNV-1a over the text's UTF-16 units, as a signed 32-bit integer. */
export function hashText(text: string, salt = 0): number {
  let state = salt ^ 0x811c9dc5
  for (let at = 0; at < text.length; at++) state = Math.imul(state ^ text.charCodeAt(at), FNV_PRIME)
  return state
}

const addDigit = (state: number, digit: number): number => Math.imul(state ^ (48 + digit), FNV_PRIME)

function addFourDigits(state: number, digits: number): number {
  const high = (digits / 100) | 0
  const low = digits - 100 * high
  const half = addDigit(addDigit(state, (high / 10) | 0), high % 10)
  return addDigit(addDigit(half, (low / 10) | 0), low % 10)
}

/**
 * Gives `hashText(String(number), salt)` for 32-bit integers that are not negative, without making the text. It
 * has a table of the numbers of up to four digits, with which all others start.
 */
export function digitHasher(salt: number): (number: number) => number {
  const known = new Int32Array(10_000)
  for (let number = 0; number < known.length; number++)
    known[number] = addDigit(
      number < 10 ? hashText('', salt) : (known[(number / 10) | 0] as number),
      number % 10,
    )
  return (number) => {
    if (number < 10_000) return known[number] as number
    const upper = (number / 10_000) | 0
    const state =
      upper < 10_000
        ? (known[upper] as number)
        : addFourDigits(known[(upper / 10_000) | 0] as number, upper % 10_000)
    return addFourDigits(state, number - 10_000 * upper)
  }
}

/** MurmurHash3's finalizer: every bit of the input moves every bit of the output. */
export function mix(input: number): number {
  const first = Math.imul(input ^ (input >>> 16), 0x85ebca6b)
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35)
  return second ^ (second >>> 16)
}

/** MurmurHash3 for 32-bit machines, as a signed integer. */
export function murmur3(bytes: Uint8Array, seed: number): number {
  const rotate = (bits: number, by: number): number => (bits << by) | (bits >>> (32 - by))
  let state = seed
  for (let at = 0; at < bytes.length; at += 4) {
    const word = bytes.subarray(at, at + 4).reduce((sum, byte, place) => sum | (byte << (8 * place)), 0)
    state ^= Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593)
    if (at + 4 <= bytes.length) state = (Math.imul(rotate(state, 13), 5) + 0xe6546b64) | 0
  }
  return mix(state ^ bytes.length)
}

/** The finalizer with which Elasticsearch hashes a long: David Stafford's variant 9. */
export function mix64(input: bigint): bigint {
  const step = (bits: bigint, shift: bigint): bigint => bits ^ (bits >> shift)
  const first = BigInt.asUintN(64, step(BigInt.asUintN(64, input), 32n) * 0x4cd6944c5cc20b6dn)
  const second = BigInt.asUintN(64, step(first, 29n) * 0xfc12c5b19d3259e9n)
  return BigInt.asIntN(64, step(second, 32n))
}
