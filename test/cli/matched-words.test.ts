import { expect, test } from 'vitest'
import { MARKING_HIGHLIGHT, marksIn } from '../../src/cli/output/matched-words.js'
import { Table } from '../../src/cli/output/table.js'
import { open } from '../../src/index.js'

function line(title: string | string[], query: object, room?: number): string {
  const store = open()
  store.index({ index: 'a', document: { title } })
  const [hit] = store.search({ index: 'a', query, highlight: MARKING_HIGHLIGHT }).hits.hits
  store.close()
  const text = typeof title === 'string' ? title : JSON.stringify(title)
  const row = [{ text, marks: marksIn(text, 'title', hit) }, { text: '|' }]
  return new Table(['title', ''], [row], room)
    .line(row)
    .replaceAll('\x1b[1;4m', '<')
    .replaceAll('\x1b[22;24m', '>')
}

test('matched words are marked, also in a list and through a multi-field', () => {
  expect(line('The quick fox', { match: { title: 'FOX quick' } })).toBe('The <quick> <fox>  |')
  expect(line(['red hen', 'red fox'], { match: { title: 'fox' } })).toBe('["red hen","red <fox>"]  |')
  expect(line('Red fox', { query_string: { query: 'title.keyword:"Red fox" title:fox' } })).toBe(
    '<Red fox>  |',
  )
})

test("the document's own control characters stay escaped", () => {
  expect(line('\x1b[31m a fox', { match: { title: 'fox' } })).toBe('\\u001b[31m a <fox>  |')
})

test('a mark ends where the cell is cut', () => {
  expect(line('The quick brownish fox', { match: { title: 'brownish fox' } }, 17)).toBe('The quick <bro…>  |')
})
