/** FNV-1a over the text's UTF-16 units, as a signed 32-bit integer. */
export function hashText(text: string, salt = 0): number {
  let state = salt ^ 0x811c9dc5
  for (let at = 0; at < text.length; at++) state = Math.imul(state ^ text.charCodeAt(at), 0x01000193)
  return state
}

const DIGITS = new Uint8Array(10)

/** `hashText(String(number), salt)` for a 32-bit integer that is not negative, without making the text. */
export function hashDigits(number: number, salt: number): number {
  let digits = 0
  for (let rest = number; rest > 0 || digits === 0; rest = (rest / 10) | 0) {
    DIGITS[digits++] = 48 + (rest % 10)
  }
  let state = salt ^ 0x811c9dc5
  while (digits > 0) state = Math.imul(state ^ (DIGITS[--digits] as number), 0x01000193)
  return state
}

/** MurmurHash3's finalizer: every bit of the input moves every bit of the output. */
export function mix(input: number): number {
  const first = Math.imul(input ^ (input >>> 16), 0x85ebca6b)
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35)
  return second ^ (second >>> 16)
}
