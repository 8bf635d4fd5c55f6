import { describe, expect, test } from 'vitest'
import type { JsonObject } from '../../../src/common/json.js'
import { failure, TestIndex, withField } from './fixture.js'

describe('stored values', () => {
  test.each<[JsonObject, string, string]>([
    [{ type: 'keyword' }, '[4.0, 1e3, true, "", "a\\u0000\'\\""]', '["","1e3","4.0","a\\u0000\'\\"","true"]'],
    [{ type: 'keyword' }, '"a\\ud800"', '["a\ufffd"]'],
    [{ type: 'keyword', null_value: 'NONE', normalizer: 'lowercase' }, '[null, "B"]', '["b","none"]'],
    [{ type: 'long' }, '[-0.9, "", "1e2", 2.9, "-2.9"]', '[-2,0,2,100]'],
    [
      { type: 'long' },
      '["9223372036854775807.9", -9223372036854775808]',
      '[-9223372036854775808,9223372036854775807]',
    ],
    [{ type: 'long', null_value: 5 }, '[[""], null]', '[5,5]'],
    [{ type: 'byte' }, '[127, -128]', '[-128,127]'],
    [{ type: 'unsigned_long' }, '["18446744073709551615", 0, 1.0]', '[0,1,18446744073709551615]'],
    [{ type: 'double' }, '[0, -0.0, 4.9e-324, "1e300"]', '[-0.0,0.0,4.9E-324,1.0E300]'],
    [{ type: 'float' }, '0.1', '[0.10000000149011612]'],
    [
      { type: 'half_float' },
      '[65519, 2049, 2051, 3e-8, -1e-9]',
      '[-0.0,5.960464477539063E-8,2048.0,2052.0,65504.0]',
    ],
    [{ type: 'scaled_float', scaling_factor: 4 }, '[-0.125, 0.125, -0.375]', '[-0.25,0.0,0.25]'],
    [{ type: 'boolean' }, '["", "true"]', '[false,true]'],
    [{ type: 'date' }, '[-1, "2030"]', '["1969-12-31T23:59:59.999Z","2030-01-01T00:00:00.000Z"]'],
    [{ type: 'date', format: 'd MMMM yyyy', locale: 'de' }, '"3 März 2030"', '["3 März 2030"]'],
    [{ type: 'date_nanos' }, '"2262-04-11T23:47:16.854775807Z"', '["2262-04-11T23:47:16.854775807Z"]'],
    [{ type: 'ip' }, '["::1.2.3.4", "::FFFF:102:304", "fe80::1%eth0"]', '["::102:304","1.2.3.4","fe80::1"]'],
    [{ type: 'geo_point' }, '[[0, 0, 7], "0,0"]', '["0.0, 0.0","0.0, 0.0"]'],
    [{ type: 'binary', doc_values: true }, '"aGk="', '["aGk="]'],
  ])('%j holds %s as %s', (definition, value, stored) => {
    expect(withField(definition, value).stored('f')).toBe(`[${stored}]`)
  })

  test.each<[JsonObject, string, string]>([
    [{ type: 'keyword' }, '{"a": 1}', "Preview of field's value: '{a=1}'"],
    [{ type: 'keyword' }, `"${'é'.repeat(16384)}"`, 'immense term in field="f"'],
    [{ type: 'text', analyzer: 'keyword' }, `"${'a'.repeat(32767)}"`, 'immense term in field="f"'],
    [{ type: 'long' }, '"ten"', 'illegal_argument_exception: For input string: "ten"'],
    [{ type: 'integer' }, '"ten"', 'number_format_exception: For input string: "ten"'],
    [
      { type: 'integer' },
      '3000000000',
      'Numeric value (3000000000) out of range of int (-2147483648 - 2147483647)',
    ],
    [{ type: 'long' }, '"9223372036854775808"', 'Value [9223372036854775808] is out of range for a long'],
    [{ type: 'byte' }, '128', 'Value [128] is out of range for a byte'],
    [{ type: 'long' }, 'true', 'Current token (VALUE_TRUE) not numeric'],
    [{ type: 'long' }, '9223372036854775808', 'Numeric value (9223372036854775808) out of range of long'],
    [{ type: 'long' }, '1e999999999', 'Numeric value (1e999999999) out of range of long'],
    [{ type: 'long', coerce: false }, '"1"', 'Long value passed as String'],
    [{ type: 'integer', coerce: false }, '1.5', '1.5 cannot be converted to Integer without data loss'],
    [{ type: 'short' }, '32768', 'Numeric value (32768) out of range of Java short'],
    [{ type: 'short' }, '"32768"', 'Value [32768] is out of range for a short'],
    [{ type: 'long', ignore_malformed: true }, '{}', 'Cannot parse object as number'],
    [{ type: 'unsigned_long' }, '-1', 'out of range for unsigned long'],
    [{ type: 'unsigned_long' }, '1.5', 'has a decimal part'],
    [{ type: 'double' }, '"NaN"', '[double] supports only finite values, but got [NaN]'],
    [{ type: 'half_float' }, '65520', '[half_float] supports only finite values'],
    [{ type: 'boolean' }, '"yes"', 'only [true] or [false] are allowed'],
    [{ type: 'boolean' }, '1', 'not of boolean type'],
    [{ type: 'date' }, '"2030-02-30"', 'failed to parse date field [2030-02-30]'],
    [{ type: 'date_nanos' }, '"1969-12-31"', 'date[1969-12-31T00:00:00Z] is before the epoch in 1970'],
    [{ type: 'ip' }, '"127.1"', "'127.1' is not an IP string literal."],
    [{ type: 'geo_point' }, '"91,0"', 'illegal latitude value [91.0] for f'],
    [{ type: 'geo_point', ignore_z_value: false }, '[1, 2, 3]', 'found Z value [3.0]'],
    [{ type: 'binary', doc_values: true }, '"a!"', 'base64'],
  ])('%j refuses bad value %#', (definition, value, cause) => {
    const error = failure(() => withField(definition, value))
    expect(error).toContain(
      `document_parsing_exception: failed to parse field [f] of type [${definition.type}] in document with id '0'.`,
    )
    expect(error).toContain(cause)
  })

  test('dropped values are named in _ignored, and the others stay', () => {
    const properties = { n: { type: 'long' }, k: { type: 'keyword', ignore_above: 2 } }
    const index = new TestIndex({ properties }, { 'mapping.ignore_malformed': true })
    index.add({ n: [1, 'x'], k: 'ab' }, { n: 2, k: 'abc' })
    expect(index.stored('n')).toBe('[[1],[2]]')
    expect(index.stored('_ignored')).toBe('[["n"],["k"]]')
  })

  test('ignore_malformed wraps a point that is out of range', () => {
    const index = withField({ type: 'geo_point', ignore_malformed: true }, '"95,10"', '{"lat": 1}')
    expect(index.find({ geo_distance: { distance: '1m', f: '85,-170' } })).toEqual([0])
    expect(index.stored('_ignored')).toBe('[[],["f"]]')
  })

  test('fields shows values in their own precision', () => {
    const properties = {
      a: { type: 'float' },
      b: { type: 'scaled_float', scaling_factor: 10 },
      c: { type: 'geo_point' },
    }
    const [hit] = new TestIndex({ properties })
      .add({ a: 0.1, b: -1.25, c: [1.5, 2.5] })
      .hits({ fields: ['*'] })
    expect(hit?.fields).toEqual({ a: [0.1], b: [-1.2], c: [{ type: 'Point', coordinates: [1.5, 2.5] }] })
  })
})

describe('term and range', () => {
  const term = (f: string | number | boolean): JsonObject => ({ term: { f } })
  const range = (f: JsonObject): JsonObject => ({ range: { f } })
  const whole = ['-2', '-1', '1', '2']
  const days = ['"2030-01-01T23:59:59.999Z"', '"2030-01-02T12:00:00Z"', '"2030-01-03"']

  test.each<[string, string[], JsonObject, number[]]>([
    ['long', whole, term(1.5), []],
    ['long', whole, term('1.0'), [2]],
    ['long', whole, range({ gte: -1.5, lte: 1.5 }), [1, 2]],
    ['long', whole, range({ gt: -1.5, lt: 1.5 }), [1, 2]],
    ['long', whole, range({ gt: -2, lt: 1 }), [1]],
    ['long', ['9223372036854775807'], range({ gt: 9223372036854775807n }), []],
    ['long', ['9007199254740992', '9007199254740993'], range({ gt: '9007199254740992.5' }), [1]],
    ['byte', whole, term(1000), []],
    ['integer', whole, term(3e9), []],
    ['byte', whole, { terms: { f: [1, 1.5, 1000] } }, [2]],
    ['byte', whole, range({ gte: -1000, lte: 1000 }), [0, 1, 2, 3]],
    ['unsigned_long', ['0', '18446744073709551615'], range({ gt: -5, lt: '1e30' }), [0, 1]],
    ['unsigned_long', ['0', '18446744073709551615'], term('18446744073709551615'), [1]],
    ['float', ['0.1'], term(0.1), [0]],
    ['float', ['0.1'], range({ gt: 0.1 }), []],
    ['half_float', ['0.1'], term(0.1), [0]],
    ['half_float', ['0.1'], range({ lt: 0.1 }), [0]],
    ['double', ['-0.0', '0.0'], term(0), [1]],
    ['double', ['-0.0', '0.0'], range({ lt: 0 }), [0]],
    ['boolean', ['true', 'false'], range({ gt: false }), [0]],
    ['date', days, term('2030-01-02'), [1]],
    ['date', days, range({ gt: '2030-01-01', lte: '2030-01-02' }), [1]],
    ['date', days, range({ gte: '2030-01-01||+1d/d', lt: '2030-01-03T05:00||/d' }), [1]],
    ['date', days, range({ gte: '02/01/2030', format: 'dd/MM/yyyy', time_zone: '+01:00' }), [0, 1, 2]],
    ['date', ['5000000'], range({ gte: 2030 }), [0]],
    ['ip', ['"10.0.0.255"', '"10.0.1.0"', '"::a00:1"'], term('10.0.0.7/24'), [0]],
    ['ip', ['"10.0.0.1"', '"2001:db8::1"'], term('2001:db8::/32'), [1]],
    ['ip', ['"9.0.0.0"', '"10.0.0.0"'], range({ gt: '9.0.0.0' }), [1]],
  ])('%s of %j: %o finds %j', (type, values, query, found) => {
    expect(withField({ type }, ...values).find(query)).toEqual(found)
  })

  test('a scaled_float query multiplies in decimal', () => {
    const index = withField({ type: 'scaled_float', scaling_factor: 100 }, '79.98', '79.99', '80')
    expect(index.find(range({ lte: 79.99 }))).toEqual([0, 1])
    expect(index.find(range({ gt: 79.99 }))).toEqual([2])
  })

  test.each<[JsonObject, JsonObject, string]>([
    [{ type: 'long' }, term('ten'), 'For input string: "ten"'],
    [{ type: 'integer' }, range({ gt: 3e9 }), 'Value [3000000000] is out of range for an integer'],
    [{ type: 'integer' }, { terms: { f: [1, 3e9] } }, 'Value [3000000000] is out of range for an integer'],
    [{ type: 'boolean' }, term(1), "Can't parse boolean value [1]"],
    [{ type: 'ip' }, term('10.0.0.0/33'), 'Illegal prefix length [33]'],
    [{ type: 'geo_point' }, term('1,2'), 'do not support exact searching'],
    [{ type: 'binary' }, term('aGk='), 'Binary fields do not support searching'],
    [{ type: 'text', index: false }, term('a'), 'since it is not indexed.'],
    [
      { type: 'long', index: false, doc_values: false },
      term(1),
      'since it is not indexed nor has doc values.',
    ],
    [
      { type: 'icu_collation_keyword' },
      term('a'),
      'does not support searching the [icu_collation_keyword] field',
    ],
  ])('%j refuses %j', (definition, query, reason) => {
    expect(failure(() => withField(definition).find(query))).toContain(reason)
  })
})

describe('text', () => {
  test('a phrase spans two values only without a position gap', () => {
    const query = { match_phrase: { f: 'fox jumps' } }
    expect(withField({ type: 'text' }, '["red fox", "jumps"]').find(query)).toEqual([])
    expect(
      withField({ type: 'text', position_increment_gap: 0 }, '["red fox", "jumps"]').find(query),
    ).toEqual([0])
  })

  test('queries use the search analyzer', () => {
    const index = withField(
      { type: 'text', analyzer: 'whitespace', search_analyzer: 'standard' },
      '"Fox"',
      '"fox"',
    )
    expect(index.find({ match: { f: 'Fox' } })).toEqual([1])
  })
})

describe('icu_collation_keyword', () => {
  test.each<[JsonObject, string[]]>([
    [{}, ['a', 'A', 'ä', 'z']],
    [{ strength: 'quaternary' }, ['a', 'A', 'ä']],
    [{ strength: 'identical' }, ['a', 'a\u0001', 'A']],
    [{ language: 'sv' }, ['a', 'z', 'ä']],
    [{ language: 'de', country: 'DE', variant: '@collation=phonebook' }, ['ad', 'ä', 'af']],
    [{ numeric: true }, ['v9', 'v10']],
    [{ case_first: 'upper' }, ['A', 'a']],
    [{ alternate: 'shifted' }, ['ab', 'a-c']],
    [{ strength: 'primary', case_level: true }, ['ä', 'A']],
  ])('%j orders %j', (options, order) => {
    const values = order.toReversed().map((text) => JSON.stringify(text))
    const hits = withField({ type: 'icu_collation_keyword', ...options }, ...values).hits({ sort: 'f' })
    expect(hits.flatMap((hit) => hit.sort)).toEqual(order)
  })

  test('values that are equal at the strength tie', () => {
    const hits = withField({ type: 'icu_collation_keyword', strength: 'primary' }, '"É"', '"e"').hits({
      sort: 'f',
    })
    expect(hits.map((hit) => hit._id)).toEqual(['0', '1'])
  })
})
