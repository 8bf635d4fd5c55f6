import fc from 'fast-check'
import { expect, test } from 'vitest'
import { failure, TestIndex } from '../../schema/mapping/fixture.js'

function dissecter() {
  const index = new TestIndex({ properties: { n: { type: 'long' } } })
  index.add({ n: 1 })
  const source = `Map found = dissect(params.pattern, '_').extract(params.text);
    Map sorted = new TreeMap();
    sorted.putAll(found ?: [:]);
    emit(found == null ? 'null' : sorted.toString())`
  return (pattern, text) => {
    const runtime_mappings = { r: { type: 'keyword', script: { source, params: { pattern, text } } } }
    return index.call('search', { runtime_mappings, fields: ['r'] }).hits.hits[0].fields.r[0]
  }
}

test.each([
  ['%{aisle}-%{shelf}', 'A-7-2', '{aisle=A, shelf=7-2}'],
  ['[%{level}] %{}: %{?host} %{rest}!', '[warn] db: h1 slow! more', '{level=warn, rest=slow}'],
  ['%{a},%{b},%{c},%{d}', 'tea,,,', '{a=tea, b=, c=, d=}'],
  ['%{a->} %{b}', 'tea    milk', '{a=tea, b=milk}'],
  ['%{a} %{+a} %{+a}', 'x y z', '{a=x_y_z}'],
  ['%{+a/2} %{+a/1} %{a}', 'x y z', '{a=z_y_x}'],
  ['%{&k}=%{*k}', 'green=colour', '{colour=green}'],
  ['%{a}-%{b}', 'none', 'null'],
  ['<%{a}', '>x', 'null'],
  ['%{a}', '', 'null'],
  ['%{a}', null, 'null'],
])('%s cuts %j into %s', (pattern, text, expected) => {
  expect(dissecter()(pattern, text)).toBe(expected)
})

test.each(['plain', '%{?a}', '%{a', '%{a}%{b}', '%{+?a}', '%{a/1}', '%{*a} %{&b}', '%{+}'])(
  'the pattern %s is refused',
  (pattern) => {
    expect(failure(() => dissecter()(pattern, 'x'))).toContain('Unable to parse pattern')
  },
)

test('any pattern gives values or says that it is malformed', () => {
  const dissect = dissecter()
  const textOf = (...pieces) =>
    fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((parts) => parts.join(''))
  const pattern = textOf('%{a}', '%{+a/1}', '%{b->}', '%{*c}', '%{&c}', '%{', '}', ',', ',', ' ')
  fc.assert(
    fc.property(pattern, textOf('x', ',', ' ', 'é'), (written, text) => {
      let answer = ''
      try {
        answer = dissect(written, text)
      } catch {
        answer = failure(() => dissect(written, text))
      }
      expect(answer).toMatch(/^null$|^\{.*\}$|Unable to parse pattern/)
    }),
    { seed: 14, numRuns: 150 },
  )
})
