import fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'
import { SortliteError } from '../../src/index.js'
import { resolveDateMath } from '../../src/indices/date-math-names.js'
import { dispatch, requestTo } from '../../src/server/rest/dispatch.js'
import { failure, testStore } from '../support/store.js'

const NOW = Date.parse('2024-03-22T13:00:00Z')

afterEach(() => vi.useRealTimers())

test.each([
  ['logs-{now/d}', 'logs-{now/d}'],
  ['<logs>', 'logs'],
  ['<logs-{now/d}-000001>', 'logs-2024.03.22-000001'],
  ['<logs-{now/M}>', 'logs-2024.03.01'],
  ['<logs-{now/M-1M{yyyy.MM}}>', 'logs-2024.02'],
  ['<logs-{now/d{yyyy.MM.dd|+12:00}}>', 'logs-2024.03.23'],
  ['<{now{yyyy}}-{now+1h{HH|Europe/Oslo}}>', '2024-15'],
  ['<a\\{b\\}-{now/y{yy}}>', 'a{b}-24'],
  ["<{now{'\\{y\\}'yyyy}}>", '{y}2024'],
  ['<logs-{2020.01.31||+1M}>', 'logs-2020.02.29'],
])('%s stands for %s', (name, resolved) => {
  expect(resolveDateMath(name, NOW)).toBe(resolved)
})

test.each([
  ['<a}b>', 'invalid character at position [2]'],
  ['<a-{now/d>', 'date math placeholder is open ended'],
  ['<a-{now/d{}}>', 'missing date format'],
  ['<a-{now{yyyy}x}>', 'missing closing `}`'],
  ['<a-{now{{}}}>', 'invalid character in placeholder at position [8]'],
  ['<a-{now/x}>', 'unit [x] not supported'],
  ['<>', 'nothing captured'],
])('%s is refused', (name, reason) => {
  expect(failure(() => resolveDateMath(name, NOW)).reason).toContain(reason)
})

test('any name gives a text or a clear refusal', () => {
  const piece = fc.constantFrom(
    '{',
    '}',
    '\\',
    '|',
    '||',
    'now',
    '/d',
    '+9999999y',
    'yyyy',
    "'",
    'a',
    '+01:00',
    '\n',
  )
  const outcome = (name: string): unknown => {
    try {
      return resolveDateMath(name, NOW).length > 0
    } catch (error) {
      return (error instanceof SortliteError && error.status === 400) || error
    }
  }
  fc.assert(
    fc.property(fc.array(piece), (pieces) => void expect(outcome(`<${pieces.join('')}>`)).toBe(true)),
    { seed: 1, numRuns: 3000 },
  )
})

test('every call that takes the name of an index or an alias works it out', () => {
  vi.useFakeTimers({ now: NOW, toFake: ['Date'] })
  const store = testStore()
  const [today, yesterday] = ['<logs-{now/d}>', '<logs-{now/d-1d}>']
  expect(store.indices.create({ index: today, aliases: { '<year-{now{yyyy}}>': {} } }).index).toBe(
    'logs-2024.03.22',
  )
  expect(store.index({ index: yesterday, id: '1', document: { n: 1 } })._index).toBe('logs-2024.03.21')
  const { items } = store.bulk({ operations: [{ index: { _index: today, _id: '2' } }, { n: 2 }] })
  expect(items[0].index?._index).toBe('logs-2024.03.22')
  expect(store.get({ index: today, id: '2' }).found).toBe(true)
  expect(store.count({ index: [today, yesterday] }).count).toBe(2)
  expect(store.search({ index: `logs-*,-${today}` }).hits.hits.map(({ _id }) => _id)).toEqual(['1'])
  expect(
    JSON.parse(dispatch(store, requestTo('GET', `/${encodeURIComponent(today)}/_count`)).body).count,
  ).toBe(1)
  expect(
    failure(() => store.reindex({ source: { index: 'logs-*' }, dest: { index: today } })).reason,
  ).toContain('cannot write into an index its reading from')

  store.indices.putAlias({ index: today, name: '<month-{now{MM}}>' })
  store.indices.updateAliases({ actions: [{ add: { index: today, alias: '<day-{now{dd}}>' } }] })
  expect(Object.keys(store.indices.getAlias({ index: today })['logs-2024.03.22'].aliases).sort()).toEqual([
    'day-22',
    'month-03',
    'year-2024',
  ])
  store.indices.deleteAlias({ index: today, name: '<day-{now{dd}}>' })
  expect(store.indices.existsAlias({ name: 'day-22' })).toBe(false)

  store.indices.delete({ index: yesterday })
  expect(failure(() => store.search({ index: yesterday })).reason).toBe('no such index [logs-2024.03.21]')
  expect(failure(() => store.indices.create({ index: '<logs-{now{HH:mm}}>' })).type).toBe(
    'invalid_index_name_exception',
  )
})
