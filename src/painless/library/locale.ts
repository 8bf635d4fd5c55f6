import { languageTag } from '../../common/dates/date-locale.js'
import { scanned, spendOnIntl } from '../runtime/budget.js'
import type { Classes } from '../runtime/library.js'
import { hashOf } from '../runtime/objects.js'
import { JavaObject, type Value } from '../runtime/value.js'

export class Locale extends JavaObject {
  readonly className = 'Locale'
  /** Such as `de-DE`; '' for the root locale. */
  readonly tag: string

  constructor(tag: string) {
    super()
    this.tag = tag
  }

  /** The tag as `Intl` takes it. */
  get language(): string {
    spendOnIntl()
    return languageTag(scanned(this.tag))
  }

  override equals(other: Value): boolean {
    return other instanceof Locale && other.tag === this.tag
  }

  override hashCode(): number {
    return hashOf(this.tag)
  }

  override toString(): string {
    return this.tag.replaceAll('-', '_')
  }
}

const TAGS = {
  ROOT: '',
  ENGLISH: 'en',
  US: 'en-US',
  UK: 'en-GB',
  CANADA: 'en-CA',
  FRENCH: 'fr',
  FRANCE: 'fr-FR',
  GERMAN: 'de',
  GERMANY: 'de-DE',
  ITALIAN: 'it',
  ITALY: 'it-IT',
  JAPANESE: 'ja',
  JAPAN: 'ja-JP',
  KOREAN: 'ko',
  KOREA: 'ko-KR',
  CHINESE: 'zh',
  CHINA: 'zh-CN',
}

export const localeClasses = (): Classes => ({
  Locale: {
    methods: { 'String toLanguageTag()': (self: Locale) => self.tag || 'und' },
    statics: {
      ...Object.fromEntries(
        Object.entries(TAGS).map(([name, tag]) => [`Locale ${name}`, () => new Locale(tag)]),
      ),
      'Locale new(String)': (language: string) => new Locale(language),
      'Locale new(String,String)': (language: string, country: string) =>
        new Locale(`${language}-${country}`),
      'Locale forLanguageTag(String)': (tag: string) => new Locale(tag),
      'Locale getDefault()': () => new Locale(TAGS.US),
    },
  },
})
