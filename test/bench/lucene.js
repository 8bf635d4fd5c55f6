// Needs a JDK and Debian's liblucene8-java and libjackson2-core-java.
import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { megabytesIn, runProcess } from './timing.js'

const JARS = '/usr/share/java'
const WANTED = /^(lucene-(core|join)-8[\d.]*|jackson-core)\.jar$/
const jars = existsSync(JARS) ? readdirSync(JARS).filter((name) => WANTED.test(name)) : []

export const available = jars.length === 3

async function driver(folder, ...args) {
  const classes = join(folder, 'classes')
  const path = [classes, ...jars.map((jar) => join(JARS, jar))].join(':')
  const sources = ['Indexer.java', 'Driver.java'].map((name) => fileURLToPath(new URL(name, import.meta.url)))
  if (!existsSync(classes)) await runProcess('javac', ['-cp', path, '-d', classes, ...sources])
  return runProcess('java', ['-cp', path, ...args])
}

export async function load({ folder, file, parts }) {
  const { ms } = await driver(folder, 'Indexer', file, join(folder, 'lucene'))
  await driver(folder, 'Indexer', ...parts.flatMap((part, at) => [part, join(folder, `lucene-${at}`)]))
  return { ms, disk: megabytesIn(join(folder, 'lucene')) }
}

export async function search({ folder }, sorts) {
  const ids = sorts.filter(({ peer }) => !peer).map(({ id }) => id)
  return JSON.parse((await driver(folder, 'Driver', join(folder, 'lucene'), ...ids)).output)
}
