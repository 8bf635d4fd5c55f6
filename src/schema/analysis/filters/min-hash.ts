import { checkDeadline } from '../../../common/deadline.js'
import { unsupported } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import type { TokenFilter } from '../component.js'
import { readFlag, readLength } from '../options.js'
import { createToken, TokenBuffer } from '../token-stream.js'
import { murmur128 } from './murmur3.js'

const MAX_COUNT = 2 ** 31 - 1
const MAX_FUNCTIONS = 256
const MAX_HASHES = 65_536

/** A signature for finding similar texts: for each hash function, the smallest hashes in each bucket of its range. */
export function minHashFilter(settings: JsonObject): TokenFilter {
  const hashCount = readLength(settings, 'hash_count', 1, MAX_COUNT)
  const bucketCount = readLength(settings, 'bucket_count', 512, MAX_COUNT)
  const setSize = readLength(settings, 'hash_set_size', 1, MAX_COUNT)
  if (hashCount > MAX_FUNCTIONS || hashCount * bucketCount * setSize > MAX_HASHES)
    throw unsupported(
      `a [min_hash] filter of more than [${MAX_FUNCTIONS}] functions or [${MAX_HASHES}] hashes`,
    )
  const rotates = readFlag(settings, 'with_rotation', bucketCount > 1) && setSize === 1
  const bucketSize = Math.ceil(2 ** 32 / bucketCount)
  return {
    apply(stream) {
      const hashes = stream.tokens.map(({ term }) => murmur128(Buffer.from(term, 'utf16le')))
      const endOffset = stream.tokens.at(-1)?.endOffset ?? 0
      const output = new TokenBuffer()
      for (let number = 0; number < hashCount && hashes.length > 0; number++) {
        checkDeadline()
        const buckets = Array.from({ length: bucketCount }, (): bigint[] => [])
        for (const hash of rehashed(hashes, number)) {
          const bucket = buckets[Math.floor(Number(hash >> 96n) / bucketSize)]
          if (bucket) keepSmallest(bucket, hash, setSize)
        }
        for (const hash of (rotates ? filled(buckets) : buckets).flat())
          output.add({
            ...createToken(termOf(hash, hashCount > 1 ? number : undefined), 0, endOffset, 'MIN_HASH'),
            increment: output.tokens.length === 0 ? 1 : 0,
          })
      }
      return { ...stream, tokens: output.tokens, trailingGap: 0 }
    },
  }
}

/** The hashes under one of the hash functions, each as one number of 128 bits. */
function rehashed(hashes: readonly [bigint, bigint][], number: number): bigint[] {
  const [lowSeed, highSeed] = murmur128(Buffer.of(0, 0, number >> 8, number))
  return hashes.map(
    ([low, high]) =>
      (BigInt.asUintN(64, high * 37n + highSeed) << 64n) | BigInt.asUintN(64, low * 37n + lowSeed),
  )
}

/** As in Lucene, a hash that is already in a full bucket still pushes the largest out. */
function keepSmallest(bucket: bigint[], hash: bigint, size: number): void {
  const place = bucket.findIndex((other) => other >= hash)
  if (bucket.length >= size && (place < 0 || bucket.at(-1) === hash)) return
  if (bucket.length >= size) bucket.pop()
  if (bucket[place] !== hash) bucket.splice(place < 0 ? bucket.length : place, 0, hash)
}

/** An empty bucket takes the hash of the next full one, going round at the end. */
function filled(buckets: bigint[][]): bigint[][] {
  let next = buckets.find((bucket) => bucket.length > 0) ?? []
  return buckets
    .toReversed()
    .map((bucket) => {
      if (bucket.length > 0) next = bucket
      return next
    })
    .reverse()
}

/** Eight UTF-16 units: the hash, or the function's number and as much of the hash as fits. */
function termOf(hash: bigint, number: number | undefined): string {
  const units = Array.from({ length: 8 }, (_, at) =>
    Number(BigInt.asUintN(16, hash >> BigInt(112 - 16 * at))),
  )
  return String.fromCharCode(
    ...(number === undefined ? units : [0, number, ...units.slice(0, 6)]),
  ).toWellFormed()
}
