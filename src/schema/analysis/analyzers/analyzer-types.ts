// A built-in analyzer is a definition of built-in parts, as a user could write it.
import type { JsonObject } from '../../../common/json.js'
import type { ChainDefinition, Reference } from '../chain-builder.js'
import type { Family } from '../component.js'
import { readFlag, readText, words } from '../options.js'
import { LANGUAGE_ANALYZERS, stopWords } from './language-analyzers.js'

/** For the analyzers that have no stop words of their own. */
function optionalStopWords(settings: JsonObject): Reference[] {
  return (settings.stopwords ?? settings.stopwords_path) === undefined ? [] : [stopWords(settings, '_none_')]
}

function standard(settings: JsonObject): ChainDefinition {
  return {
    tokenizer: { ...settings, type: 'standard' },
    filters: ['lowercase', ...optionalStopWords(settings)],
  }
}

function pattern(settings: JsonObject): ChainDefinition {
  const lowercase = readFlag(settings, 'lowercase', true) ? ['lowercase'] : []
  return {
    tokenizer: { ...settings, type: 'pattern', group: -1 },
    filters: [...lowercase, ...optionalStopWords(settings)],
  }
}

function fingerprint(settings: JsonObject): ChainDefinition {
  return {
    tokenizer: 'standard',
    filters: [
      'lowercase',
      'asciifolding',
      ...optionalStopWords(settings),
      { ...settings, type: 'fingerprint' },
    ],
  }
}

function snowball(settings: JsonObject): ChainDefinition {
  const language = readText(settings, 'language') ?? readText(settings, 'name') ?? 'English'
  const hasStopWords = ['English', 'Dutch', 'German', 'German2', 'French'].includes(language)
  return {
    tokenizer: 'standard',
    filters: [
      ...(language === 'English' ? [{ type: 'stemmer', language: 'possessive_english' }] : []),
      language === 'Turkish' ? { type: 'lowercase', language } : 'lowercase',
      stopWords(settings, hasStopWords ? `_${language.toLowerCase().replace('2', '')}_` : '_none_'),
      { type: 'snowball', language },
    ],
  }
}

export const ANALYZERS: Family<ChainDefinition> = {
  kind: 'analyzer',
  types: {
    ...LANGUAGE_ANALYZERS,
    chinese: () => standard({ stopwords: '_english_' }),
    cjk: (settings) => ({
      tokenizer: 'standard',
      filters: ['cjk_width', 'lowercase', 'cjk_bigram', stopWords(settings, '_cjk_')],
    }),
    default: standard,
    fingerprint,
    keyword: () => ({ tokenizer: 'keyword' }),
    pattern,
    simple: () => ({ tokenizer: 'letter', filters: ['lowercase'] }),
    snowball,
    standard,
    stop: (settings) => ({ tokenizer: 'letter', filters: ['lowercase', stopWords(settings, '_english_')] }),
    whitespace: () => ({ tokenizer: 'whitespace' }),
  },
  unsupported:
    words(`basque bengali brazilian bulgarian catalan classic estonian galician greek hindi indonesian latvian
    persian serbian sorani thai
    icu_analyzer kuromoji kuromoji_completion nori phone phone-search polish smartcn ukrainian
    ik_max_word ik_smart pinyin stconvert sudachi vi_analyzer english_morphology russian_morphology`),
}
