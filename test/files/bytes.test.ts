// No byte of a file is dropped or changed without a word.
import { gzipSync } from 'node:zlib'
import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { CHUNK_BYTES } from '../../src/files/bytes/input-file.js'
import { imported } from './importing.js'

const TEXT = '\ufeffk,v\na,12'

test.each(['utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
  '%s that ends within a character stops',
  async (encoding) => {
    const { failure } = await imported(iconv.encode(TEXT, encoding).subarray(0, -1))
    expect(failure).toMatch(/^data, line 2: .*ends within a character/)
  },
)

test.each(['utf-16le', 'utf-16be'])('%s with half a surrogate pair stops', async (encoding) => {
  const { failure } = await imported(iconv.encode(`${TEXT}😀`, encoding).subarray(0, -2))
  expect(failure).toMatch(/^data, line 2: .*half a character/)
})

test('a surrogate pair may span two reads', async () => {
  const { sources } = await imported(
    iconv.encode(`${'\ufeffk\n'.padEnd(CHUNK_BYTES / 2 - 1, 'x')}😀`, 'utf-16be'),
  )
  expect(sources[0]?.slice(-5)).toBe('x😀"}')
})

test.each([
  ['a few zeros', 3],
  ['more zeros than one read', CHUNK_BYTES + 5],
])('gzip members are read after %s', async (_, count) => {
  const zeros = Buffer.alloc(count)
  const { sources } = await imported(
    Buffer.concat([gzipSync('n\n1\n'), zeros, gzipSync('2\n'), zeros, gzipSync('3\n'), zeros]),
  )
  expect(sources).toEqual(['{"n":1}', '{"n":2}', '{"n":3}'])
})

test.each(['2\n', '\x002\n', '\x1f'])('other bytes after a gzip member stop (%j)', async (rest) => {
  const { failure } = await imported(Buffer.concat([gzipSync('n\n1\n'), Buffer.from(rest, 'latin1')]))
  expect(failure).toContain('cannot be read')
})

test.each(['latin1', 'ISO-8859-1', 'iso-8859-9'])('%s has the euro sign of Windows', async (encoding) => {
  expect((await imported(Buffer.from('k\nin \x80\n', 'latin1'), { encoding })).sources).toEqual([
    '{"k":"in €"}',
  ])
})

test('a byte that is a control character in the named code page stops', async () => {
  const { failure } = await imported(Buffer.from('k\nin \x80\n', 'latin1'), { encoding: 'iso-8859-15' })
  expect(failure).toMatch(/line 2: .*is not iso-8859-15/)
})

test.each([
  ['\xd0\xcf\x11\xe0', '.xls format'],
  ['ARROW1\0\0', 'Arrow'],
  ['Obj\x01', 'Avro'],
  ['BZh91AY&SY', 'bzip2'],
  ['\x89PNG\r\n', 'an image'],
  [`${'a.csv'.padEnd(257, '\0')}ustar\0`, 'tar archive'],
])('another binary format is named (%#)', async (start, name) => {
  expect((await imported(Buffer.from(start, 'latin1'))).failure).toContain(name)
})

test.each(['PARENT', 'ORC1', 'PAR1'])('a header that starts with %s is text', async (name) => {
  expect((await imported(`${name},k\nx,y\n`)).stored).toBe(1)
})
