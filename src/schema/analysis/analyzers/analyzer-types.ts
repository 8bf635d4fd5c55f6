import type { JsonObject } from '../../../common/json.js'
import type { ChainDefinition } from '../chain-builder.js'
import type { Family } from '../component.js'
import { words } from '../options.js'

function standard(settings: JsonObject): ChainDefinition {
  const stop = (settings.stopwords ?? settings.stopwords_path) ? [{ ...settings, type: 'stop' }] : []
  return { tokenizer: { ...settings, type: 'standard' }, filters: ['lowercase', ...stop] }
}

export const ANALYZERS: Family<ChainDefinition> = {
  kind: 'analyzer',
  types: {
    default: standard,
    keyword: () => ({ tokenizer: 'keyword' }),
    simple: () => ({ tokenizer: 'letter', filters: ['lowercase'] }),
    standard,
    stop: (settings) => ({ tokenizer: 'letter', filters: ['lowercase', { ...settings, type: 'stop' }] }),
    whitespace: () => ({ tokenizer: 'whitespace' }),
  },
  unsupported:
    words(`arabic armenian basque bengali brazilian bulgarian catalan chinese cjk classic czech danish dutch
    english estonian fingerprint finnish french galician german greek hindi hungarian icu_analyzer indonesian
    irish italian kuromoji latvian lithuanian nori norwegian pattern persian portuguese romanian russian serbian
    smartcn snowball sorani spanish swedish thai turkish`),
}
