import { Matcher, type Pattern } from '../regex/pattern.js'
import { allocateCharacters, allocated, allocateElements, scanned, spend } from '../runtime/budget.js'
import { JavaArray, type JavaCollection } from '../runtime/collections.js'
import { checkIndex, checkRange } from '../runtime/exception.js'
import type { Lambda } from '../runtime/lambda.js'
import type { Classes, ClassSpec } from '../runtime/library.js'
import { compareStrings, joinValues } from '../runtime/objects.js'
import { Box, EnumConstant, JavaObject, type Value } from '../runtime/value.js'
import { enumeration } from './core.js'
import { formatText } from './format.js'
import type { Locale } from './locale.js'
import { Stream } from './stream.js'

const OUT_OF_BOUNDS = 'StringIndexOutOfBoundsException'

class StringBuilder extends JavaObject {
  readonly className: string
  text: string

  constructor(className: string, text = '') {
    super()
    this.className = className
    this.text = text
  }

  /** Replaces a range, whose end may lie beyond the text. */
  splice(from: number, to: number, inserted = ''): this {
    checkRange(from, Math.min(to, this.text.length), this.text.length, OUT_OF_BOUNDS)
    this.text = allocated(this.text.slice(0, from) + inserted + this.text.slice(to))
    return this
  }

  append(value: Value): this {
    // Each piece also costs the node that joins it to the rest.
    allocateElements(1)
    this.text += allocated(String(value))
    return this
  }

  /** Reading joins the pieces, which takes time. */
  override toString(): string {
    return scanned(this.text)
  }
}

/** A `CharSequence`. */
export type Characters = string | StringBuilder

function substring(self: Characters, from: number, to?: number): string {
  const text = String(self)
  checkRange(from, to ?? text.length, text.length, OUT_OF_BOUNDS)
  return allocated(text.slice(from, to))
}

/** At worst a search compares the whole part at every place. */
function searched(self: Characters, part: string): string {
  const text = scanned(String(self))
  spend(((text.length * part.length) / 256) | 0)
  return text
}

const indexOf = (self: Characters, part: string, from?: number): number =>
  searched(self, part).indexOf(part, from)

const lastIndexOf = (self: Characters, part: string, from?: number): number =>
  from !== undefined && from < 0 ? -1 : searched(self, part).lastIndexOf(part, from)

function split(text: string, token: string, limit = -1): string[] {
  const parts: string[] = []
  let from = 0
  for (
    let at = token ? indexOf(text, token) : -1;
    at >= 0 && parts.length + 1 !== limit;
    at = text.indexOf(token, from)
  ) {
    allocateElements(1)
    parts.push(text.slice(from, at))
    from = at + token.length
  }
  parts.push(text.slice(from))
  return parts
}

function replace(self: string, target: Characters, replacement: Characters): string {
  const token = String(target)
  return joinValues(
    token ? split(self, token) : ['', ...unitsOf(self, 'char').map(String), ''],
    String(replacement),
  )
}

function unitsOf(self: Characters, type: 'char' | 'int'): Box[] {
  const text = String(self)
  allocateElements(text.length)
  return Array.from({ length: text.length }, (_, at) => new Box(type, text.charCodeAt(at)))
}

/** Java trims control characters too, and no space beyond ASCII. */
function trim(self: string): string {
  let [from, to] = [0, scanned(self).length]
  while (from < to && self.charCodeAt(from) <= 32) from++
  while (from < to && self.charCodeAt(to - 1) <= 32) to--
  return self.slice(from, to)
}

const folded = (text: string): string => allocated(text).toUpperCase().toLowerCase()

const startsWith = (self: string, prefix: string, from = 0): boolean =>
  from >= 0 && self.startsWith(prefix, from)

function regionMatches(
  self: string,
  ignoreCase: boolean,
  from: number,
  other: string,
  otherFrom: number,
  length: number,
): boolean {
  if (from < 0 || otherFrom < 0 || from + length > self.length || otherFrom + length > other.length)
    return false
  if (length <= 0) return true
  const own = scanned(self.slice(from, from + length))
  const theirs = other.slice(otherFrom, otherFrom + length)
  return ignoreCase ? folded(own) === folded(theirs) : own === theirs
}

const SEARCHES = {
  'int indexOf(String)': indexOf,
  'int indexOf(String,int)': indexOf,
  'int lastIndexOf(String)': lastIndexOf,
  'int lastIndexOf(String,int)': lastIndexOf,
  'String substring(int)': substring,
  'String substring(int,int)': substring,
  'int codePointAt(int)': (self: Characters, at: number) =>
    String(self).codePointAt(checkIndex(at, String(self).length, OUT_OF_BOUNDS)),
}

const replacing = (times: 'all' | 'first') => (self: Characters, pattern: Pattern, change: Lambda) =>
  new Matcher(pattern, self).replace((matcher) => String(change.call(matcher)), times)

const CHAR_SEQUENCE: ClassSpec = {
  methods: {
    'int length()': (self: Characters) => (typeof self === 'string' ? self : self.text).length,
    'char charAt(int)': (self: Characters, at: number) => {
      const text = String(self)
      return text.charCodeAt(checkIndex(at, text.length, OUT_OF_BOUNDS))
    },
    'String replaceAll(Pattern,Function)': replacing('all'),
    'String replaceFirst(Pattern,Function)': replacing('first'),
    'CharSequence subSequence(int,int)': substring,
    'IntStream chars()': (self: Characters) => new Stream('IntStream', unitsOf(self, 'int')),
  },
}

const STRING: ClassSpec = {
  extends: ['CharSequence', 'Comparable'],
  methods: {
    ...SEARCHES,
    'int compareTo(String)': compareStrings,
    'int compareToIgnoreCase(String)': (self: string, other: string) =>
      compareStrings(folded(self), folded(other)),
    'boolean equalsIgnoreCase(String?)': (self: string, other: string | null) =>
      self.length === other?.length && folded(self) === folded(other),
    'boolean contentEquals(CharSequence)': (self: string, other: Characters) => self === String(other),
    'boolean contains(CharSequence)': (self: string, part: Characters) => indexOf(self, String(part)) >= 0,
    'boolean startsWith(String)': startsWith,
    'boolean startsWith(String,int)': startsWith,
    'boolean regionMatches(boolean,int,String,int,int)': regionMatches,
    'boolean regionMatches(int,String,int,int)': (
      self: string,
      ...region: [number, string, number, number]
    ) => regionMatches(self, false, ...region),
    'boolean endsWith(String)': (self: string, suffix: string) => self.endsWith(suffix),
    'boolean isEmpty()': (self: string) => self === '',
    'int codePointCount(int,int)': (self: string, from: number, to: number) =>
      [...substring(self, from, to)].length,
    'String concat(String)': (self: string, other: string) => allocated(self + other),
    'String replace(CharSequence,CharSequence)': replace,
    'String[] splitOnToken(String)': (self: string, token: string) =>
      new JavaArray('String', split(self, token)),
    'String[] splitOnToken(String,int)': (self: string, token: string, limit: number) =>
      new JavaArray('String', split(self, token, limit)),
    'char[] toCharArray()': (self: string) => new JavaArray('char', unitsOf(self, 'char')),
    'String toLowerCase()': (self: string) => allocated(self.toLowerCase()),
    'String toUpperCase()': (self: string) => allocated(self.toUpperCase()),
    'String toLowerCase(Locale)': (self: string, locale: Locale) =>
      allocated(self.toLocaleLowerCase(locale.language)),
    'String toUpperCase(Locale)': (self: string, locale: Locale) =>
      allocated(self.toLocaleUpperCase(locale.language)),
    'String trim()': trim,
    'String encodeBase64()': (self: string) => allocated(Buffer.from(self).toString('base64')),
    'String decodeBase64()': (self: string) => Buffer.from(allocated(self), 'base64').toString(),
  },
  statics: {
    'String new()': () => '',
    'String valueOf(def)': String,
    'String copyValueOf(char[])': (chars: JavaArray) => joinValues(chars.elements, ''),
    'String join(CharSequence,Iterable)': (separator: Characters, parts: JavaCollection) =>
      joinValues(parts, String(separator)),
    'String format(String,def[])': (pattern: string, args: JavaArray) => formatText(pattern, args.elements),
    'String format(Locale,String,def[])': (locale: Locale, pattern: string, args: JavaArray) =>
      formatText(pattern, args.elements, locale.language),
  },
}

const builderClass = (name: string): ClassSpec => ({
  extends: ['CharSequence'],
  methods: {
    ...SEARCHES,
    [`${name} append(def)`]: (self: StringBuilder, value: Value) => self.append(value),
    [`${name} append(CharSequence,int,int)`]: (
      self: StringBuilder,
      text: Characters,
      from: number,
      to: number,
    ) => self.append(substring(text, from, to)),
    [`${name} insert(int,def)`]: (self: StringBuilder, at: number, value: Value) =>
      self.splice(at, at, String(value)),
    [`${name} delete(int,int)`]: (self: StringBuilder, from: number, to: number) => self.splice(from, to),
    [`${name} deleteCharAt(int)`]: (self: StringBuilder, at: number) =>
      self.splice(checkIndex(at, self.text.length, OUT_OF_BOUNDS), at + 1),
    [`${name} replace(int,int,String)`]: (self: StringBuilder, from: number, to: number, text: string) =>
      self.splice(from, to, text),
    [`${name} reverse()`]: (self: StringBuilder) => {
      allocateElements(self.text.length)
      return self.splice(0, self.text.length, [...self.text].reverse().join(''))
    },
    'void setCharAt(int,char)': (self: StringBuilder, at: number, code: number) =>
      self.splice(checkIndex(at, self.text.length, OUT_OF_BOUNDS), at + 1, String.fromCharCode(code)),
    'void setLength(int)': (self: StringBuilder, length: number) => {
      allocateCharacters(checkIndex(length, Number.POSITIVE_INFINITY, OUT_OF_BOUNDS))
      self.text = self.text.slice(0, length).padEnd(length, '\0')
    },
  },
  statics: {
    [`${name} new()`]: () => new StringBuilder(name),
    [`${name} new(CharSequence)`]: (text: Characters) => new StringBuilder(name, String(text)),
  },
})

export const stringClasses = (): Classes => ({
  CharSequence: CHAR_SEQUENCE,
  String: STRING,
  StringBuilder: builderClass('StringBuilder'),
  StringBuffer: builderClass('StringBuffer'),
})

export const normalizerClasses = (): Classes => ({
  Normalizer: {
    statics: {
      'String normalize(CharSequence,Normalizer.Form)': (text: Characters, form: EnumConstant) =>
        allocated(String(text).normalize(form.name)),
    },
  },
  'Normalizer.Form': enumeration(
    'Normalizer.Form',
    ['NFD', 'NFC', 'NFKD', 'NFKC'].map((name, at) => new EnumConstant('Normalizer.Form', name, at)),
  ),
})
