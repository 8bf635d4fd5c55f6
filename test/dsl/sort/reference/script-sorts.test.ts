import { expect, test } from 'vitest'
import { type Rest, testRest } from './support.js'

const query = { term: { port: 'hull' } }
const scaled = { lang: 'painless', source: "doc['gross'].value * params.rate", params: { rate: 1.5 } }

function crates(): Rest {
  const rest = testRest()
  const documents = {
    oak: { port: 'hull', gross: 9, tare: 8 },
    tin: { port: 'hull', gross: 5, tare: 1 },
    ash: { port: 'cork', gross: 1, tare: 0 },
    ply: { port: 'hull', gross: 7, tare: 2 },
  }
  rest.load('crates', {}, documents)
  return rest
}

test('a script scales a field by a parameter', () => {
  const sort = { _script: { type: 'number', script: scaled, order: 'asc' } }
  expect(crates().order({ query, sort }).flat()).toEqual(['tin', 7.5, 'ply', 10.5, 'oak', 13.5])
})

test('a script subtracts one field from another', () => {
  const script = { source: "doc['gross'].value - doc['tare'].value" }
  const sort = [{ _script: { type: 'number', script, order: 'desc' } }]
  expect(crates().order({ query, sort }).flat()).toEqual(['ply', 5, 'tin', 4, 'oak', 1])
})

test('function_score ranks by the same script without a sort', () => {
  const scored = { function_score: { query, script_score: { script: scaled }, boost_mode: 'replace' } }
  const { hits } = crates().search({ query: scored }).hits
  expect(hits.flatMap((hit) => [hit._id, hit._score])).toEqual(['oak', 13.5, 'ply', 10.5, 'tin', 7.5])
})
