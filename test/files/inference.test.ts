import { describe, expect, test } from 'vitest'
import { column, imported, lines, sortValues } from './importing.js'

describe('a column', () => {
  test.each<[string[], string, unknown[]]>([
    [['10', '9'], 'long', [9, 10]],
    [['11', '9', '10.5'], 'double', [9, 10.5, 11]],
    [['1,234,567', '1,000'], 'long', [1000, 1234567]],
    [['1.234,5', '1.000'], 'double', [1000, 1234.5]],
    [['1\u00a0234,5', "1'000"], 'double', [1000, 1234.5]],
    [['(3)', '\u22122', '1-', '１２', '+5'], 'long', [-3, -2, -1, 5, 12]],
    [['1.5E+03', '.5'], 'double', [0.5, 1500]],
    [['$1,200.50', '-$3'], 'double', [-3, 1200.5]],
    [['12 kg', '3 kg'], 'long', [3, 12]],
    [['12 kg', '3 g'], 'keyword', ['12 kg', '3 g']],
    [['9007199254740993', '1'], 'long', [1, '9007199254740993']],
    [['9007199254740993.0', '9007199254740992.0'], 'long', ['9007199254740992', '9007199254740993']],
    [['2.0', '1.00'], 'double', [1, 2]],
    [['1000000000000000000000000.0'], 'double', [1e24]],
    [["'-2", '1'], 'long', [-2, 1]],
    [["'=1+1", "'tis"], 'keyword', ["'tis", '=1+1']],
    [['18446744073709551614', '1'], 'unsigned_long', [1, '18446744073709551614']],
    [['123456789012345678901234'], 'keyword', ['123456789012345678901234']],
    [['10115', '01067'], 'keyword', ['01067', '10115']],
    [['+4930123456'], 'keyword', ['+4930123456']],
    [['2.5', 'n/a', '#DIV/0!'], 'double', [2.5, 'Infinity', 'Infinity']],
    [['SE', 'NA'], 'keyword', ['NA', 'SE']],
    [['TRUE', 'false'], 'boolean', [0, 1]],
    [['192.168.100.200', '9.0.0.1'], 'ip', ['9.0.0.1', '192.168.100.200']],
    [['1.2.10', '1.2.11'], 'keyword', ['1.2.10', '1.2.11']],
    [['2024-01-31T00:00:00.123456789Z'], 'date_nanos', ['1706659200123456789']],
  ])('of %j is %s', async (cells, type, sorted) => {
    const result = await imported(column(cells))
    expect(result.types.v).toBe(type)
    expect(sortValues(result, 'v')).toEqual(sorted)
  })

  test('with one stray value is text, and the note names it', async () => {
    const { types, notes } = await imported(column(['1', 'about 2', '3']))
    expect(types.v).toBe('keyword')
    expect(notes).toMatch(/\[v\] sorts as text, because "about 2" \(data, line 3\).*--type v=double/)
  })

  test('of text sorts by its own name, and its words are found', async () => {
    const { store } = await imported(column(['New York', 'York', 'Rome']))
    expect(store.search({ index: 'i', q: 'york', sort: 'v' }).hits.hits.map((hit) => hit.sort)).toEqual([
      ['New York'],
      ['York'],
    ])
  })

  test("of a spreadsheet's day numbers is pointed out", async () => {
    const text = 'k,date\nx,45322\ny,45322.5\n'
    expect((await imported(text)).notes).toContain('--type date=date')
    const { sources } = await imported(text, { types: new Map([['date', 'date']]) })
    expect(sources).toEqual(['{"k":"x","date":"2024-01-31"}', '{"k":"y","date":"2024-01-31T12:00:00"}'])
  })
})

describe.each([
  ['2024/01/31', '2024-01-31T00:00Z'],
  ['31/01/2024', '2024-01-31T00:00Z'],
  ['1/31/2024 9:30 PM', '2024-01-31T21:30Z'],
  ['03.04.2024', '2024-04-03T00:00Z'],
  ['31 Jan 2024', '2024-01-31T00:00Z'],
  ['January 31st, 2024', '2024-01-31T00:00Z'],
  ['Wed, 31 Jan 2024 09:30:00 GMT', '2024-01-31T09:30Z'],
  ['2024-01-31 09:30:15.25', '2024-01-31T09:30:15.250Z'],
  ['2024-01-31T09:30:00+0530', '2024-01-31T04:00Z'],
])('the date %s', (text, iso) => {
  test('in a table', async () => {
    expect(sortValues(await imported(column([text])), 'v')).toEqual([Date.parse(iso)])
  })

  test('in JSON, which stays as written', async () => {
    const result = await imported(lines({ v: text }))
    expect(sortValues(result, 'v')).toEqual([Date.parse(iso)])
    expect(result.sources).toEqual([JSON.stringify({ v: text })])
  })
})

describe('what is ambiguous', () => {
  test.each([column(['03/04/2024', '05/06/2024']), lines({ v: '03/04/2024' })])(
    'day and month (%#)',
    async (text) => {
      const { failure, mapping } = await imported(text)
      expect(failure).toMatch(/field \[v\]: "03\/04\/2024".*--date-order dmy or --date-order mdy/)
      expect(mapping).toBeUndefined()
      expect(sortValues(await imported(text, { dateOrder: 'mdy' }), 'v')[0]).toBe(Date.UTC(2024, 2, 4))
    },
  )

  test('a short year', async () => {
    expect((await imported(column(['31/01/24']))).failure).toContain('--date-order dmy or --date-order ymd')
    expect(sortValues(await imported(column(['1/31/85'])), 'v')).toEqual([Date.UTC(1985, 0, 31)])
  })

  test('decimals or thousands', async () => {
    expect((await imported(column(['1.234'], ';'))).failure).toMatch(
      /line 2: field \[v\]: "1.234".*--decimal/,
    )
    expect((await imported(column(['1,234'], ';'))).failure).toContain('--decimal')
    expect(sortValues(await imported(column(['1.234'], ';'), { decimal: 'comma' }), 'v')).toEqual([1234])
    expect(sortValues(await imported(column(['1.234'])), 'v')).toEqual([1.234])
  })

  test('is settled by another column of the same file, and only of that', async () => {
    const { sources } = await imported({
      de: 'a;b;c;d\n1.234;2,5;03/04/2024;13/04/2024\n',
      us: 'a;b;c;d\n1.234;2.5;03/04/2024;04/13/2024\n',
    })
    expect(sources).toEqual([
      '{"a":1234,"b":2.5,"c":"2024-04-03","d":"2024-04-13"}',
      '{"a":1.234,"b":2.5,"c":"2024-03-04","d":"2024-04-13"}',
    ])
  })
})

describe('JSON', () => {
  test('keeps its text, with every digit', async () => {
    const text = '{"n": 9007199254740993, "x": 1.10, "s": "\\u00e9"}'
    expect((await imported(text)).sources).toEqual([text])
  })

  test('has types for what is within objects and arrays, and for points', async () => {
    const result = await imported(lines({ o: [{ p: 2 }], at: { lat: 1, lon: 2 } }, { o: { p: [1.5] } }))
    expect(sortValues(result, 'o.p')).toEqual([1.5, 2])
    expect(result.types.at).toBe('geo_point')
  })

  test('may have numbers as text, and words for none', async () => {
    expect(sortValues(await imported(lines({ v: '10.5' }, { v: 9 }, { v: 'n/a' })), 'v')).toEqual([
      9,
      10.5,
      'Infinity',
    ])
  })

  test('with untidy text gets a note', async () => {
    expect((await imported(lines({ v: ' a' }))).notes).toContain('count in a sort')
  })
})

describe('fractions after whole numbers', () => {
  const filler = lines({ pad: 'x'.repeat(1000) }).repeat(1100)

  test('in another file', async () => {
    expect(sortValues(await imported({ a: lines({ v: 11 }), b: column(['10.5']) }), 'v')).toEqual([10.5, 11])
  })

  test('in a field that --mapping lacks, first seen after a batch was stored', async () => {
    const mapping = { mappings: { properties: { pad: { type: 'keyword' } } } }
    const result = await imported(filler + lines({ v: 11 }) + filler + lines({ v: 10.5 }), { mapping })
    expect(result.stored).toBe(2202)
    expect(result.sources).toHaveLength(2202)
    expect(sortValues(result, 'v').slice(0, 2)).toEqual([10.5, 11])
  })

  test('in a later import are refused, unless the type is asked for', async () => {
    const { store } = await imported(lines({ v: 11 }))
    expect((await imported(lines({ v: 10.5 }), {}, store)).failure).toMatch(
      /line 1: field \[v\]: 10.5 has a fraction/,
    )
    const cut = await imported(lines({ v: 10.5 }), { types: new Map([['v', 'long']]) }, store)
    expect(sortValues(cut, 'v')).toEqual([10, 11])
  })
})

describe('overrides', () => {
  test('--mapping covers everything in one pass', async () => {
    const phases = new Set<string>()
    const mapping = { mappings: { properties: { v: { type: 'float' } } } }
    const { types } = await imported(lines({ v: 1 }), {
      mapping,
      onProgress: ({ phase }) => phases.add(phase),
    })
    expect(types).toEqual({ v: 'float' })
    expect([...phases]).toEqual(['storing', 'indexing'])
  })

  test("a mapping's own rules for new fields hold", async () => {
    const text = lines({ a: 'x', n: 1 }, { n: 1.5 })
    const templates = [{ words: { match_mapping_type: 'string', mapping: { type: 'text' } } }]
    expect((await imported(text, { mapping: { mappings: { dynamic_templates: templates } } })).types).toEqual(
      { a: 'text', n: 'double' },
    )
    expect((await imported(text, { mapping: { mappings: { dynamic: false } } })).types).toEqual({})
    expect((await imported(text, { mapping: { mappings: { dynamic: 'strict' } } })).failure).toContain(
      'mapping set to strict',
    )
  })

  test('--type', async () => {
    const types = new Map(Object.entries({ zip: 'keyword', offers: 'nested' }))
    const result = await imported(lines({ zip: 1, offers: [{ price: 1 }] }), { types })
    expect(result.mapping?.properties).toMatchObject({
      zip: { type: 'keyword' },
      offers: { type: 'nested', properties: { price: { type: 'long' } } },
    })
    expect((await imported(lines({ zap: 1, offers: 1 }), { types })).failure).toContain('did you mean [zap]?')
  })

  test("--dynamic gives Elasticsearch's rules", async () => {
    expect((await imported(column(['9', '10.5']), { dynamic: true })).types).toEqual({ k: 'text', v: 'long' })
  })

  test('--point', async () => {
    const { sources, types } = await imported('k,y,x\na,1.5,2\nb,,\n', {
      points: [{ field: 'at', lat: 'y', lon: 'x' }],
    })
    expect(sources).toEqual(['{"k":"a","y":1.5,"x":2,"at":{"lat":1.5,"lon":2}}', '{"k":"b"}'])
    expect(types.at).toBe('geo_point')
  })
})
