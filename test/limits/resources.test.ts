import { expect, test } from 'vitest'
import { bundle } from '../support/bundle.js'
import { nodeUnder, output } from '../support/programs.js'

const manyIndices = bundle('test/limits/programs/many-indices.ts')
const longRun = bundle('test/limits/programs/long-run.ts')

test.skipIf(process.platform === 'win32')(
  '1,000 indices are searched and paged with 1,024 open files',
  { timeout: 240_000 },
  async () => {
    expect(JSON.parse(await nodeUnder('-n 1024', [manyIndices, '1000']))).toEqual({
      errors: false,
      search: [0, 'log-999'],
      pit: [0, 'log-999'],
      scroll: [0, 'log-997'],
    })
  },
)

test('a long run of varied requests holds memory steady', { timeout: 240_000 }, async () => {
  const REQUESTS = 800
  // Machine code is part of the heap, and would go on growing for thousands of requests.
  const flags = ['--expose-gc', '--no-opt', '--no-sparkplug']
  const [warm, later] = JSON.parse(await output(process.execPath, [...flags, longRun, `${REQUESTS}`]))
  // Each request brings texts of 900 characters.
  expect((later - warm) / REQUESTS).toBeLessThan(400)
})
