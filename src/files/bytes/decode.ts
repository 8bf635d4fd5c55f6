// From bytes to text. No byte is dropped or replaced: what cannot be read is a fault.
import { isAscii, isUtf8, transcode } from 'node:buffer'
import type { Note } from '../notes.js'
import { importError } from '../problems.js'
import { markedEncoding, unreadableFormat } from './signatures.js'

/** Turns one file's bytes into text. A final call without bytes returns what was held back. */
export interface Decoder {
  /** As far as the bytes so far have shown. */
  readonly encoding: string
  decode(bytes?: Buffer): string
  /** Set by the call that met bytes it cannot read: where in its text, and why. */
  fault?: { readonly at: number; readonly reason: string }
}

/**
 * Files that go by these names are in practice in a Windows code page, which is how browsers read them too.
 * It has letters and signs, such as the euro sign, where the standard has control characters.
 */
const WINDOWS_SUPERSETS = [
  [/^(latin1|l1|iso88591|iso885911987|cp819|ibm819|cp28591|binary)$/, 'windows-1252'],
  [/^(latin5|l5|iso88599)$/, 'windows-1254'],
  [/^(iso885911|tis620)$/, 'windows-874'],
] as const

export async function chooseDecoder(
  file: string,
  start: Buffer,
  given: string | undefined,
  note: Note,
): Promise<Decoder> {
  const other = unreadableFormat(start)
  if (other) throw importError({ file }, `this is ${other}`)
  const name = markedEncoding(start) ?? given ?? unmarkedUtf16(start)
  if (name === undefined) {
    const message = `${file} is not UTF-8 and was read as Windows-1252; --encoding names another code page`
    return new Utf8Decoder(() => note(message))
  }
  const plainName = name.toLowerCase().replace(/[^a-z\d]/g, '')
  if (plainName === 'utf8') return new Utf8Decoder()

  const encoding = WINDOWS_SUPERSETS.find(([names]) => names.test(plainName))?.[1] ?? name
  const { default: iconv } = await import('iconv-lite')
  if (!iconv.encodingExists(encoding)) throw importError({ file }, `there is no encoding named [${name}]`)
  const stream = iconv.getDecoder(encoding, { stripBOM: false })
  const decode = (bytes?: Buffer): string => (bytes ? stream.write(bytes) : (stream.end() ?? ''))
  if (/^(utf16|ucs2)/.test(plainName)) return unicodeDecoder(encoding, 2, decode)
  return /^(utf32|ucs4)/.test(plainName)
    ? unicodeDecoder(encoding, 4, decode)
    : codePageDecoder(encoding, decode)
}

function codePageDecoder(encoding: string, decode: Decoder['decode']): Decoder {
  const decoder: Decoder = {
    encoding,
    decode(bytes) {
      const text = decode(bytes)
      // In a code page, these control characters and the replacement character only come of a wrong byte.
      const at = text.search(/[\x80-\x9f\ufffd]/)
      if (at >= 0) decoder.fault = { at, reason: `is not ${encoding}; name the right --encoding` }
      return text
    },
  }
  return decoder
}

function unicodeDecoder(encoding: string, unitBytes: number, decode: Decoder['decode']): Decoder {
  let byteCount = 0
  /** The first half of a surrogate pair, whose second half the next bytes may have. */
  let held = ''
  const decoder: Decoder = {
    encoding,
    decode(bytes) {
      byteCount += bytes?.length ?? 0
      const all = held + decode(bytes)
      held = bytes && /[\ud800-\udbff]/.test(all.slice(-1)) ? all.slice(-1) : ''
      const text = all.slice(0, all.length - held.length)
      if (!text.isWellFormed())
        decoder.fault = { at: text.search(/\p{Cs}/u), reason: `has half a character of ${encoding}` }
      else if (!bytes && byteCount % unitBytes !== 0)
        decoder.fault = {
          at: text.length,
          reason: `ends within a character of ${encoding}; the file is cut short`,
        }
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

  get encoding(): string {
    return this.found === 'ascii' ? 'utf-8' : this.found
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
