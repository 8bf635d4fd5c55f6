// An id is 15 bytes as 20 characters: 42 bits of time, 48 that are random per process, and a 30-bit counter.
// The alphabet is URL-safe Base64 in ASCII order, so later ids sort later and the id index only appends.
const ALPHABET = '-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz'

/** The clock is read once per run of this many ids. */
const RUN = 64 * 64

let origin: string | undefined
let prefix = ''
let counter = 0

export function autoId(): string {
  const low = counter % RUN
  if (low === 0) {
    origin ??= Array.from(crypto.getRandomValues(new Uint8Array(8)), (byte) => digits(byte, 1)).join('')
    prefix = digits(Date.now(), 7) + origin + digits(counter / RUN, 3)
  }
  counter++
  return prefix + ALPHABET.charAt(low >> 6) + ALPHABET.charAt(low & 63)
}

function digits(value: number, length: number): string {
  const last = ALPHABET.charAt(value % 64)
  return length === 1 ? last : digits(Math.floor(value / 64), length - 1) + last
}
