// Needs a JDK and Debian's liblucene8-java and libjackson2-core-java.
import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { converse, megabytesIn, runProcess } from './timing.js'

const JARS = '/usr/share/java'
const WANTED = /^(lucene-(core|join|queries)-8[\d.]*|jackson-core)\.jar$/
const jars = existsSync(JARS) ? readdirSync(JARS).filter((name) => WANTED.test(name)) : []
const SOURCES = fileURLToPath(new URL('lucene', import.meta.url))

export const available = jars.length === 4

const classesIn = (folder) => join(folder, 'classes')
const classPath = (folder) => ['-cp', [classesIn(folder), ...jars.map((jar) => join(JARS, jar))].join(':')]

function compile(folder) {
  const sources = readdirSync(SOURCES).map((name) => join(SOURCES, name))
  return runProcess('javac', [...classPath(folder), '-d', classesIn(folder), ...sources])
}

export async function load({ folder, file, parts }) {
  await compile(folder)
  const index = (...args) => runProcess('java', [...classPath(folder), 'Indexer', ...args])
  const { ms } = await index(file, join(folder, 'lucene'))
  await index(...parts.flatMap((part, at) => [part, join(folder, `lucene-${at}`)]))
  return { ms, disk: megabytesIn(join(folder, 'lucene')) }
}

export async function searcher({ folder }) {
  await compile(folder)
  const { ask, close } = converse('java', [...classPath(folder), 'Driver', join(folder, 'lucene')])
  return {
    version: await ask({ version: true }),
    measure: ({ peer, index, body, program }, ms) => (peer ? undefined : ask({ ms, index, body, program })),
    close,
  }
}
