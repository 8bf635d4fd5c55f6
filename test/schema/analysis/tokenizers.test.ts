import { describe, expect, it } from 'vitest'
import { chain, graphOf, offsetsOf, termsOf } from './support.js'

describe('tokenizers', () => {
  it('gives the standard types', () => {
    const tokens = chain({ tokenizer: 'standard' }).analyze('a1 3.5 東 あ カナ 한글 ไทย 😀')
    expect(tokens.map(({ type }) => type).join('')).toBe(
      '<ALPHANUM><NUM><IDEOGRAPHIC><HIRAGANA><KATAKANA><HANGUL><SOUTHEAST_ASIAN><EMOJI>',
    )
  })

  it.each([
    ['pattern', 'a_b, é-c', 'a_b:0-3 c:7-8'],
    [{ type: 'pattern', pattern: '"([^"]+)"', group: 1 }, '"a b", "c"', 'a b:1-4 c:8-9'],
    [{ type: 'pattern', pattern: 'X', flags: 'CASE_INSENSITIVE|COMMENTS' }, 'axbXc', 'a:0-1 b:2-3 c:4-5'],
    [
      { type: 'pattern', pattern: '(?<=[\\p{L}&&[^\\p{Lu}]])(?=\\p{Lu})' },
      'éBigFTP',
      'é:0-1 Big:1-4 FTP:4-7',
    ],
    [{ type: 'simple_pattern', pattern: 'a|ab|[0-9]{2}' }, 'ab123', 'ab:0-2 12:2-4'],
    [{ type: 'simple_pattern_split', pattern: '_+' }, 'a__b_', 'a:0-1 b:3-4'],
    [{ type: 'char_group', tokenize_on_chars: ['whitespace', '-', '\\n'] }, 'a-b c.d', 'a:0-1 b:2-3 c.d:4-7'],
    [
      { type: 'edge_ngram', token_chars: ['letter', 'custom'], custom_token_chars: '+' },
      'c++ 1a',
      'c:0-1 c+:0-2 a:5-6',
    ],
    ['path_hierarchy', '/a/b/', '/a:0-2 /a/b:0-4 /a/b/:0-5'],
    [{ type: 'path_hierarchy', delimiter: '-', replacement: '/', skip: 1 }, 'a-b-c', '/b:1-3 /b/c:1-5'],
    [{ type: 'path_hierarchy', delimiter: '.', reverse: true }, 'a.b.c', 'a.b.c:0-5 b.c:2-5 c:4-5'],
  ])('%j splits %j', (tokenizer, text, expected) => {
    expect(offsetsOf(chain({ tokenizer }), text)).toBe(expected)
  })

  it('puts a path and its parents at one position', () => {
    expect(graphOf(chain({ tokenizer: 'path_hierarchy' }), 'a/b')).toBe('a@0 a/b@0')
  })

  it('keeps URLs and email addresses whole', () => {
    const text = 'Mail mailto:ann.lee@example.org, see https://example.com/a?b=1 or example.net/x (not a.zzz)'
    expect(termsOf(chain({ tokenizer: 'uax_url_email' }), text).join(' ')).toBe(
      'Mail mailto ann.lee@example.org see https://example.com/a?b=1 or example.net/x not a.zzz',
    )
  })

  it.each([
    [{ type: 'pattern', pattern: '(' }, 'Unclosed group'],
    [{ type: 'pattern', flags: 'FAST' }, 'Unknown regex flag [FAST]'],
    [{ type: 'pattern', group: 1 }, 'pattern only has: 0 capturing groups'],
    [{ type: 'simple_pattern', pattern: 'a&b' }, 'does not support [&] in the simple pattern'],
    [{ type: 'path_hierarchy', delimiter: '::' }, 'delimiter must be a one char value'],
    [{ type: 'ngram', token_chars: ['leter'] }, "Unknown token type: 'leter'"],
  ])('refuses %j', (tokenizer, reason) => {
    expect(() => chain({ tokenizer })).toThrow(reason)
  })
})

describe('character filters', () => {
  const mapping = (...mappings: string[]) => ({ type: 'mapping', mappings })
  const replace = (pattern: string, replacement: string) => ({
    type: 'pattern_replace',
    pattern,
    replacement,
  })

  it.each([
    [[mapping('& => and', 'ph => f', 'p => b')], 'phip & x', 'fib:0-4 and:5-6 x:7-8'],
    [[mapping('- => \\u0020', "' =>")], "it's-a", 'its:0-4 a:5-6'],
    [[replace('(\\d+)-(?=\\d)', '$1_')], '12-34 a', '12_34:0-5 a:6-7'],
    [[replace('(a)(b)', '$21')], 'ab', 'b1:0-2'],
    [['html_strip'], '<p>W<b>or</b>d&nbsp;caf&eacute;</p>', 'Word:3-14 café:20-31'],
    [
      ['html_strip'],
      'a<script>b<c</script>d<!-- e --> &#x1F600; 1 < 2',
      'a:0-1 d:21-32 😀:33-42 1:43-44 <:45-46 2:47-48',
    ],
    [['html_strip'], '<a title="x > y">z</a>', 'z:17-22'],
    [[{ type: 'html_strip', escaped_tags: ['b'] }], '<b>a</b><br>c', '<b>a</b>:0-8 c:12-13'],
    [['html_strip', mapping('é => ee')], '<i>&eacute; a', 'ee:3-11 a:12-13'],
  ])('%j keeps the offsets of %j', (charFilters, text, expected) => {
    expect(offsetsOf(chain({ charFilters, tokenizer: 'whitespace' }), text)).toBe(expected)
  })

  it('normalizes with all but html_strip', () => {
    expect(
      chain({ charFilters: ['html_strip', mapping('a => b')], tokenizer: 'keyword' }).normalize('<a>'),
    ).toBe('<b>')
  })

  it.each([
    [mapping('a'), 'Invalid mapping rule : [a]'],
    [mapping('a => b', 'a => c'), 'match "a" was already added'],
    [{ type: 'pattern_replace' }, 'pattern is missing'],
  ])('refuses %j', (filter, reason) => {
    expect(() => chain({ charFilters: [filter], tokenizer: 'keyword' })).toThrow(reason)
  })
})
