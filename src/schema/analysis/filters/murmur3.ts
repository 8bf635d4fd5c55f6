// Austin Appleby's MurmurHash3, in its 128-bit form for 64-bit machines, with a seed of 0.

const C1 = 0x87c37b91114253d5n
const C2 = 0x4cf5ad432745937fn

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value)
const rotate = (value: bigint, bits: bigint): bigint => wrap(value << bits) | (value >> (64n - bits))

export function murmur128(bytes: Buffer): [bigint, bigint] {
  const padded = Buffer.concat([bytes], (Math.floor(bytes.length / 16) + 1) * 16)
  let first = 0n
  let second = 0n
  for (let at = 0; at < padded.length; at += 16) {
    const isFullBlock = at + 16 <= bytes.length
    first ^= wrap(rotate(wrap(padded.readBigUInt64LE(at) * C1), 31n) * C2)
    if (isFullBlock) first = wrap((rotate(first, 27n) + second) * 5n + 0x52dce729n)
    second ^= wrap(rotate(wrap(padded.readBigUInt64LE(at + 8) * C2), 33n) * C1)
    if (isFullBlock) second = wrap((rotate(second, 31n) + first) * 5n + 0x38495ab5n)
  }
  const length = BigInt(bytes.length)
  const [low, high] = addTogether(first ^ length, second ^ length)
  return addTogether(avalanche(low), avalanche(high))
}

function addTogether(first: bigint, second: bigint): [bigint, bigint] {
  return [wrap(first + second), wrap(first + 2n * second)]
}

function avalanche(value: bigint): bigint {
  let mixed = wrap((value ^ (value >> 33n)) * 0xff51afd7ed558ccdn)
  mixed = wrap((mixed ^ (mixed >> 33n)) * 0xc4ceb9fe1a85ec53n)
  return mixed ^ (mixed >> 33n)
}
