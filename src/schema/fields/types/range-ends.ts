// The ends of a range as unsigned integers in the order of their values, so that "the next value" is plus one.
import { LONG_MIN, toInt, type Value } from '../../../common/values.js'

export interface EndCodec {
  /** How many hex digits an end takes. */
  readonly digits: number
  /** The codes of an open end. */
  readonly lowest: bigint
  readonly highest: bigint
  encode(value: Value): bigint
  decode(code: bigint): Value
}

function wholeNumbers(bits: 32 | 64): EndCodec {
  const zero = bits === 64 ? -LONG_MIN : 2n ** 31n
  return {
    digits: bits / 4,
    lowest: 0n,
    highest: 2n * zero - 1n,
    encode: (value) => BigInt(value) + zero,
    decode: (code) => toInt(code - zero),
  }
}

const bytes = new DataView(new ArrayBuffer(8))

/** A negative number has all its bits flipped, and any other only its sign. */
function fractions(bits: 32 | 64): EndCodec {
  const sign = 1n << BigInt(bits - 1)
  const all = 2n * sign - 1n
  const encode = (value: Value): bigint => {
    if (bits === 64) bytes.setFloat64(0, value as number)
    else bytes.setFloat32(0, value as number)
    const raw = bytes.getBigUint64(0) >> BigInt(64 - bits)
    return raw ^ (raw >= sign ? all : sign)
  }
  const decode = (code: bigint): number => {
    bytes.setBigUint64(0, (code ^ (code >= sign ? sign : all)) << BigInt(64 - bits))
    return bits === 64 ? bytes.getFloat64(0) : bytes.getFloat32(0)
  }
  const [lowest, highest] = [encode(Number.NEGATIVE_INFINITY), encode(Number.POSITIVE_INFINITY)]
  return { digits: bits / 4, lowest, highest, encode, decode }
}

const ADDRESSES: EndCodec = {
  digits: 32,
  lowest: 0n,
  highest: 2n ** 128n - 1n,
  encode: (value) => BigInt(`0x${value}`),
  decode: (code) => code.toString(16).padStart(32, '0'),
}

/** By the type of the ends. */
export const END_CODECS = {
  integer: wholeNumbers(32),
  long: wholeNumbers(64),
  date: wholeNumbers(64),
  float: fractions(32),
  double: fractions(64),
  ip: ADDRESSES,
}
