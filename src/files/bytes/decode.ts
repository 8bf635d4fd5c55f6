import { isAscii, isUtf8, transcode } from 'node:buffer'
import { importError, quote } from '../problems.js'
import type { InputFile } from './input-file.js'

/** Turns one file's bytes into text. A final call without bytes returns what was held back. */
interface Decoder {
  decode(bytes?: Buffer): string
  /** Set by the call that met bytes it cannot read: where in its text, and why. */
  fault?: { readonly at: number; readonly reason: string }
}

export interface DecodeOptions {
  readonly encoding?: string
  note(message: string): void
  onRead?(bytes: number): void
}

/** The text of a source in large pieces, without a byte-order mark and with `\n` for every line end. */
export async function* readText(source: InputFile, options: DecodeOptions): AsyncGenerator<string> {
  let decoder: Decoder | undefined
  let line = 1
  let isStart = true
  let followsReturn = false

  const tidy = (reader: Decoder, bytes?: Buffer): string => {
    let text = reader.decode(bytes)
    if (reader.fault) {
      const before = text.slice(0, reader.fault.at).split(/\r\n?|\n/)
      const near = quote((before.at(-1) ?? '').slice(-20) + /^.{0,20}/.exec(text.slice(reader.fault.at))?.[0])
      const place = { file: source.name, line: line + before.length - 1 }
      throw importError(place, `the text at ${near} ${reader.fault.reason}`)
    }
    if (text === '') return text
    if (isStart ? text[0] === '\ufeff' : followsReturn && text[0] === '\n') text = text.slice(1)
    isStart = false
    followsReturn = text.endsWith('\r')
    if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n')
    line += countLines(text)
    return text
  }

  for await (const bytes of source.chunks(options.onRead)) {
    decoder ??= await chooseDecoder(source.name, bytes, options)
    yield tidy(decoder, bytes)
  }
  if (decoder) yield tidy(decoder)
}

export function countLines(text: string): number {
  let count = 0
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++
  return count
}

const BYTE_ORDER_MARKS = {
  efbbbf: 'utf-8',
  fffe0000: 'utf-32le',
  '0000feff': 'utf-32be',
  fffe: 'utf-16le',
  feff: 'utf-16be',
}

const OTHER_FILES = {
  '504b0304': 'a ZIP archive or a spreadsheet; unpack it, or save it as CSV',
  d0cf11e0: 'an Excel workbook; save it as CSV',
  '53514c69746520666f726d6174': 'an SQLite database; export a table as CSV or JSON',
  '5041523115': 'a Parquet file; convert it to CSV or JSON',
  '255044462d': 'a PDF document',
  '28b52ffd': 'packed with zstd; unpack it into a pipe and import -',
  fd377a585a: 'packed with xz; unpack it into a pipe and import -',
}

function bySignature(table: Record<string, string>, bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 16)
  return Object.entries(table).find(([signature]) => start.startsWith(signature))?.[1]
}

async function chooseDecoder(file: string, start: Buffer, options: DecodeOptions): Promise<Decoder> {
  const other = bySignature(OTHER_FILES, start)
  if (other) throw importError({ file }, `this is ${other}`)
  const encoding = bySignature(BYTE_ORDER_MARKS, start) ?? options.encoding ?? unmarkedUtf16(start)
  if (encoding === undefined) {
    const note = `${file} is not UTF-8 and was read as Windows-1252; --encoding names another code page`
    return new Utf8Decoder(() => options.note(note))
  }
  if (/^utf-?8$/i.test(encoding)) return new Utf8Decoder()

  const { default: iconv } = await import('iconv-lite')
  if (!iconv.encodingExists(encoding)) throw importError({ file }, `there is no encoding named [${encoding}]`)
  const stream = iconv.getDecoder(encoding, { stripBOM: false })
  // In Unicode the replacement character may be data; in a code page it can only stand for a bad byte.
  const isCodePage = !/^(utf|ucs)/i.test(encoding)
  const decoder: Decoder = {
    decode(bytes) {
      const text = bytes ? stream.write(bytes) : (stream.end() ?? '')
      const at = isCodePage ? text.indexOf('\ufffd') : -1
      if (at >= 0) decoder.fault = { at, reason: `is not ${encoding}; name the right --encoding` }
      return text
    },
  }
  return decoder
}

/** Every format starts with a few ASCII characters, and in UTF-16 half of their bytes are zero. */
function unmarkedUtf16(start: Buffer): string | undefined {
  const zeros = Array.from(start.subarray(0, 4), (byte) => (byte === 0 ? '0' : 'x')).join('')
  if (zeros === 'x0x0') return 'utf-16le'
  return zeros === '0x0x' ? 'utf-16be' : undefined
}

/** Windows-1252 is Latin-1 except at 0x80 to 0x9F. Node's own `TextDecoder` gets this wrong in some releases. */
const WINDOWS_1252 = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ'

/** What other code pages look like in Windows-1252: runs of accents, or signs within a word. */
const NOT_WESTERN =
  /\ufffd|[^\0-\x7f\xa0€£…–—‘’“”«»]{4}|(?<![a-z])[À-ÿ]{3}(?![a-z])|[a-zÀ-ÿ][ƒ†‡ˆ‰¤¦¨¬¯±¸¹³¼¾£¥¿][a-zÀ-ÿ]|[ÂÃ][\xa1-\xbf]/i

/** Reads UTF-8 or, given `onFallBack`, Windows-1252 where the first text beyond ASCII is plainly that. */
class Utf8Decoder implements Decoder {
  fault: Decoder['fault']
  private readonly onFallBack: (() => void) | undefined
  private found: 'ascii' | 'utf-8' | 'windows-1252' = 'ascii'
  private held: Buffer = Buffer.alloc(0)

  constructor(onFallBack?: () => void) {
    this.onFallBack = onFallBack
  }

  decode(next?: Buffer): string {
    const bytes = this.wholeCharacters(next)
    if (isAscii(bytes)) return bytes.toString('latin1')
    const isValid = isUtf8(bytes)
    if (this.found === 'ascii') this.found = isValid || !this.onFallBack ? 'utf-8' : 'windows-1252'
    if (this.found === 'windows-1252') return this.decodeWestern(bytes)
    // On a large piece beyond ASCII, this is nine times as fast as `toString`.
    if (isValid) return transcode(bytes, 'utf8', 'utf16le').toString('utf16le')
    const text = bytes.toString()
    const reason = 'is not UTF-8, unlike the rest; mend the file, or name its --encoding'
    this.fault = { at: text.indexOf('\ufffd'), reason }
    return text
  }

  private decodeWestern(bytes: Buffer): string {
    const text = bytes
      .toString('latin1')
      .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80))
    const at = text.search(NOT_WESTERN)
    const reason =
      'is neither all UTF-8 nor Windows-1252; name the code page with --encoding, such as windows-1251, gbk or shift_jis, or mend a file that mixes two'
    if (at >= 0) this.fault = { at, reason }
    else this.onFallBack?.()
    return text
  }

  /** Holds back the start of a character that the next bytes may finish. */
  private wholeCharacters(next: Buffer | undefined): Buffer {
    if (!next) return this.held
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, next]) : next
    const tail = bytes.subarray(-3)
    const lead = tail.findLastIndex((byte) => byte >= 0xc0)
    const mayGoOn = lead >= 0 && (tail.at(-1) ?? 0) >= 0x80
    const end = mayGoOn ? bytes.length - tail.length + lead : bytes.length
    this.held = bytes.subarray(end)
    return bytes.subarray(0, end)
  }
}
