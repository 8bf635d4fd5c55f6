// A packed column as the bytes that `docs/storage.md` describes. Reading copies almost nothing: the
// arrays are views of the blob.
import type { Codes } from '../../../dsl/resolved/blocks.js'
import { DoubleList, LongList, Progression, TextList, type ValueDictionary } from './dictionary.js'
import { type CodedValues, codesUpTo, layOut, type PackedColumn } from './pack.js'

const ARRAYS = [Uint8Array, Uint16Array, Int32Array, Float64Array, BigInt64Array] as const

type Section = Codes | Float64Array | BigInt64Array

const DICTIONARY = { progression: 0, doubles: 1, longs: 2, texts: 3 }
const LAYOUT = { single: 0, several: 1, sparse: 2 }

/** Every section starts at a multiple of this, so that it can be viewed in place. */
const ALIGNMENT = 8
/** A column with values in fewer rows than this lists those rows instead of marking the others. */
const SPARSE_SHARE = 1 / 8

/** The blob of a column with `size` rows. `rows` gives the row of each value, ascending. */
export function toBlob(values: CodedValues, rows: Codes, size: number): Buffer {
  const [kind, ...dictionary] = dictionarySections(values.dictionary)
  if (rows.length < size * SPARSE_SHARE) {
    const narrow = codesUpTo(size, rows.length)
    narrow.set(rows)
    return join([Int32Array.of(kind, LAYOUT.sparse, size), ...dictionary, values.codes, narrow])
  }
  const { codes, starts } = layOut(values, rows, size)
  const header = Int32Array.of(kind, starts ? LAYOUT.several : LAYOUT.single, size)
  return join([header, ...dictionary, codes, ...(starts ? [starts] : [])])
}

/** Throws a `RangeError` if the bytes are not those of a column. */
export function fromBlob(blob: Buffer): PackedColumn {
  const sections = new Sections(blob)
  const [kind, layout, size = 0] = sections.next(Int32Array)
  const dictionary = readDictionary(kind, sections)
  const codes = sections.nextCodes()
  if (layout === LAYOUT.sparse) return layOut({ codes, dictionary }, sections.nextCodes(), size)
  const starts = layout === LAYOUT.several ? sections.nextCodes() : undefined
  if ((starts ? starts.length - 1 : codes.length) !== size) throw new RangeError('wrong number of rows')
  return { codes, starts, dictionary }
}

function dictionarySections(dictionary: ValueDictionary): [kind: number, ...Section[]] {
  if (dictionary instanceof DoubleList) return [DICTIONARY.doubles, dictionary.values]
  if (dictionary instanceof LongList) return [DICTIONARY.longs, dictionary.values]
  if (dictionary instanceof TextList)
    return [DICTIONARY.texts, toLengths(dictionary.offsets), dictionary.utf8]
  const { size, first, step, divisor } = dictionary as Progression
  return [DICTIONARY.progression, Float64Array.of(size, first, step, divisor)]
}

function readDictionary(kind: number | undefined, sections: Sections): ValueDictionary {
  switch (kind) {
    case DICTIONARY.progression: {
      const [size = 0, first = 0, step = 1, divisor = 1] = sections.next(Float64Array)
      return new Progression(size | 0, first, step, divisor)
    }
    case DICTIONARY.doubles:
      return new DoubleList(sections.next(Float64Array))
    case DICTIONARY.longs:
      return new LongList(sections.next(BigInt64Array))
    case DICTIONARY.texts: {
      const offsets = toOffsets(sections.nextCodes())
      const { buffer, byteOffset, length } = sections.next(Uint8Array)
      return new TextList(offsets, Buffer.from(buffer, byteOffset, length))
    }
    default:
      throw new RangeError('unknown dictionary')
  }
}

/** Most texts are short, so their lengths take a quarter of the room of their offsets. */
function toLengths(offsets: Int32Array): Codes {
  const lengths = offsets.subarray(1).map((end, at) => end - (offsets[at] as number))
  const narrow = codesUpTo(
    lengths.reduce((most, length) => Math.max(most, length), 0),
    lengths.length,
  )
  narrow.set(lengths)
  return narrow
}

function toOffsets(lengths: Codes): Int32Array {
  const offsets = new Int32Array(lengths.length + 1)
  for (let at = 0; at < lengths.length; at++)
    offsets[at + 1] = (offsets[at] as number) + (lengths[at] as number)
  return offsets
}

const aligned = (bytes: number): number => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT

/** Each section is its type, its length and its elements. */
function join(sections: readonly Section[]): Buffer {
  const blob = Buffer.alloc(
    sections.reduce((sum, { byteLength }) => sum + ALIGNMENT + aligned(byteLength), 0),
  )
  let at = 0
  for (const section of sections) {
    const type = ARRAYS.findIndex((each) => section instanceof each)
    blob.writeInt32LE(type, at)
    blob.writeInt32LE(section.length, at + 4)
    blob.set(new Uint8Array(section.buffer, section.byteOffset, section.byteLength), at + ALIGNMENT)
    at += ALIGNMENT + aligned(section.byteLength)
  }
  return blob
}

class Sections {
  private readonly blob: Buffer
  private at = 0

  constructor(blob: Buffer) {
    this.blob = blob.byteOffset % ALIGNMENT === 0 ? blob : Buffer.from(new Uint8Array(blob).buffer)
  }

  next<Array extends Section>(type: new (length: number) => Array): Array {
    const section = this.read()
    if (section instanceof type) return section
    throw new RangeError('wrong type of section')
  }

  nextCodes(): Codes {
    const section = this.read()
    if (section instanceof Float64Array || section instanceof BigInt64Array) throw new RangeError('not codes')
    return section
  }

  private read(): Section {
    const { blob, at } = this
    const Type = ARRAYS[blob.readInt32LE(at)]
    const length = blob.readInt32LE(at + 4)
    this.at += ALIGNMENT + aligned(length * (Type?.BYTES_PER_ELEMENT ?? 0))
    if (!Type || this.at > blob.length) throw new RangeError('truncated section')
    return new Type(blob.buffer as ArrayBuffer, blob.byteOffset + at + ALIGNMENT, length)
  }
}
