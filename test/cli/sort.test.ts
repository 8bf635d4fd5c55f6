import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import iconv from 'iconv-lite'
import { describe, expect, onTestFinished, test } from 'vitest'
import { fixture } from '../files/importing.js'
import { CHECKOUT } from '../support/programs.js'
import { BIN, CITIES, workplace } from './terminal.js'

const names = (csv: string): string[] =>
  csv
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',')[1] ?? '')

describe('the rows stay as they are', () => {
  test('in a table, with its title, footnote, encoding and line ends, when -o names the input', async () => {
    const rows = ['"Åre; x" ;1.234,5;"two\nlines"', 'b;  9 ;', 'c;..;tie', 'd;9,0']
    const file = (order: number[]) =>
      iconv.encode(
        ['\ufeffPrices', 'name;No.;note', ...order.map((at) => rows[at]), '', 'Source: us', ''].join('\r\n'),
        'utf-16le',
      )
    const { folder, sortlite } = workplace({ 'a.csv': file([0, 1, 2, 3]) })
    chmodSync(join(folder, 'a.csv'), 0o640)
    expect(await sortlite('sort a.csv --sort No. -o a.csv')).toMatchObject({ code: 0, stdout: '' })
    expect(readFileSync(join(folder, 'a.csv'))).toEqual(file([1, 3, 0, 2]))
    expect(statSync(join(folder, 'a.csv')).mode & 0o777).toBe(0o640)
    expect(readdirSync(folder)).toEqual(['a.csv'])
  })

  test.each([
    ['lines', (a, b) => `${a}\n${b}\n`],
    [
      'an envelope',
      (a, b) => `{\n  "page": 1,\n  "items": [\n    ${a},\n    ${b}\n  ],\n  "next": null\n}\n`,
    ],
  ])('in JSON %s from standard input', async (_, file) => {
    const [ten, nine] = ['{"v": "$10.00", "x": 1.0}', '{"v":"$9", "x": NaN}']
    expect((await workplace().sortlite('sort --sort v', file(ten, nine))).stdout).toBe(file(nine, ten))
  })
})

describe('sort', () => {
  test('prints what the README shows', async () => {
    const readme = readFileSync(join(CHECKOUT, 'README.md'), 'utf8')
    const [, file, command, output] =
      /\$ cat orders.csv\n(.*?)\n\$ sortlite (.*?)\n(.*?)```/s.exec(readme) ?? []
    expect((await workplace({ 'orders.csv': file }).sortlite(command)).stdout).toBe(output)
  })

  test.each([
    ['--near 48,2', ['Paris', 'Stockholm', 'Åre']],
    ['--sort country --reverse', ['Stockholm', 'Åre', 'Paris']],
    ['-q country:SE --sort population --limit 1', ['Åre']],
    ['--reverse', ['Paris', 'Åre', 'Stockholm']],
  ])('%s', async (flags, order) => {
    expect(names((await workplace({ 'c.csv': CITIES }).sortlite(`sort c.csv ${flags}`)).stdout)).toEqual(
      order,
    )
  })

  test.each([
    [
      '--json',
      '[\n{"k":"a","No.":9.50,"zip":"01067"},\n{"k":"B","No.":10,"zip":"10115"},\n{"k":"=c","o":{"x":1}}\n]\n',
    ],
    ['--tsv -f k,o,No.', "k\to.x\tNo.\na\t\t9.50\nB\t\t10\n'=c\t1\t\n"],
    ['--table -f k,No.', 'k    No.\n--  ----\na   9.50\nB     10\n=c\n'],
  ])('converts several files with %s', async (flags, output) => {
    const { sortlite } = workplace({
      'a.csv': 'k,No.,zip\nB,10,10115\na,9.50,01067\n',
      'b.ndjson': '{"k":"=c","o":{"x":1}}\n',
    })
    expect((await sortlite(`sort a.csv b.ndjson --sort No. ${flags}`)).stdout).toBe(output)
  })

  test('takes the format and gzip from the name after -o, and can ignore case', async () => {
    const { folder, sortlite } = workplace({ 'a.csv': 'k,n\nB,1\na,2\nb,0\n' })
    await sortlite('sort a.csv --sort k --sort n --ignore-case -f k -o out.jsonl.gz')
    expect(gunzipSync(readFileSync(join(folder, 'out.jsonl.gz'))).toString()).toBe(
      '{"k":"a"}\n{"k":"b"}\n{"k":"B"}\n',
    )
  })

  test.each([
    ['c.csv --sort populaton -o c.csv', 'did you mean [population]?'],
    ['c.csv --body {"aggs":{}}', 'no use for [aggs]'],
    ['book --sort v -o book', 'is not a text file'],
    ['book --sort v -o out.xlsx', 'only text formats'],
  ])('%s fails, and changes no file', async (args, reason) => {
    const { folder, sortlite } = workplace({ 'c.csv': CITIES, book: fixture('files/book.xlsx') })
    expect(await sortlite(`sort ${args}`)).toMatchObject({ code: 1, stderr: expect.stringContaining(reason) })
    expect(readdirSync(folder)).toEqual(['book', 'c.csv'])
    expect(readFileSync(join(folder, 'c.csv'), 'utf8')).toBe(CITIES)
  })

  test('ends at Ctrl-C in a slow script, and leaves nothing behind', async () => {
    const { folder } = workplace({ 'a.csv': `n\n${'1\n'.repeat(20_000)}x\n` })
    const TMPDIR = join(folder, 'tmp')
    mkdirSync(TMPDIR)
    const slow = "long s = doc['n'].size(); for (int i = 0; i < 900000; i++) s += i; return s"
    const args = [BIN, 'sort', 'a.csv', '--script', slow, '-o', 'out.csv']
    const child = spawn(process.execPath, args, { cwd: folder, env: { ...process.env, TMPDIR } })
    onTestFinished(() => void child.kill('SIGKILL'))
    // The note on the stray value comes once the throw-away store is there.
    await once(child.stderr, 'data')
    setTimeout(() => child.kill('SIGINT'), 1000)
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT'])
    expect(readdirSync(folder, { recursive: true })).toEqual(['a.csv', 'tmp'])
  })
})
